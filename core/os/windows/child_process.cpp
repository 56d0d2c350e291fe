#include "core/os/child_process.h"

#include "core/os/system.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <vector>

#include <windows.h>

namespace tl::os {
namespace {

constexpr DWORD kChunk = 1U << 16U;

struct Closer {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, Closer>;

Handle owned(HANDLE handle) {
  return Handle(handle == INVALID_HANDLE_VALUE ? nullptr : handle);
}

Handle openForChild(const wchar_t *name) {
  SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
  return owned(CreateFileW(name, GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, &inherited,
                           OPEN_EXISTING, 0, nullptr));
}

DWORD chunkOf(std::size_t size) {
  return DWORD(std::min<std::size_t>(size, kChunk));
}

class WindowsChild : public ChildProcess {
public:
  ~WindowsChild() override {
    if (mProcess) {
      TerminateProcess(mProcess.get(), 1);
      WaitForSingleObject(mProcess.get(), INFINITE);
    }
  }

  bool launch(const std::wstring &program, const std::wstring &argument) {
    // Only a named pipe goes both ways and can be waited for with a time limit.
    static std::atomic<unsigned> count = 0;
    const std::wstring name = LR"(\\.\pipe\temporal-labeling-)" + std::to_wstring(GetCurrentProcessId()) +
                              L'-' + std::to_wstring(GetTickCount64()) + L'-' + std::to_wstring(++count);
    mPipe = owned(CreateNamedPipeW(
        name.c_str(), PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
        PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS, 1, kChunk, kChunk, 0, nullptr));
    const Handle otherEnd = mPipe ? openForChild(name.c_str()) : nullptr;
    const Handle nowhere = openForChild(L"NUL");
    if (!otherEnd || !nowhere || !mMoved)
      return false;

    // A child that inherited another's end would keep that pipe from ever breaking.
    std::array<HANDLE, 2> inherited{otherEnd.get(), nowhere.get()};
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
    std::vector<std::max_align_t> attributes(size / sizeof(std::max_align_t) + 1);
    STARTUPINFOEXW startup{};
    startup.StartupInfo.cb = sizeof startup;
    startup.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
    startup.StartupInfo.hStdInput = otherEnd.get();
    startup.StartupInfo.hStdOutput = startup.StartupInfo.hStdError = nowhere.get();
    startup.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(attributes.data());
    if (!InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &size))
      return false;
    std::wstring command = L'"' + program + L"\" " + argument;
    PROCESS_INFORMATION started{};
    const bool runs = UpdateProcThreadAttribute(startup.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                                inherited.data(), sizeof inherited, nullptr, nullptr) &&
                      CreateProcessW(program.c_str(), command.data(), nullptr, nullptr, TRUE,
                                     DETACHED_PROCESS | CREATE_SUSPENDED | EXTENDED_STARTUPINFO_PRESENT,
                                     nullptr, nullptr, &startup.StartupInfo, &started);
    DeleteProcThreadAttributeList(startup.lpAttributeList);
    if (!runs)
      return false;
    mProcess.reset(started.hProcess);
    // The job closes however we end, and takes the child with it.
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    SetInformationJobObject(mJob.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(mJob.get(), mProcess.get());
    return ResumeThread(Handle(started.hThread).get()) != DWORD(-1);
  }

private:
  Transfer transfer(std::span<char> bytes, bool sends, const std::function<bool()> &givesUp) override {
    while (!bytes.empty()) {
      if (givesUp())
        return Transfer::GivenUp;
      OVERLAPPED operation{};
      operation.hEvent = mMoved.get();
      const DWORD size = chunkOf(bytes.size());
      if (!(sends ? WriteFile(mPipe.get(), bytes.data(), size, nullptr, &operation)
                  : ReadFile(mPipe.get(), bytes.data(), size, nullptr, &operation)) &&
          GetLastError() != ERROR_IO_PENDING)
        return Transfer::Broken;
      // The system must be done with the bytes before anything leaves this scope.
      DWORD moved = 0;
      const auto cancel = [&](OVERLAPPED *pending) {
        CancelIoEx(mPipe.get(), pending);
        GetOverlappedResult(mPipe.get(), pending, &moved, TRUE);
      };
      std::unique_ptr<OVERLAPPED, decltype(cancel)> pending(&operation, cancel);
      while (WaitForSingleObject(mMoved.get(), kPollMilliseconds) == WAIT_TIMEOUT) {
        if (givesUp())
          return Transfer::GivenUp;
      }
      if (!GetOverlappedResult(mPipe.get(), pending.release(), &moved, TRUE) || moved == 0)
        return Transfer::Broken;
      bytes = bytes.subspan(moved);
    }
    return Transfer::Done;
  }

  Handle mJob{CreateJobObjectW(nullptr, nullptr)};
  Handle mMoved{CreateEventW(nullptr, TRUE, FALSE, nullptr)};
  Handle mPipe;
  Handle mProcess;
};

/// Past the C library, whose streams are in text mode.
template <typename Byte, typename Call>
void moveAllOrEnd(std::span<Byte> bytes, Call call) {
  for (DWORD moved = 0; !bytes.empty(); bytes = bytes.subspan(moved)) {
    if (!call(GetStdHandle(STD_INPUT_HANDLE), bytes.data(), chunkOf(bytes.size()), &moved, nullptr) ||
        moved == 0)
      std::_Exit(0);
  }
}

} // namespace

std::unique_ptr<ChildProcess> ChildProcess::start(const std::string &program, const std::string &argument) {
  auto child = std::make_unique<WindowsChild>();
  return child->launch(pathOf(program).make_preferred().wstring(), pathOf(argument).wstring())
             ? std::move(child)
             : nullptr;
}

void parent::bindLife() {
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
}

void parent::receive(std::span<char> bytes) {
  moveAllOrEnd(bytes, ReadFile);
}

void parent::send(std::span<const char> bytes) {
  moveAllOrEnd(bytes, WriteFile);
}

} // namespace tl::os
