#include "processing/film/edits/previous_plan.h"

#include "processing/output/rows/label_columns.h"

#include <set>

namespace tl {
namespace {

/// Finds the presence in which an earlier showing goes on.
class Matcher {
public:
  Matcher(const LabelIndex &index, const PreviousRows &rows, const QgsCoordinateTransformContext &transforms)
      : mIndex(index), mProjection(rows.crs, index.table().crs, transforms),
        // Some formats store positions in degrees, and round them.
        mTolerance(index.table().crs.isGeographic() ? 3e-7 : 0.03) {
    for (int label = 0; label < index.instance().labelCount(); ++label) {
      for (const LabelFacts &facts : index.factsOf(label)) {
        for (const QString &handle : handlesOf(facts)) {
          if (std::vector<int> &labels = mLabels[handle]; labels.empty() || labels.back() != label)
            labels.push_back(label);
        }
      }
    }
  }

  struct Match {
    int presence = -1;
    bool hasMoved = false;
    bool hasOtherText = false;
  };
  Match find(const PlannedLabel &earlier) const {
    const LabelFacts facts = factsIn(earlier.row).front();
    const Time middle = earlier.span.start + earlier.span.length() / 2;
    Stand stand = Stand::of(earlier, middle);
    stand.anchor = mProjection.toMap(stand.anchor);
    Match best;
    std::tuple<int, double, bool, double, Time> bestRank;
    for (const int label : candidatesFor(facts)) {
      const auto anyFacts = [&](const auto &holds) {
        return std::ranges::any_of(mIndex.factsOf(label), holds);
      };
      const bool hasText =
          anyFacts([&](const LabelFacts &own) { return isSameOrUnknown(own.text, facts.text); });
      const bool hasSource =
          anyFacts([&](const LabelFacts &own) { return isSameSource(own, facts, stand.turns); });
      for (const int p : mIndex.instance().presencesOf(label)) {
        const Presence &presence = mIndex.instance().presences()[p];
        if (!presence.span.overlaps(earlier.span))
          continue;
        const bool isSamePlace = presence.place == earlier.place;
        const Stand own = Stand::of(mIndex.rowOf(p), middle);
        const double apart = (own.anchor - stand.anchor).length();
        const double away = apart > mTolerance ? apart : 0;
        // Feature ids shift when a file is saved anew, so two of the three must agree.
        const int agreement = int(hasText) + int(hasSource) + int(away == 0);
        const double turn = !std::isfinite(apart) ? double(!isSamePlace)
                            : own.turns           ? (own.centre - stand.centre).length()
                                                  : (own.direction - stand.direction).length();
        const bool isAsItWas = isSamePlace && presence.span == earlier.presence;
        const std::tuple rank(-agreement, away, !isAsItWas, turn,
                              -presence.span.intersection(earlier.span).length());
        if (agreement >= 2 && (best.presence < 0 || rank < bestRank))
          std::tie(best, bestRank) =
              std::pair(Match{p, away > 0 || (!isAsItWas && turn > kOtherSide), !hasText}, rank);
      }
    }
    return best;
  }

private:
  /// In half sizes of a box, or in pixels of a turning label.
  static constexpr double kOtherSide = 0.5;

  static QStringList handlesOf(const LabelFacts &facts) {
    return {"key " + facts.key, "text " + comparable(facts.text), "id " + facts.id};
  }
  static bool isSameOrUnknown(const QString &first, const QString &second) {
    return first.isEmpty() || second.isEmpty() || first.simplified() == second.simplified();
  }
  static bool isSameSource(const LabelFacts &own, const LabelFacts &earlier, bool isStreet) {
    if (!own.key.isEmpty() && !earlier.key.isEmpty())
      return own.key == earlier.key;
    if (own.layer.isEmpty() || earlier.layer.isEmpty())
      return own.id == earlier.id;
    return own.layer == earlier.layer && (isStreet || own.feature == earlier.feature);
  }

  std::set<int> candidatesFor(const LabelFacts &facts) const {
    const QStringList handles = handlesOf(facts);
    std::set<int> found;
    for (const QString &handle : handles) {
      // An id means nothing in another plan, unless it is all that there is.
      const bool isMeant =
          handle == handles.back() ? found.empty() && facts.key.isEmpty() : !handle.endsWith(' ');
      for (const int label : isMeant ? mLabels.value(handle) : std::vector<int>())
        found.insert(label);
    }
    return found;
  }

