#pragma once

// The solvers count their *work* in steps of about equal cost, as Draft::work does, and never steer by the
// clock. These constants turn a time limit into work. They are not measured at run time, so that no result
// depends on the machine.

namespace tl {

/// The work that two usual cores do in a second.
constexpr double kWorkPerSecond = 1.5e8;
constexpr double kWorkPerCoreSecond = kWorkPerSecond / 2;

} // namespace tl
