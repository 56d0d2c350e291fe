#pragma once

// This path is promised to programs that call `buildInstance`. New code includes `instance_of.h`.
#include "core/compat/build_instance.h"
