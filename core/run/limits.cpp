#include "core/run/limits.h"

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

#include <sys/resource.h>

namespace tl {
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

std::int64_t affordable(double most, double bytesEach) {
  const double freeBytes =
      std::min({1024 * numberIn("/proc/meminfo", "MemAvailable:", kUnknown), leftInControlGroup(),
                leftUnder(RLIMIT_AS, "VmSize:"), leftUnder(RLIMIT_DATA, "VmData:")});
  return std::int64_t(std::clamp(freeBytes / bytesEach, 1000.0, most));
}

std::int64_t mostOf(Quantity quantity) {
  // The bytes cover the whole run: building, solving and writing.
  switch (quantity) {
  case Quantity::Points:
    return affordable(2e6, 1500);
  case Quantity::Keyframes:
    return affordable(1e6, 1000);
  case Quantity::Conflicts:
    return affordable(5e6, 600);
  case Quantity::Overlaps:
    return affordable(2e7, 90);
  case Quantity::DurationSeconds:
    break;
  }
  return 100'000'000;
}

} // namespace

Limit::Limit(Quantity quantity, std::int64_t atMost)
    : mQuantity(quantity), mMost(std::min(atMost, mostOf(quantity))) {}

} // namespace tl
