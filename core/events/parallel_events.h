#pragma once

#include "core/run/limits.h"
#include "core/run/parallel.h"

#include <atomic>
#include <vector>

namespace tl {

/// Joins the lists that parallel tasks have filled. Each is freed as soon as it is copied, to save memory.
template <typename Event>
std::vector<Event> concatenatedEvents(std::vector<std::vector<Event>> lists) {
  std::size_t count = 0;
  for (const std::vector<Event> &list : lists)
    count += list.size();
  std::vector<Event> all;
  all.reserve(count);
  for (std::vector<Event> &list : lists) {
    all.insert(all.end(), std::make_move_iterator(list.begin()), std::make_move_iterator(list.end()));
    list = std::vector<Event>();
  }
  return all;
}

/// Calls `find(task)` for each task on any thread, and returns all events in the order of the tasks. Throws
/// LimitExceeded as soon as they are too many, and Cancelled.
template <typename Event>
std::vector<Event> findEventsInParallel(std::size_t taskCount, const Limit &limit, const Control &control,
                                        const auto &find) {
  std::atomic<std::size_t> count = 0;
  std::vector<std::vector<Event>> found(taskCount);
  parallelFor(taskCount, control, [&](std::size_t task) {
    found[task] = find(task);
    count += found[task].size();
    limit.check(double(count));
  });
  return concatenatedEvents(std::move(found));
}

} // namespace tl
