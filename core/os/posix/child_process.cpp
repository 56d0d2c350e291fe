#include "core/os/child_process.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#elif !defined(__GLIBC__)
extern char **environ;
#endif

namespace tl::os {
namespace {

// Writing to a child that has died must not end QGIS. Each system has one of two ways to say so.
#ifdef SO_NOSIGPIPE
constexpr int kQuietly = 0;
void keepQuiet(int socket) {
  const int yes = 1;
  setsockopt(socket, SOL_SOCKET, SO_NOSIGPIPE, &yes, sizeof yes);
}
#else
constexpr int kQuietly = MSG_NOSIGNAL;
void keepQuiet(int) {}
#endif

/// Where the system cannot do this, the child holds those of QGIS's files that are not marked, and no more.
void inheritNoOtherFiles([[maybe_unused]] posix_spawn_file_actions_t &actions,
                         [[maybe_unused]] posix_spawnattr_t &attributes) {
#if defined(POSIX_SPAWN_CLOEXEC_DEFAULT)
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_CLOEXEC_DEFAULT);
#elif defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 234
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
#endif
}

class PosixChild : public ChildProcess {
public:
  PosixChild(pid_t process, int socket) : mProcess(process), mSocket(socket) {
    fcntl(mSocket, F_SETFL, O_NONBLOCK);
    keepQuiet(mSocket);
  }
  ~PosixChild() override {
    kill(mProcess, SIGKILL);
    while (waitpid(mProcess, nullptr, 0) < 0 && errno == EINTR) {
    }
    close(mSocket);
  }

private:
  Transfer transfer(std::span<char> bytes, bool sends, const std::function<bool()> &givesUp) override {
    while (!bytes.empty()) {
      if (givesUp())
        return Transfer::GivenUp;
      pollfd ready{mSocket, short(sends ? POLLOUT : POLLIN), 0};
      if (poll(&ready, 1, kPollMilliseconds) <= 0)
        continue;
      const ssize_t moved = sends ? ::send(mSocket, bytes.data(), bytes.size(), kQuietly)
                                  : recv(mSocket, bytes.data(), bytes.size(), 0);
      if (moved < 0 && (errno == EINTR || errno == EAGAIN))
        continue;
      if (moved <= 0)
        return Transfer::Broken;
      bytes = bytes.subspan(std::size_t(moved));
    }
    return Transfer::Done;
  }

  pid_t mProcess;
  int mSocket;
};

template <typename Byte, typename Call>
void moveAllOrEnd(std::span<Byte> bytes, Call call) {
  while (!bytes.empty()) {
    const ssize_t moved = call(STDIN_FILENO, bytes.data(), bytes.size());
    if (moved > 0)
      bytes = bytes.subspan(std::size_t(moved));
    else if (moved == 0 || errno != EINTR)
      std::_Exit(0);
  }
}

} // namespace

std::unique_ptr<ChildProcess> ChildProcess::start(const std::string &program, const std::string &argument) {
  // "Install from ZIP" drops the run bits.
  if (std::error_code ignored; access(program.c_str(), X_OK) != 0)
    std::filesystem::permissions(program, std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add, ignored);

  std::array<int, 2> sockets{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, sockets.data()) != 0)
    return nullptr;
  for (const int socket : sockets)
    fcntl(socket, F_SETFD, FD_CLOEXEC);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, sockets[1], STDIN_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  inheritNoOtherFiles(actions, attributes);
  std::array<std::string, 2> words{program, argument};
  const std::array<char *, 3> arguments{words[0].data(), words[1].data(), nullptr};
  pid_t process = 0;
  const bool started =
      posix_spawn(&process, program.c_str(), &actions, &attributes, arguments.data(), environ) == 0;
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  close(sockets[1]);
  if (started)
    return std::make_unique<PosixChild>(process, sockets[0]);
  close(sockets[0]);
  return nullptr;
}

void parent::bindLife() {
  // The socket closes however the parent ends. Where poll does not tell that, a new parent does.
  std::thread([first = getppid()] {
    pollfd hangUp{STDIN_FILENO, 0, 0};
    while (poll(&hangUp, 1, 200) <= 0 && getppid() == first) {
    }
    std::_Exit(0);
  }).detach();
}

void parent::receive(std::span<char> bytes) {
  moveAllOrEnd(bytes, read);
}

void parent::send(std::span<const char> bytes) {
  moveAllOrEnd(bytes, write);
}

} // namespace tl::os
