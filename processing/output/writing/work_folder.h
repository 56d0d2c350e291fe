#pragma once

#include "processing/output/writing/used_files.h"

#include <QLockFile>

/// These functions deal with the hidden folders in which results grow, as other runs see them. A living run
/// holds a lock in each of its own folders. While it swaps results in, a note there names each of them.
namespace tl {

/// Returns a path for a work folder that is not taken yet.
QString newWorkFolderIn(const QString &folder);
/// Locks a work folder. Returns null where the file system has no locks.
std::unique_ptr<QLockFile> lockWorkFolder(const QString &workFolder);
/// Leaves a note that an output beside the work folder is being replaced. Returns false if the note cannot be
/// written.
bool noteUnsettled(const QString &workFolder, const Use &output);
void removeWorkFolder(const QString &workFolder, std::unique_ptr<QLockFile> lock);

/// Fails if a run was killed while it replaced any of these inputs.
void refuseUnsettled(const std::vector<Use> &inputs);
/// Removes the work folders of dead runs. One with a note stays until that output is among `rewritten`.
void clearLeftovers(const QString &folder, const std::vector<Use> &rewritten = {});

} // namespace tl
