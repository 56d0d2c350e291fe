#include "core/os/system.h"

#include <algorithm>
#include <fstream>
#include <limits>

#include <dlfcn.h>
#include <sys/resource.h>
#include <unistd.h>

namespace tl::os {
namespace {

constexpr double kUnknown = std::numeric_limits<double>::infinity();

/// The number after `key` in a file of the kernel's, or its first number for an empty key.
double numberIn(const std::string &path, const std::string &key, double fallback) {
  std::ifstream file(path);
  std::string word;
  while (!key.empty() && file >> word && word != key) {
  }
  double number = 0;
  return file >> number ? number : fallback;
}

double leftUnder(decltype(RLIMIT_AS) resource, const std::string &usedKey) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return kUnknown;
  return double(limit.rlim_cur) - 1024 * numberIn("/proc/self/status", usedKey, 0);
}

double leftInControlGroup() {
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (line.starts_with("0::")) {
      const std::string folder = "/sys/fs/cgroup" + line.substr(3);
      return numberIn(folder + "/memory.max", "", kUnknown) - numberIn(folder + "/memory.stat", "anon", 0);
    }
  }
  return kUnknown;
}

/// For systems that do not tell what could be freed, as macOS.
double halfOfAllMemory() {
  const auto pages = double(sysconf(_SC_PHYS_PAGES));
  return pages > 0 ? pages * double(sysconf(_SC_PAGESIZE)) / 2 : kUnknown;
}

} // namespace

double freeMemory() {
  return std::min({1024 * numberIn("/proc/meminfo", "MemAvailable:", halfOfAllMemory() / 1024),
                   leftInControlGroup(), leftUnder(RLIMIT_AS, "VmSize:"), leftUnder(RLIMIT_DATA, "VmData:")});
}

std::filesystem::path pathOf(const std::string &text) {
  return text;
}

bool isHeldOpen(const std::string &) {
  return false;
}

std::string ownFile() {
  static const char marker = 0;
  Dl_info library{};
  return dladdr(&marker, &library) != 0 ? library.dli_fname : "";
}

std::string programFile(const std::string &name) {
  return name;
}

} // namespace tl::os
