#include "processing/film/edits/showing_matcher.h"

namespace tl {
namespace {

/// A label is on another side if it has moved by this much: in half sizes of its box, or in pixels if it
/// turns.
constexpr double kOtherSide = 0.5;

double turnBetween(const LabelPosition &now, const LabelPosition &earlier) {
  return now.turns ? (now.centre - earlier.centre).length() : (now.direction - earlier.direction).length();
}

bool isSameOrUnknown(const QString &first, const QString &second) {
  return first.isEmpty() || second.isEmpty() || first.simplified() == second.simplified();
}

bool nameOneThing(const LabelKey &now, const QString &featureId, const LabelKey &earlier) {
  const auto isShared = [&](const QString &part) { return earlier.uniqueParts().contains(part); };
  return !now.hasOtherSourceThan(earlier) &&
         (now.plain() == earlier.plain() || now.legacy(featureId) == earlier.plain() ||
          std::ranges::any_of(now.uniqueParts(), isShared));
}

QString handleOfFeature(const LabelFacts &facts) {
  return facts.feature.isEmpty() ? QString() : "feature " + facts.feature + ' ' + facts.layer;
}

QString handleOfId(const LabelFacts &facts) {
  return "id " + facts.id;
}

/// Labels are added in rising order, so one that is in the list already is its last.
void addOnce(int label, std::vector<int> &labels) {
  if (labels.empty() || labels.back() != label)
    labels.push_back(label);
}

std::vector<int> sortedOnce(std::vector<int> labels) {
  std::ranges::sort(labels);
  labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
  return labels;
}

} // namespace

ShowingMatcher::ShowingMatcher(const LabelIndex &index, const QgsCoordinateReferenceSystem &earlierCrs,
                               const QgsCoordinateTransformContext &transforms)
    : mIndex(index), mProjection(earlierCrs, index.labels().crs, transforms),
      // Some formats store positions in degrees, and round them.
      mTolerance(index.labels().crs.isGeographic() ? 3e-7 : 0.03), mKeys(index.instance().labelCount()) {
  for (int label = 0; label < index.instance().labelCount(); ++label)
    add(label);
}

void ShowingMatcher::add(int label) {
  bool isAnchored = true;
  for (const int presence : mIndex.instance().presencesOf(label)) {
    const Track &anchor = mIndex.presence(presence).anchor;
    if (anchor.moves() || !anchor.at(0).isFinite())
      isAnchored = false;
    else
      addOnce(label, mByCell[cellOf(anchor.at(0))]);
  }
  for (const LabelFacts &facts : mIndex.factsOf(label)) {
    const LabelKey &key = mKeys[label].emplace_back(facts.key);
    for (const QString &handle : key.uniqueParts() + QStringList{key.plain(), key.legacy(facts.feature),
                                                                 handleOfFeature(facts), handleOfId(facts)}) {
      if (!handle.isEmpty())
        addOnce(label, mBySource[handle]);
    }
    addOnce(label, mByText[comparable(facts.text)]);
    if (!isAnchored)
      addOnce(label, mUnanchoredByText[comparable(facts.text)]);
  }
}

ShowingMatcher::Cell ShowingMatcher::cellOf(Point anchor) const {
  return {std::llround(anchor.x / mTolerance), std::llround(anchor.y / mTolerance)};
}

std::vector<int> ShowingMatcher::labelsNear(Point anchor) const {
  std::vector<int> labels;
  if (!anchor.isFinite())
    return labels;
  const Cell middle = cellOf(anchor);
  for (const int right : {-1, 0, 1}) {
    for (const int up : {-1, 0, 1})
      std::ranges::copy(mByCell.value({middle.first + right, middle.second + up}),
                        std::back_inserter(labels));
  }
  return sortedOnce(labels);
}

std::vector<int> ShowingMatcher::labelsFromSourceOf(const Sought &sought) const {
  QStringList handles =
      sought.key.uniqueParts() + QStringList{sought.key.plain(), handleOfFeature(sought.facts)};
  // An id means nothing in another plan, unless it is all that there is.
  if (sought.facts.key.isEmpty())
    handles << handleOfId(sought.facts);
  std::vector<int> labels;
  for (const QString &handle : handles)
    std::ranges::copy(mBySource.value(handle), std::back_inserter(labels));
  return sortedOnce(labels);
}

bool ShowingMatcher::isFromSourceOf(int label, const Sought &sought) const {
  const LabelFacts &earlier = sought.facts;
  for (std::size_t index = 0; index < mKeys[label].size(); ++index) {
    const LabelFacts &own = mIndex.factsOf(label)[index];
    bool isSame = false;
    if (!own.key.isEmpty() && !earlier.key.isEmpty())
      isSame = nameOneThing(mKeys[label][index], own.feature, sought.key);
    else if (own.layer.isEmpty() || earlier.layer.isEmpty())
      isSame = own.id == earlier.id;
    else
      // A street's label is of any one of its features.
      isSame = own.layer == earlier.layer && (sought.position.turns || own.feature == earlier.feature);
    if (isSame)
      return true;
  }
  return false;
}

void ShowingMatcher::compare(const std::vector<int> &labels, const Sought &sought, Best &best) const {
  const PlannedLabel &earlier = sought.label;
  for (const int label : labels) {
    const bool hasText = std::ranges::any_of(mIndex.factsOf(label), [&](const LabelFacts &own) {
      return isSameOrUnknown(own.text, sought.facts.text);
    });
    const bool hasSource = isFromSourceOf(label, sought);
    if (!hasText && !hasSource)
      continue;
    for (const int index : mIndex.instance().presencesOf(label)) {
      const Presence &presence = mIndex.instance().presences()[index];
      if (!presence.span.overlaps(earlier.span))
        continue;
      const LabelPosition own = LabelPosition::of(mIndex.presence(index), sought.middle);
      const double apart = (own.anchor - sought.position.anchor).length();
      const double moved = apart > mTolerance ? apart : 0;
      const int agreement = int(hasText) + int(hasSource) + int(moved == 0);
      const bool isSamePlace = presence.place == earlier.place;
      const bool isAsItWas = isSamePlace && presence.span == earlier.presence;
      const double turn = std::isfinite(apart) ? turnBetween(own, sought.position) : double(!isSamePlace);
      const std::tuple rank(-agreement, moved, !isAsItWas, turn,
                            -presence.span.intersection(earlier.span).length());
      if (agreement >= 2 && (best.match.presence < 0 || rank < best.rank))
        best = {.match = {.presence = index,
                          .distance = moved,
                          .hasOtherSide = !isAsItWas && turn > kOtherSide,
                          .hasOtherText = !hasText},
                .agreement = agreement,
                .rank = rank};
    }
  }
}

ShowingMatcher::Match ShowingMatcher::find(const PlannedLabel &earlier) const {
  if (earlier.span.empty())
    return {};
  const Time middle = earlier.span.start + earlier.span.length() / 2;
  Sought sought{.label = earlier,
                .facts = LabelFacts::of(earlier, earlier.firstLook()),
                .key = LabelKey(earlier.firstLook().key),
                .middle = middle,
                .position = LabelPosition::of(earlier, middle)};
  sought.position.anchor = mProjection.toMap(sought.position.anchor);
  // Thousands of benches may share one text, and in a basemap one key. So the search starts at the anchor,
  // and goes on only while it can still find a better match.
  constexpr int kFullAgreement = 3;
  Best best;
  compare(labelsNear(sought.position.anchor), sought, best);
  if (best.agreement < kFullAgreement)
    compare(labelsFromSourceOf(sought), sought, best);
  if (best.agreement < kFullAgreement && !sought.facts.text.isEmpty()) {
    const bool needsAllOfText =
        !sought.position.anchor.isFinite() || (sought.position.turns && sought.facts.key.isEmpty());
    compare((needsAllOfText ? mByText : mUnanchoredByText).value(comparable(sought.facts.text)), sought,
            best);
  }
  return best.match;
}

} // namespace tl
