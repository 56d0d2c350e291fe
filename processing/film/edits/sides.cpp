#include "processing/film/edits/sides.h"

namespace tl {
namespace {

/// A label lies on a side if its centre is so many half sizes from its anchor.
constexpr double kClearlyAside = 0.6;
constexpr double kCentred = 0.3;
/// Sites that spread less in a direction, as a share of their whole spread, give no choice there.
constexpr double kLeastSpread = 0.2;
/// A site that is nearer to the middle than this share of the spread lies in neither half.
constexpr double kMiddle = 0.01;

struct Candidate {
  int presence = 0;
  LabelPosition position;
  Point site; ///< This is the anchor in the map's CRS.
  double rotation = 0;
  Time middle = 0; ///< The map has that rotation at this time.
};

std::vector<Candidate> candidatesOf(const EditRow &row, const std::vector<int> &labels,
                                    const LabelIndex &index) {
  std::vector<Candidate> found;
  for (const int label : labels) {
    for (const int p : index.instance().presencesOf(label)) {
      const Span span = index.instance().presences()[p].span.intersection(row.span.value_or(Span::always()));
      if (span.empty())
        continue;
      const PlannedLabel &planned = index.presence(p);
      LabelPosition position = LabelPosition::of(planned, span.start);
      // All places of a moving point are equally near to anything.
      position.anchor = planned.anchor.moves() ? Point() : position.anchor;
      const Span whole = index.instance().presences()[p].span;

      // A table from elsewhere, or from an earlier version, has no sites. North is then up.
      const SiteOnMap site = planned.firstLook().site.value_or(SiteOnMap{.anchor = position.anchor});
      found.push_back({.presence = p,
                       .position = position,
                       .site = site.anchor,
                       .rotation = site.rotation,
                       .middle = whole.start + whole.length() / 2});
    }
  }
  return found;
}

std::vector<int> presencesWhere(const std::vector<Candidate> &candidates, const auto &isWanted) {
  std::vector<int> found;
  for (const Candidate &candidate : candidates) {
    if (isWanted(candidate))
      found.push_back(candidate.presence);
  }
  return found;
}

/// The name of a line or an area goes to the sites in that half.
std::vector<int> sitesToward(Point side, const std::vector<Candidate> &candidates, Rotation turn) {
  Box spread = Box().moved(turn.apply(candidates.front().site));
  for (const Candidate &candidate : candidates)
    spread = spread.hull(Box().moved(turn.apply(candidate.site)));
  const Point size{spread.width, spread.height};
  if (!(std::abs(side.x) * size.x + std::abs(side.y) * size.y > kLeastSpread * size.length()))
    return {};
  return presencesWhere(candidates, [&](const Candidate &candidate) {
    return dot(turn.apply(candidate.site) - spread.centre(), side) > kMiddle * size.length();
  });
}

/// Returns the presences that lie just on that side, or else any that lean to it.
std::vector<int> placesToward(Point side, const std::vector<Candidate> &candidates) {
  const auto fits = [](double wanted, double share) {
    return wanted == 0 ? std::abs(share) < kCentred : wanted * share > kClearlyAside;
  };
  const std::vector<int> exact = presencesWhere(candidates, [&](const Candidate &own) {
    return fits(side.x, own.position.direction.x) && fits(side.y, own.position.direction.y);
  });
  return !exact.empty() ? exact : presencesWhere(candidates, [&](const Candidate &own) {
    return dot(own.position.direction, side) > kClearlyAside;
  });
}

} // namespace

std::vector<int> placesAskedFor(const EditRow &row, const std::vector<int> &labels, const LabelIndex &index) {
  const std::vector<Candidate> candidates = candidatesOf(row, labels, index);
  const auto presenceOf = [&](const Candidate &candidate) -> const Presence & {
    return index.instance().presences()[candidate.presence];
  };
  if (candidates.empty())
    return {};
  if (row.side) {
    const Span span = presenceOf(candidates.front()).span.intersection(row.span.value_or(Span::always()));
    const Candidate &timely = *std::ranges::min_element(candidates, {}, [&](const Candidate &own) {
      return std::abs(own.middle - (span.start + span.length() / 2));
    });
    const std::vector<int> around = placesToward(*row.side, candidates);
    return around.empty() ? sitesToward(*row.side, candidates, Rotation::ofDegrees(timely.rotation)) : around;
  }
  if (!row.pointer)
    return presencesWhere(candidates,
                          [&](const Candidate &own) { return presenceOf(own).place == row.place; });
  const Point anchor = index.toMap(row.pointer->lonLat);
  const Point centre = row.pointer->centre.value_or(Point());
  const Presence &nearest = presenceOf(*std::ranges::min_element(candidates, {}, [&](const Candidate &own) {
    return std::pair((own.position.anchor - anchor).length(), (own.position.centre - centre).length());
  }));
  return presencesWhere(candidates, [&](const Candidate &own) {
    return presenceOf(own).label == nearest.label && presenceOf(own).place == nearest.place;
  });
}

std::vector<int> labelsPointedAt(const EditRow &row, const std::vector<int> &labels,
                                 const LabelIndex &index) {
  const std::vector<Candidate> candidates =
      row.pointer ? candidatesOf(row, labels, index) : std::vector<Candidate>();
  if (!row.pointer || candidates.empty())
    return labels;
  const Point anchor = index.toMap(row.pointer->lonLat);
  const Candidate &nearest = *std::ranges::min_element(
      candidates, {}, [&](const Candidate &own) { return (own.position.anchor - anchor).length(); });
  const int street = index.instance().presences()[nearest.presence].street;
  std::vector<int> found;
  for (const Candidate &own : candidates) {
    const Presence &presence = index.instance().presences()[own.presence];
    if ((own.position.anchor == nearest.position.anchor || (street >= 0 && presence.street == street)) &&
        (found.empty() || found.back() != presence.label))
      found.push_back(presence.label);
  }
  return found;
}

} // namespace tl
