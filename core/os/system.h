#pragma once

#include <filesystem>
#include <string>

/// All that differs between operating systems. Paths are UTF-8 on Windows, and the system's bytes elsewhere.
namespace tl::os {

/// The bytes that this process can still take; infinite if the system does not tell.
double freeMemory();

std::filesystem::path pathOf(const std::string &text);
/// Whether a program has a file open in such a way that it can be neither renamed nor deleted, as on Windows.
bool isHeldOpen(const std::string &file);
/// The file that this code was loaded from.
std::string ownFile();
/// The name of a program's file.
std::string programFile(const std::string &name);

} // namespace tl::os
