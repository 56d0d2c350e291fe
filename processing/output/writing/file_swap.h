#pragma once

#include "processing/output/writing/destination.h"
#include "processing/output/writing/swap.h"
#include "processing/output/writing/work_folder.h"

namespace tl {

/// A hidden folder beside a destination, in which its files grow until they are whole.
class FileSwap : public Swap {
public:
  /// Fails if the folder cannot be made. Videos and frames get their own folder made too.
  explicit FileSwap(Destination to);
  ~FileSwap() override;

  /// Whatever is written here goes into the destination's folder.
  QString folder() const { return mRoot + "/new"; }
  /// The destination's own file in `folder`.
  QString file() const { return folder() + '/' + QFileInfo(mTo.path).fileName(); }
  /// For a file that is only needed on the way.
  QString scratchFile(const QString &name) const { return mRoot + '/' + name; }
  void check(bool written) const;

  /// Fails if a file may be cut.
  void prepare() override;
  void announce() override { announce(mTo); }
  /// For any output in the same folder.
  void announce(const Destination &to) const { check(noteUnsettled(mRoot, to.whole())); }
  /// Also takes away the side files and frames of an older result, which would pass for part of this one.
  void swapIn() override;
  void settle() override {
    mMoves.clear();
    mOverwritten.clear();
  }

private:
  QStringList stagedNames() const;
  void move(const QString &from, const QString &to);
  void overwrite(const QString &name);
  [[noreturn]] void refuseToReplace(const QString &file) const;
  void cleanUp();

  Destination mTo;
  QString mRoot;
  std::unique_ptr<QLockFile> mLock;
  QStringList mMadeFolders;
  std::vector<std::pair<QString, QString>> mMoves;
  QStringList mOverwritten; ///< The names of files that were held open, of which copies are kept.
};

} // namespace tl
