#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

namespace tl::os {

enum class Transfer { Done, GivenUp, Broken };

/// A program that we talk to in both directions through its standard input. It is killed with this object.
class ChildProcess {
public:
  /// Null if it cannot be started. The argument is one plain word.
  static std::unique_ptr<ChildProcess> start(const std::string &program, const std::string &argument);

  ChildProcess() = default;
  ChildProcess(const ChildProcess &) = delete;
  ChildProcess &operator=(const ChildProcess &) = delete;
  virtual ~ChildProcess() = default;

  /// `givesUp` is asked every few milliseconds, and may throw. Unless all is done, the child is of no more
  /// use.
  Transfer send(std::span<const char> bytes, const std::function<bool()> &givesUp) {
    return transfer({const_cast<char *>(bytes.data()), bytes.size()}, true, givesUp);
  }
  Transfer receive(std::span<char> bytes, const std::function<bool()> &givesUp) {
    return transfer(bytes, false, givesUp);
  }

protected:
  static constexpr int kPollMilliseconds = 10;

private:
  virtual Transfer transfer(std::span<char> bytes, bool sends, const std::function<bool()> &givesUp) = 0;
};

/// The child's side. These end the process once the parent is gone.
namespace parent {

/// Also ends it in the middle of long work, and keeps a crash from opening a window.
void bindLife();
void receive(std::span<char> bytes);
void send(std::span<const char> bytes);

} // namespace parent
} // namespace tl::os
