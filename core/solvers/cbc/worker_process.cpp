#include "core/solvers/cbc/worker_process.h"

#include "core/solvers/cbc/protocol.h"

#include <algorithm>
#include <array>

namespace tl {
namespace {

using os::Transfer;

std::string encode(const Program &program, int nodeLimit) {
  std::string bytes;
  const auto appendAll = [&](const auto &items) {
    for (const auto &item : items)
      protocol::append(bytes, item);
  };
  protocol::append(bytes, protocol::Request{.columns = int(program.columns.size()),
                                            .rows = program.rows.size(),
                                            .coefficients = int(program.rows.items().size()),
                                            .nodeLimit = nodeLimit});
  appendAll(program.columns);
  for (int row = 0; row < program.rows.size(); ++row)
    protocol::append(bytes, int(program.rows[row].size()));
  appendAll(program.rows.items());
  appendAll(program.rowBounds);
  return bytes;
}

} // namespace

/// Sends the request, and puts each reply into the result until the last one has come.
Transfer WorkerProcess::exchange(const Program &program, int nodeLimit, const Deadline &deadline,
                                 ProgramResult &result) {
  const std::function<bool()> timeIsUp = [&] { return deadline.passed(); };
  Transfer state = mChild->send(encode(program, nodeLimit), timeIsUp);
  while (state == Transfer::Done) {
    std::array<char, protocol::sizeOf<protocol::Reply>()> bytes{};
    state = mChild->receive(bytes, timeIsUp);
    if (state != Transfer::Done)
      break;
    const auto reply = protocol::decode<protocol::Reply>(bytes.data());
    result.workerIsOtherVersion = reply.kind == protocol::Kind::OtherVersion;
    if (reply.kind < protocol::Kind::Solution || reply.kind > protocol::Kind::Optimal)
      return Transfer::Broken;
    if (reply.kind == protocol::Kind::Solution) {
      std::vector<char> solution(program.columns.size());
      state = mChild->receive(solution, timeIsUp);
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
  if (!mChild)
    mChild = os::ChildProcess::start(mPath, std::to_string(protocol::kVersion));
  const Transfer state = mChild ? exchange(program, nodeLimit, deadline, result) : Transfer::Broken;
  if (state != Transfer::Done)
    mChild.reset();
  result.workerFailed = state == Transfer::Broken;
  // CBC looks only for solutions that beat the start, so its bound speaks only of those.
  result.bound = std::max(result.bound, program.startValue());
  return result;
}

} // namespace tl
