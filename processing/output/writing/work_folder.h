#pragma once

#include "processing/output/writing/used_files.h"

#include <QLockFile>

/// The hidden folders in which results grow, as other runs see them. A living run holds a lock in each of its
/// own, and while it swaps results in, a note names each of them.
namespace tl {

/// A path that is not taken.
QString newWorkFolderIn(const QString &folder);
/// Null where the file system has no locks.
std::unique_ptr<QLockFile> lockWorkFolder(const QString &workFolder);
/// The output lies beside the work folder. False if the note cannot be written.
bool noteUnsettled(const QString &workFolder, const Use &output);
void removeWorkFolder(const QString &workFolder, std::unique_ptr<QLockFile> lock);

/// Fails if a run was killed while it replaced any of these.
void refuseUnsettled(const std::vector<Use> &inputs);
/// Removes the work folders of dead runs. One with a note stays until that output is among `rewritten`.
void clearLeftovers(const QString &folder, const std::vector<Use> &rewritten = {});

} // namespace tl
