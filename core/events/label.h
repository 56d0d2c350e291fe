#pragma once

// This path is kept for programs that use `Label` and `Site`. New code builds a Scene.
#include "core/compat/label.h"
