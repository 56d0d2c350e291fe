#pragma once

#include "core/model/rules.h"
#include "processing/film/edits/notes.h"

namespace tl {

/// All that it takes to revise a film's labels without building it again.
struct BuiltFilm {
  InstanceTable table;
  MapCamera camera;
  Rules rules;
  EditRows edits; ///< Those that it was built with.
};

} // namespace tl
