#include "processing/film/edits/previous_plan.h"

#include "processing/film/edits/showing_matcher.h"
#include "processing/output/rows/label_columns.h"

namespace tl {

PreviousRows PreviousRows::read(TableSource &source, const Control &control, const Run *run) {
  if (source.isVoid())
    return {};
  const Table table(source, {field::kLabelId, field::kStart, field::kEnd},
                    LabelColumns::numeric() << field::kPresenceStart << field::kPresenceEnd, control, run);
  if (roleOf(table.fields(), table.geometryType() != compat::WkbType::NoGeometry) == LayerRole::Presences)
    fail(Text::tr("PREVIOUS: “%1” holds presences. Choose the Labels layer of an earlier plan.")
             .arg(source.name()));
  const LabelColumns columns(table);
  const LabelRowReader reader(columns.fields());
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

PreviousPlan::PreviousPlan(const PreviousRows &rows, const LabelIndex &index,
                           const QgsCoordinateTransformContext &transforms, const Control &control)
    : mIndex(index) {
  const ShowingMatcher matcher(index, rows.crs, transforms);
  for (const PlannedLabel &earlier : rows.labels) {
    control.throwIfCancelled();
    const ShowingMatcher::Match match = matcher.find(earlier);
    if (match.presence < 0) {
      mLost[earlier.id.toString()] =
          earlier.firstLook().text.isEmpty() ? earlier.id.toString() : earlier.firstLook().text.simplified();
      continue;
    }
    const int label = index.instance().presences()[match.presence].label;
    const int labelOfId = mLabelsByEarlierId.emplace(earlier.id.toString(), label).first->second;
    mIsRearranged = mIsRearranged || match.hasOtherSide || labelOfId != label;
    mFarthestMove = std::max(mFarthestMove, match.distance);
    const bool hasMoved = match.hasOtherSide || match.distance > 0;
    mShowings.push_back({match.presence, earlier.span});
    if (hasMoved || match.hasOtherText)
      mAltered[label] = hasMoved ? Change::Kind::Moves : Change::Kind::Appears;
  }
  for (const auto &[id, label] : mLabelsByEarlierId) {
    if (mLost.erase(id) == 0)
      continue;
    mAltered.emplace(label, Change::Kind::IsRetimed);
    mIsRearranged = true;
  }
  std::ranges::sort(mShowings);
}

std::vector<Change> PreviousPlan::changesIn(const Showings &now) const {
  std::vector<Change> changes = changesBetween(mShowings, now, mIndex.labels());
  std::map<int, Change::Kind> altered = mAltered;
  for (const Change &change : changes)
    altered.erase(change.label);
  for (const auto &[label, kind] : altered)
    changes.push_back({label, mIndex.labels().labelName(label), kind});
  for (const auto &[id, name] : mLost)
    changes.push_back({-1, name, Change::Kind::Goes});
  return changes;
}

} // namespace tl
