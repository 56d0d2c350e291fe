// What Windows does with files that are open or loaded, on which replacing outputs and upgrading the plugin
// rest.

#include "core/os/system.h"

#include <cstdio>
#include <fstream>

#include <windows.h>

using namespace tl;
namespace fs = std::filesystem;

namespace {

int failures = 0;

void check(bool holds, const char *what) {
  std::printf("%s: %s\n", holds ? "passed" : "FAILED", what);
  failures += holds ? 0 : 1;
}

} // namespace

int main() {
  const std::string name = "held Ünï.shp";
  const fs::path file = os::pathOf(name);
  std::error_code error;
  std::ofstream(file) << "old";
  check(!os::isHeldOpen(name) && !os::isHeldOpen("none"), "a closed file and a missing one are not held");
  {
    std::ifstream reader(file);
    fs::rename(file, "moved", error);
    check(os::isHeldOpen(name) && error, "an open file is held, and cannot be renamed");
    std::fstream(file, std::ios::in | std::ios::out) << "new";
    std::string text;
    check(reader >> text && text == "new", "it can be overwritten, and its reader sees that");
  }
  check(fs::remove(file, error), "once closed, it can be deleted");

  const fs::path own = os::pathOf(os::ownFile());
  for (const char *library : {"installed.dll", "copy.dll"})
    fs::copy_file(own, library, fs::copy_options::overwrite_existing, error);
  HMODULE loaded = LoadLibraryExW(L".\\copy.dll", nullptr, DONT_RESOLVE_DLL_REFERENCES);
  check(loaded && !fs::remove("copy.dll", error), "a loaded library cannot be deleted");
  check(fs::remove("installed.dll", error), "the library that it is a copy of can");
  return failures;
}
