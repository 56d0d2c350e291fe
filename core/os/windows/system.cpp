#include "core/os/system.h"

#include <algorithm>
#include <limits>

#include <windows.h>

namespace tl::os {

double freeMemory() {
  MEMORYSTATUSEX memory{};
  memory.dwLength = sizeof memory;
  return GlobalMemoryStatusEx(&memory)
             ? double(std::min({memory.ullAvailPhys, memory.ullAvailPageFile, memory.ullAvailVirtual}))
             : std::numeric_limits<double>::infinity();
}

std::filesystem::path pathOf(const std::string &text) {
  std::wstring wide(text.size(), L'\0');
  wide.resize(std::size_t(
      MultiByteToWideChar(CP_UTF8, 0, text.data(), int(text.size()), wide.data(), int(wide.size()))));
  return wide;
}

bool isHeldOpen(const std::string &file) {
  HANDLE handle =
      CreateFileW(pathOf(file).c_str(), DELETE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                  nullptr, OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, nullptr);
  if (handle == INVALID_HANDLE_VALUE)
    return GetLastError() == ERROR_SHARING_VIOLATION;
  CloseHandle(handle);
  return false;
}

std::string ownFile() {
  constexpr DWORD kLongestPath = 32768;
  static const wchar_t marker = 0;
  HMODULE library = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                     &marker, &library);
  std::wstring wide(kLongestPath, L'\0');
  wide.resize(GetModuleFileNameW(library, wide.data(), kLongestPath));
  std::string text(3 * wide.size(), '\0');
  text.resize(std::size_t(WideCharToMultiByte(CP_UTF8, 0, wide.data(), int(wide.size()), text.data(),
                                              int(text.size()), nullptr, nullptr)));
  return text;
}

std::string programFile(const std::string &name) {
  return name + ".exe";
}

} // namespace tl::os
