#include "processing/output/writing/work_folder.h"

#include "processing/qgis/gdal_files.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QUuid>

namespace tl {
namespace {

const QString kWorkPrefix = ".temporal-labeling-";
const QString kNotePrefix = "unsettled-";
/// The name of a work folder ends in this many random digits.
constexpr int kRandomDigits = 12;
/// After this long with no change, a folder is dead if no process holds its lock. Before that, we can only
/// know it of a lock from this computer.
constexpr int kIdleSeconds = 3600;

QFileInfoList workFoldersIn(const QString &folder) {
  return QDir(folder).entryInfoList({kWorkPrefix + QString(kRandomDigits, '?')},
                                    QDir::Dirs | QDir::Hidden | QDir::NoSymLinks, QDir::Unsorted);
}

QFileInfoList notesIn(const QFileInfo &workFolder) {
  return QDir(workFolder.filePath()).entryInfoList({kNotePrefix + '*'}, QDir::Files);
}

Use outputOf(const QFileInfo &note) {
  const QJsonArray parts = QJsonDocument::fromJson(readBytes(note.filePath())).array();
  return {.user = {},
          .file = QFileInfo(note.path()).dir().filePath(parts.at(0).toString("?")),
          .table = parts.at(1).toString()};
}

bool isAbandoned(const QFileInfo &workFolder) {
  const QDir folder(workFolder.filePath());
  if (folder.exists("abandoned"))
    return true;
  const QDateTime longAgo = QDateTime::currentDateTime().addSecs(-kIdleSeconds);
  const bool isIdle =
      std::ranges::all_of(folder.entryInfoList(QDir::AllEntries | QDir::NoDotDot),
                          [&](const QFileInfo &entry) { return entry.lastModified() < longAgo; });
  if (!folder.exists("lock"))
    return isIdle;
  QLockFile lock(folder.filePath("lock"));
  lock.setStaleLockTime(isIdle ? 1000 * kIdleSeconds : 0);
  if (!lock.tryLock())
    return false;
  // Trying the lock removes it, and a folder with no lock would pass for one that is just being made. So the
  // folder is marked.
  writeBytes(folder.filePath("abandoned"), {});
  return true;
}

} // namespace

QString newWorkFolderIn(const QString &folder) {
  return folder + '/' + kWorkPrefix + QUuid::createUuid().toString(QUuid::Id128).left(kRandomDigits);
}

std::unique_ptr<QLockFile> lockWorkFolder(const QString &workFolder) {
  auto lock = std::make_unique<QLockFile>(workFolder + "/lock");
  return lock->tryLock() ? std::move(lock) : nullptr;
}

bool noteUnsettled(const QString &workFolder, const Use &output) {
  return writeBytes(workFolder + '/' + kNotePrefix + output.user,
                    QJsonDocument(QJsonArray{QFileInfo(output.file).fileName(), output.table}).toJson());
}

void removeWorkFolder(const QString &workFolder, std::unique_ptr<QLockFile> lock) {
  for (const QFileInfo &note : notesIn(QFileInfo(workFolder)))
    QFile::remove(note.filePath());
  // Removing these can take long, so the lock goes last. If the run is killed meanwhile, the lock shows that
  // the rest is dead.
  for (const char *part : {"/new", "/old"})
    VSIRmdirRecursive(qUtf8Printable(workFolder + part));
  lock.reset();
  VSIRmdirRecursive(qUtf8Printable(workFolder));
}

void refuseUnsettled(const std::vector<Use> &inputs) {
  QSet<QString> folders;
  for (const Use &input : inputs) {
    if (const QFileInfo file(input.file); file.exists())
      folders << file.absolutePath() << file.canonicalPath();
  }
  for (const QString &folder : std::as_const(folders)) {
    for (const QFileInfo &workFolder : workFoldersIn(folder)) {
      for (const QFileInfo &note : notesIn(workFolder)) {
        const Use output = outputOf(note);
        const auto input = std::ranges::find_if(inputs, [&](const Use &use) { return use.overlaps(output); });
        if (input != inputs.end() && isAbandoned(workFolder))
          fail(
              Text::tr("%1: “%2” is from a run that was killed while it replaced its outputs, so some may be "
                       "new and some old. Repeat that run. To use them as they are, delete the folder “%3”.")
                  .arg(input->user, output.file, workFolder.filePath()));
      }
    }
  }
}

void clearLeftovers(const QString &folder, const std::vector<Use> &rewritten) {
  for (const QFileInfo &workFolder : workFoldersIn(folder)) {
    if (!isAbandoned(workFolder))
      continue;
    for (const QFileInfo &note : notesIn(workFolder)) {
      if (std::ranges::any_of(rewritten, [&](const Use &use) { return use.overlaps(outputOf(note)); }))
        QFile::remove(note.filePath());
    }
    if (notesIn(workFolder).isEmpty())
      QDir(workFolder.filePath()).removeRecursively();
  }
}

} // namespace tl
