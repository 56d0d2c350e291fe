#pragma once

#include "processing/input/values/time_column.h"
#include "processing/input/values/values.h"

namespace tl {

/// Numbers and times order by value, also where a CSV file gives them as text. Blanks come last. An item has
/// an `order`, and its index as its `number`.
template <typename Item>
void sortByOrder(std::vector<Item> &items) {
  TimeColumn times("ORDER_BY", {}, TimeColumn::Of::Recording);
  for (const Item &item : items)
    times.see(parseNumber(item.order) ? QVariant() : item.order);
  times.decide();
  std::vector<std::tuple<int, double, QString>> keys(items.size());
  for (const Item &item : items) {
    const std::optional<double> number = parseNumber(item.order);
    const std::optional<TimeColumn::Instant> time = number ? std::nullopt : times.read(item.order);
    keys[item.number] = {isBlank(item.order) ? 2
                         : number || time    ? 0
                                             : 1,
                         time ? time->seconds : number.value_or(0),
                         number || time ? QString() : item.order.toString()};
  }
  std::ranges::stable_sort(items,
                           [&](const Item &a, const Item &b) { return keys[a.number] < keys[b.number]; });
}

} // namespace tl
