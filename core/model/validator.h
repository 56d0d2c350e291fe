#pragma once

// Programs find the model and its validator under this path, together with the first release's form of a
// schedule. Our own code includes the headers below directly.

#include "core/compat/schedule.h"
#include "core/model/causes.h"
#include "core/model/violations.h"
