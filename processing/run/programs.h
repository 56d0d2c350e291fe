#pragma once

#include "core/run/control.h"
#include "processing/qgis/messages.h"

#include <QProcess>

/// These functions wait for other programs that a run starts.
namespace tl {

/// Waits until the program has ended, and returns whether it succeeded. A cancel kills it, and throws
/// Cancelled.
inline bool awaitSuccess(QProcess &program, const Control &control) {
  while (program.state() != QProcess::NotRunning && !program.waitForFinished(50)) {
    if (control.isCancelled && control.isCancelled())
      program.kill();
  }
  control.throwIfCancelled();
  // Any other error may be only that one of the waits above ran out.
  return program.error() != QProcess::FailedToStart && program.exitStatus() == QProcess::NormalExit &&
         program.exitCode() == 0;
}

/// Returns a phrase on how a program has ended, for one that has not said why itself.
inline QString endOf(const QProcess &program) {
  return program.error() == QProcess::FailedToStart || program.exitStatus() == QProcess::CrashExit
             ? program.errorString()
             : Text::tr("it ended with status %1").arg(program.exitCode());
}

} // namespace tl
