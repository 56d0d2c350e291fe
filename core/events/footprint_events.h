#pragma once

#include "core/model/span_set.h"
#include "core/scene/ids.h"

#include <array>
#include <span>

/// These are the events of footprints, before they are credited to labels and become an Instance. Every list
/// of them is sorted by its `footprint` member.
namespace tl {

/// A span of time that belongs to a footprint, most often one in which it is in view.
struct FootprintSpan {
  FootprintId footprint;
  Span span;
};

/// One place of a footprint is in view.
struct PlacePresence {
  FootprintId footprint;
  PlaceIndex place;
  Span span;
  double weight = 1;
  SpanSet idle = {}; ///< Showing the label earns nothing in these parts of the span.
};

/// Two places cannot both be shown. The other footprint belongs to a later label.
struct PlaceConflict {
  FootprintId footprint;
  PlaceIndex place;
  FootprintId otherFootprint;
  PlaceIndex otherPlace;
  Span span;
};

/// The hulls of two footprints overlap, so some of their places may. A hull is the box around all places of
/// a footprint. The other footprint belongs to a later label.
struct HullOverlap {
  FootprintId footprint;
  FootprintId otherFootprint;
  Span span;

  PlaceConflict asConflict(PlaceIndex place, PlaceIndex otherPlace, Span during) const {
    return {.footprint = footprint,
            .place = place,
            .otherFootprint = otherFootprint,
            .otherPlace = otherPlace,
            .span = during};
  }
};

/// A place overlaps something of the surroundings.
struct PlaceObstruction {
  FootprintId footprint;
  PlaceIndex place;
  int obstacle = 0; ///< Surroundings explains how its parts are numbered.
  Span span;
};

/// Cuts a span into `Count` equal parts, and returns the moment in the middle of each.
template <int Count>
std::array<Time, Count> evenMomentsIn(Span span) {
  std::array<Time, Count> moments{};
  for (int part = 0; part < Count; ++part)
    moments[part] = span.start + span.length() * (2 * part + 1) / (Time(2) * Count);
  return moments;
}

/// Returns the part of a sorted list that belongs to a range of footprints.
template <typename Event>
std::span<const Event> eventsOf(SceneIdRange<FootprintId> footprints, const std::vector<Event> &events) {
  return {std::ranges::lower_bound(events, footprints.first, {}, &Event::footprint),
          std::ranges::lower_bound(events, footprints.limit, {}, &Event::footprint)};
}

/// Returns the part of a sorted list that belongs to one footprint.
template <typename Event>
std::span<const Event> eventsOf(FootprintId footprint, const std::vector<Event> &events) {
  return eventsOf({.first = footprint, .limit = FootprintId(footprint.index() + 1)}, events);
}

/// Cuts a sorted list into one group for each footprint that occurs in it.
template <typename Event>
std::vector<std::span<Event>> groupedByFootprint(std::span<Event> events) {
  std::vector<std::span<Event>> groups;
  while (!events.empty()) {
    std::size_t count = 1;
    while (count < events.size() && events[count].footprint == events.front().footprint)
      ++count;
    groups.push_back(events.first(count));
    events = events.subspan(count);
  }
  return groups;
}

/// Returns the times in which any of the events holds.
template <typename Event>
SpanSet unitedSpansOf(std::span<Event> events) {
  std::vector<Span> spans;
  spans.reserve(events.size());
  for (const Event &event : events)
    spans.push_back(event.span);
  return merged(std::move(spans));
}

/// Returns, for each footprint, the times in which any of its events holds.
template <typename Event>
std::vector<FootprintSpan> unitedByFootprint(const std::vector<Event> &events) {
  std::vector<FootprintSpan> result;
  for (const std::span<const Event> group : groupedByFootprint(std::span(events))) {
    for (const Span span : unitedSpansOf(group))
      result.push_back({.footprint = group.front().footprint, .span = span});
  }
  return result;
}

} // namespace tl
