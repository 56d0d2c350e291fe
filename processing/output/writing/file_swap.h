#pragma once

#include "processing/output/writing/destination.h"
#include "processing/output/writing/swap.h"
#include "processing/output/writing/work_folder.h"

namespace tl {

/// This swap writes files into a hidden folder beside their destination, where they grow until they are
/// whole.
class FileSwap : public Swap {
public:
  /// The constructor fails if the hidden folder cannot be made. For videos and frames it also makes the
  /// destination's folder.
  explicit FileSwap(Destination to);
  ~FileSwap() override;

  /// Whatever is written into this folder goes into the destination's folder.
  QString folder() const { return mRoot + "/new"; }
  /// Returns the path of the destination's main file within `folder`.
  QString file() const { return folder() + '/' + QFileInfo(mTo.path).fileName(); }
  /// Returns a path for a file that is only needed on the way.
  QString scratchFile(const QString &name) const { return mRoot + '/' + name; }
  /// Ends the run with a message about the folder unless `written` is true.
  void check(bool written) const;

  /// Fails if a file may have been cut short by a full disk.
  void prepare() override;
  void announce() override { announce(mTo); }
  /// Leaves the note for any output in the same folder.
  void announce(const Destination &to) const { check(noteUnsettled(mRoot, to.whole())); }
  /// This also takes away the side files and frames of an older result, which would pass for part of the new
  /// one.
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
  /// These files were held open, so they were overwritten in place. Copies of their old content are kept.
  QStringList mOverwritten;
};

} // namespace tl
