#include "processing/output/writing/file_swap.h"

#include "processing/qgis/gdal_files.h"

namespace tl {
namespace {

/// Returns whether a file takes one more byte. Many writers do not report a full disk, but a file that they
/// had to cut short cannot grow.
bool canGrow(const QString &path) {
  QFile file(path);
  const qint64 size = file.size();
  return file.open(QIODevice::Append | QIODevice::Unbuffered) && file.putChar(0) && file.resize(size);
}

/// Copies a file. If the target exists, it is written in place and not replaced.
bool copyFile(const QString &from, const QString &to) {
  QFile source(from);
  QFile target(to);
  if (!source.open(QIODevice::ReadOnly) || !target.open(QIODevice::ReadWrite | QIODevice::Unbuffered))
    return false;
  while (!source.atEnd()) {
    constexpr qint64 kBytesAtOnce = 1U << 20U;
    const QByteArray piece = source.read(kBytesAtOnce);
    if (piece.isEmpty() || target.write(piece) != piece.size())
      return false;
  }
  return target.resize(source.size());
}

} // namespace

FileSwap::FileSwap(Destination to) : mTo(std::move(to)), mRoot(newWorkFolderIn(mTo.folder())) {
  QStringList missing{mRoot, folder(), scratchFile("old")};
  const bool makesFolder = mTo.kind == Destination::Kind::Video || mTo.kind == Destination::Kind::Frames ||
                           mTo.path.startsWith("/vsi");
  if (!makesFolder && !QFileInfo(mTo.folder()).isDir())
    mTo.refuse(Text::tr("there is no such folder. Make it, or choose another place."));
  QString above = mTo.folder();
  while (!fileExists(above) && above != QFileInfo(above).path()) {
    missing.prepend(above);
    above = QFileInfo(above).path();
  }
  for (const QString &path : std::as_const(missing)) {
    if (VSIMkdir(qUtf8Printable(path), 0777) != 0 && !fileExists(path)) {
      cleanUp();
      check(/*written=*/false);
    }
    mMadeFolders.prepend(path);
    if (path == mRoot)
      mLock = lockWorkFolder(mRoot);
  }
}

FileSwap::~FileSwap() {
  for (const QString &name : std::as_const(mOverwritten)) {
    if (!copyFile(scratchFile("old/" + name), mTo.folder() + '/' + name))
      return;
  }
  while (!mMoves.empty()) {
    // An older file that cannot be put back must at least stay.
    if (VSIRename(qUtf8Printable(mMoves.back().second), qUtf8Printable(mMoves.back().first)) != 0)
      return;
    mMoves.pop_back();
  }
  cleanUp();
}

void FileSwap::cleanUp() {
  removeWorkFolder(mRoot, std::move(mLock));
  for (const QString &made : std::as_const(mMadeFolders))
    QDir().rmdir(made);
}

void FileSwap::check(bool written) const {
  if (!written)
    mTo.refuse(Text::tr("the folder takes no file. Check its permissions and the free disk space, or choose "
                        "another place."));
}

void FileSwap::refuseToReplace(const QString &file) const {
  mTo.refuse(Text::tr("“%1” cannot be replaced. Close any program that has it open, or choose another name.")
                 .arg(QFileInfo(file).fileName()));
}

void FileSwap::move(const QString &from, const QString &to) {
  if (heldOpenCheck()(from) || VSIRename(qUtf8Printable(from), qUtf8Printable(to)) != 0)
    refuseToReplace(from);
  mMoves.emplace_back(from, to);
}

void FileSwap::overwrite(const QString &name) {
  const QString path = mTo.folder() + '/' + name;
  // A database's open connections would mix their pages with the new ones.
  if ((mTo.format && mTo.format->isDatabase) || !QFile(path).open(QIODevice::ReadWrite) ||
      !copyFile(path, scratchFile("old/" + name)))
    refuseToReplace(path);
  mOverwritten << name;
  check(copyFile(folder() + '/' + name, path));
}

QStringList FileSwap::stagedNames() const {
  QStringList names;
  const CPLStringList staged(VSIReadDir(qUtf8Printable(folder())));
  for (int i = 0; i < staged.size(); ++i) {
    if (const QString name = staged[i]; name != "." && name != "..")
      names << name;
  }
  return names;
}

void FileSwap::prepare() {
  // Each frame was checked as it was written.
  if (mTo.kind == Destination::Kind::Frames || mTo.path.startsWith("/vsi"))
    return;
  for (const QString &name : stagedNames())
    check(canGrow(folder() + '/' + name));
}

void FileSwap::swapIn() {
  const QStringList names = stagedNames();
  QStringList older = names;
  if (!mTo.append) {
    for (const Use &use : mTo.uses())
      older << QFileInfo(use.file).fileName();
  }
  for (const QString &name : std::as_const(older)) {
    const QString path = mTo.folder() + '/' + name;
    if (QFileInfo(path).isDir())
      mTo.refuse(Text::tr("“%1” is a folder. Name a file.").arg(name));
    if (fileExists(path) && !(names.contains(name) && heldOpenCheck()(path)))
      move(path, scratchFile("old/" + name));
  }
  for (const QString &name : names) {
    if (fileExists(mTo.folder() + '/' + name))
      overwrite(name);
    else
      move(folder() + '/' + name, mTo.folder() + '/' + name);
  }
}

} // namespace tl
