#pragma once

#include "processing/messages.h"

#include <QDir>
#include <QTemporaryDir>

#include <cstdio>

namespace tl {

/// A hidden folder in which files grow until they are whole. Whatever is not published vanishes with it.
class StagingFolder {
public:
  StagingFolder(QString parameter, const QString &target)
      : mParameter(std::move(parameter)), mTarget(target), mMadeTarget(!mTarget.exists()) {
    mTarget.mkpath(".");
    mFolder = std::make_unique<QTemporaryDir>(mTarget.filePath(".temporal-labeling-XXXXXX"));
    check(mFolder->isValid());
  }
  ~StagingFolder() {
    mFolder.reset();
    if (mMadeTarget)
      QDir().rmdir(mTarget.path());
  }
  StagingFolder(const StagingFolder &) = delete;
  StagingFolder &operator=(const StagingFolder &) = delete;

  QString path(const QString &name) const { return mFolder->filePath(name); }
  const QDir &target() const { return mTarget; }

  /// Replaces an older file in one step.
  void publish(const QString &name, const QString &targetName) const {
    check(std::rename(QFile::encodeName(path(name)).constData(),
                      QFile::encodeName(mTarget.filePath(targetName)).constData()) == 0);
  }
  void check(bool written) const {
    if (!written)
      fail(Text::tr("%1 cannot be written in “%2”. Check the folder's permissions and the free disk space, "
                    "or choose another place.")
               .arg(mParameter, mTarget.path()));
  }

private:
  QString mParameter;
  QDir mTarget;
  bool mMadeTarget;
  std::unique_ptr<QTemporaryDir> mFolder;
};

} // namespace tl
