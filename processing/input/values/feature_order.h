#pragma once

#include "processing/input/values/time_column.h"
#include "processing/input/values/values.h"

namespace tl {

/// Sorts items by their member `order`. Numbers and times come first and are sorted by value, also where a
/// CSV file gives them as text. Other texts follow, and blanks come last. Each item must have its index as
/// its member `number`.
template <typename Item>
void sortByOrder(std::vector<Item> &items) {
  TimeColumn times("ORDER_BY", {}, TimeColumn::Of::Recording);
  for (const Item &item : items)
    times.see(parseNumber(item.order) ? QVariant() : item.order);
  times.decide();
  enum class Group { NumbersAndTimes, Texts, Blanks };
  std::vector<std::tuple<Group, double, QString>> keys(items.size());
  for (const Item &item : items) {
    const std::optional<double> number = parseNumber(item.order);
    const std::optional<TimeColumn::Instant> time = number ? std::nullopt : times.read(item.order);
    if (number || time)
      keys[item.number] = {Group::NumbersAndTimes, time ? time->seconds : *number, QString()};
    else
      keys[item.number] = {isBlank(item.order) ? Group::Blanks : Group::Texts, 0, item.order.toString()};
  }
  std::ranges::stable_sort(items,
                           [&](const Item &a, const Item &b) { return keys[a.number] < keys[b.number]; });
}

} // namespace tl
