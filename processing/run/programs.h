#pragma once

#include "core/run/control.h"
#include "processing/qgis/messages.h"

#include <QProcess>

/// Other programs that a run starts.
namespace tl {

/// Waits until it has ended, and says whether it succeeded. A cancel kills it, and throws Cancelled.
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

/// For a program that has ended, and has not said why.
inline QString endOf(const QProcess &program) {
  return program.error() == QProcess::FailedToStart || program.exitStatus() == QProcess::CrashExit
             ? program.errorString()
             : Text::tr("it ended with status %1").arg(program.exitCode());
}

} // namespace tl
