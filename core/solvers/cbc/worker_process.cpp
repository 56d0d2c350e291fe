#include "core/solvers/cbc/worker_process.h"

#include "core/solvers/cbc/protocol.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <filesystem>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace tl {
namespace {

template <typename Item>
void appendBytes(std::string &bytes, const Item *items, std::size_t count) {
  if (count > 0)
    bytes.append(reinterpret_cast<const char *>(items), count * sizeof(Item));
}

std::string encode(const Program &program, int nodeLimit) {
  const protocol::Request request{int(program.columns.size()), program.rows.size(),
                                  int(program.rows.items().size()), nodeLimit};
  std::vector<int> lengths(program.rows.size());
  for (int row = 0; row < program.rows.size(); ++row)
    lengths[row] = int(program.rows[row].size());
  std::string bytes;
  appendBytes(bytes, &request, 1);
  appendBytes(bytes, program.columns.data(), program.columns.size());
  appendBytes(bytes, lengths.data(), lengths.size());
  appendBytes(bytes, program.rows.items().data(), program.rows.items().size());
  appendBytes(bytes, program.rowBounds.data(), program.rowBounds.size());
  return bytes;
}

} // namespace

bool WorkerProcess::start() {
  // "Install from ZIP" drops the run bits.
  if (std::error_code ignored; access(mPath.c_str(), X_OK) != 0)
    std::filesystem::permissions(mPath, std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add, ignored);

  std::array<int, 2> sockets{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets.data()) != 0)
    return false;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, sockets[1], STDIN_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  std::array<char *, 2> arguments{mPath.data(), nullptr};
  pid_t process = 0;
  const bool started =
      posix_spawn(&process, mPath.c_str(), &actions, nullptr, arguments.data(), environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  close(sockets[1]);
  mSocket = sockets[0];
  mProcess = started ? process : 0;
  return started;
}

void WorkerProcess::stop() {
  if (mProcess > 0) {
    kill(mProcess, SIGKILL);
    while (waitpid(mProcess, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  if (mSocket >= 0)
    close(mSocket);
  mProcess = 0;
  mSocket = -1;
}

WorkerProcess::Transfer WorkerProcess::transfer(char *bytes, std::size_t size, bool sending,
                                                const Deadline &deadline) const {
  while (size > 0) {
    if (deadline.passed())
      return Transfer::TimeIsUp;
    pollfd ready{mSocket, short(sending ? POLLOUT : POLLIN), 0};
    if (poll(&ready, 1, 10) <= 0)
      continue;
    const ssize_t moved = sending ? send(mSocket, bytes, size, MSG_NOSIGNAL | MSG_DONTWAIT)
                                  : recv(mSocket, bytes, size, MSG_DONTWAIT);
    if (moved < 0 && (errno == EINTR || errno == EAGAIN))
      continue;
    if (moved <= 0)
      return Transfer::Broken;
    bytes += moved;
    size -= moved;
  }
  return Transfer::Done;
}

WorkerProcess::Transfer WorkerProcess::exchange(const Program &program, int nodeLimit,
                                                const Deadline &deadline, ProgramResult &result) {
  std::string request = encode(program, nodeLimit);
  Transfer state = transfer(request.data(), request.size(), true, deadline);
  while (state == Transfer::Done) {
    protocol::Reply reply;
    state = transfer(reinterpret_cast<char *>(&reply), sizeof reply, false, deadline);
    if (state != Transfer::Done)
      break;
    if (reply.kind == protocol::Kind::Solution) {
      std::vector<char> solution(program.columns.size());
      state = transfer(solution.data(), solution.size(), false, deadline);
      if (state == Transfer::Done && reply.value > result.value) {
        result.solution = std::move(solution);
        result.value = reply.value;
      }
      continue;
    }
    result.bound = std::min(result.bound, reply.value);
    result.optimal = reply.kind == protocol::Kind::Optimal;
    if (reply.kind != protocol::Kind::Bound)
      break;
  }
  return state;
}

ProgramResult WorkerProcess::solve(const Program &program, int nodeLimit, const Deadline &deadline) {
  ProgramResult result;
  result.value = program.startValue();
  if (deadline.passed())
    return result;
  const Transfer state =
      mProcess > 0 || start() ? exchange(program, nodeLimit, deadline, result) : Transfer::Broken;
  if (state != Transfer::Done)
    stop();
  result.workerFailed = state == Transfer::Broken;
  result.bound = result.optimal ? result.value : std::max(result.bound, result.value);
  return result;
}

} // namespace tl