  const LabelIndex &mIndex;
  MapProjection mProjection;
  double mTolerance;
  QHash<QString, std::vector<int>> mLabels;
};

} // namespace

PreviousRows PreviousRows::read(TableSource &source, const Control &control, const Run *run) {
  if (source.isVoid())
    return {};
  const Table table(source, {field::kLabelId, field::kStart, field::kEnd},
                    LabelColumns::numeric() << field::kPresenceStart << field::kPresenceEnd, control, run);
  if (roleOf(table.fields(), table.geometryType() != compat::WkbType::NoGeometry) == LayerRole::Presences)
    fail(Text::tr("PREVIOUS: “%1” holds presences. Choose the Labels layer of an earlier plan.")
             .arg(source.name()));
  const LabelColumns columns(table);
  const PlanRows reader(columns.fields());
  PreviousRows rows{{}, table.crs()};
  table.forEachRow([&](const Table::Row &row) {
    PlannedLabel &label = rows.labels.emplace_back(
        reader.read(columns.featureOf(row, idOf(Table::cell(row, table.column(field::kLabelId))), false)));
    label.span = {table.time(row, table.column(field::kStart)), table.time(row, table.column(field::kEnd))};
    label.presence = {fromSeconds(table.numberOr(row, table.column(field::kPresenceStart), 0)),
                      fromSeconds(table.numberOr(row, table.column(field::kPresenceEnd), 0))};
  });
  return rows;
}

std::vector<Change> changesBetween(const Showings &before, const Showings &after,
                                   const InstanceTable &table) {
  std::map<int, std::array<std::set<Showing>, 2>> byLabel;
  for (const int side : {0, 1}) {
    for (const Showing &showing : side == 0 ? before : after)
      byLabel[table.instance.presences()[showing.presence].label][side].insert(showing);
  }
  std::vector<Change> changes;
  for (const auto &[label, showings] : byLabel) {
    const auto &[was, is] = showings;
    const auto isAtNewPlace = [&old = was](const Showing &own) {
      return std::ranges::count(old, own.presence, &Showing::presence) == 0;
    };
    if (was != is)
      changes.push_back({label, table.labelName(label),
                         was.empty()                             ? Change::Kind::Appears
                         : is.empty()                            ? Change::Kind::Goes
                         : std::ranges::any_of(is, isAtNewPlace) ? Change::Kind::Moves
                                                                 : Change::Kind::IsRetimed});
  }
  return changes;
}

QString wordsFor(const std::vector<Change> &changes, std::size_t most) {
  const QStringList kinds{Text::tr("“%1” appears"), Text::tr("“%1” goes"), Text::tr("“%1” moves"),
                          Text::tr("“%1” has other times")};
  QStringList words;
  for (const Change &change : std::span(changes).first(std::min(changes.size(), most)))
    words << kinds[int(change.kind)].arg(change.name);
  if (changes.size() > most)
    words << Text::tr("and %1 more").arg(changes.size() - most);
  return changes.empty() ? Text::tr("No label has changed.")
         : changes.size() == 1
             ? Text::tr("One label has changed: %1.").arg(words.front())
             : Text::tr("%1 labels have changed: %2.").arg(QString::number(changes.size()), words.join(", "));
}

PreviousPlan::PreviousPlan(const PreviousRows &rows, const LabelIndex &index,
                           const QgsCoordinateTransformContext &transforms)
    : mIndex(index) {
  const Matcher matcher(index, rows, transforms);
  std::map<QString, int> found;
  for (const PlannedLabel &earlier : rows.labels) {
    const Matcher::Match match = earlier.span.empty() ? Matcher::Match() : matcher.find(earlier);
    if (match.presence < 0) {
      mLost[earlier.id.toString()] =
          earlier.text.isEmpty() ? earlier.id.toString() : earlier.text.simplified();
      continue;
    }
    const int label = found[earlier.id.toString()] = index.instance().presences()[match.presence].label;
    mShowings.push_back({match.presence, earlier.span});
    if (match.hasMoved || match.hasOtherText)
      mAltered[label] = match.hasMoved ? Change::Kind::Moves : Change::Kind::Appears;
  }
  for (const auto &[id, label] : found) {
    if (mLost.erase(id) > 0)
      mAltered.emplace(label, Change::Kind::IsRetimed);
  }
  std::ranges::sort(mShowings);
}

std::vector<Change> PreviousPlan::changesIn(const Showings &now) const {
  std::vector<Change> changes = changesBetween(mShowings, now, mIndex.table());
  std::map<int, Change::Kind> altered = mAltered;
  for (const Change &change : changes)
    altered.erase(change.label);
  for (const auto &[label, kind] : altered)
    changes.push_back({label, mIndex.table().labelName(label), kind});
  for (const auto &[id, name] : mLost)
    changes.push_back({-1, name, Change::Kind::Goes});
  return changes;
}

} // namespace tl
