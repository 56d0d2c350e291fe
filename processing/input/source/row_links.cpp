#include "processing/input/source/row_links.h"

#include "processing/input/source/table_habits.h"

#include <qgsspatialindex.h>

#include <QRegularExpression>

#include <span>

namespace tl {
namespace {

/// Two rows may miss or overlap each other by this share of the shorter one, as months do that are all given
/// 30 days, but never by more than `kLongestSlip` seconds.
constexpr double kSlip = 1.0 / 12;
constexpr double kLongestSlip = 32 * 86'400;
/// Shapes with one text overlap if they have this share of the smaller one in common. Neighbours that were
/// digitised apart share slivers, and a road shares its ends with the next.
constexpr double kLeastOverlap = 0.1;
/// Where there is more doubt that two shapes are one thing, they must have this share in common.
constexpr double kLeastOverlapInDoubt = 0.5;
/// A row looks no further back among those that it could follow. Without a limit, the time for many events
/// at one place would grow with their square.
constexpr std::size_t kMostCandidates = 256;

enum class Succession { None, AfterPause, AtOnce };

Succession successionOf(const Lifetimes::Period &earlier, const Lifetimes::Period &later) {
  const double length = earlier.to - earlier.from;
  const double slip = std::min(kLongestSlip, kSlip * std::min(length, later.to - later.from));
  const double gap = later.from - earlier.to;
  if (gap < -slip)
    return Succession::None;
  // People write the last day or year that a row holds, so the next row starts one such unit later.
  const bool endIsInclusive = gap <= earlier.unitOfEnd && gap <= length / 2;
  return gap <= slip || endIsInclusive ? Succession::AtOnce : Succession::AfterPause;
}

QString withoutNumbers(QString text) {
  static const QRegularExpression kNumber(R"([-+−]?\d+([.,'\s]\d+)*)");
  return text.remove(kNumber).simplified();
}

class RowLinker {
public:
  explicit RowLinker(TimedRows &table)
      : mTable(table), mRows(table.rows), mIsOfPeriods(hasRowsForPeriods(table)), mTexts(table.rows.size()),
        mByShape(table.shapes->size()), mRowsOfMoment(table.shapes->size()) {}

  /// Links the rows from `first` up to `end`, which start at the same time.
  void linkRowsOfMoment(int first, int end) {
    const auto forEachUnlinked = [&](const auto &link) {
      for (int row = first; row < end; ++row) {
        if (mRows[row].previous < 0)
          link(row);
      }
    };
    forEachUnlinked([&](int row) { linkById(row, Shapes::Same); });
    forEachUnlinked([&](int row) { linkById(row, Shapes::Any); });
    // Where a shape has several rows at once, such as one for each party, the texts tell which is which.
    for (int row = first; row < end; ++row)
      ++mRowsOfMoment[mRows[row].shape];
    forEachUnlinked([&](int row) {
      if (mRowsOfMoment[mRows[row].shape] > 1 || latestOf(mByShape[mRows[row].shape]).size() > 1)
        linkByShape(row, Texts::SameButForNumbers);
    });
    forEachUnlinked([&](int row) { linkByShape(row, Texts::Any); });
    forEachUnlinked([&](int row) { linkByOverlap(row, Texts::Same); });
    forEachUnlinked([&](int row) { linkByOverlap(row, Texts::SameButForNumbers); });
    for (int row = first; row < end; ++row)
      endOtherRowsOfId(row);
    for (int row = first; row < end; ++row) {
      mRowsOfMoment[mRows[row].shape] = 0;
      offer(row);
    }
  }

private:
  enum class Shapes { Same, Any };
  enum class Texts { Same, SameButForNumbers, Any };
  /// These are the indices of rows that a later row may follow, in the order of time.
  using Candidates = std::vector<int>;

  const QString &textOf(int row) {
    if (!mTexts[row])
      mTexts[row] = mTable.textOf(mRows[row]);
    return *mTexts[row];
  }
  QString wordsOf(int row) { return withoutNumbers(textOf(row)); }
  bool haveTexts(Texts texts, int earlier, int later) {
    if (texts == Texts::Any)
      return true;
    return texts == Texts::Same ? textOf(earlier) == textOf(later) : wordsOf(earlier) == wordsOf(later);
  }
  bool isPoint(int row) const { return mTable.shapes->isPoint(mRows[row].shape); }

  Succession succession(int earlier, int later) const {
    if (mRows[earlier].next >= 0)
      return Succession::None;
    if (mTable.lastsUntilNext(mRows[earlier]))
      return Succession::AtOnce;
    return successionOf(mRows[earlier].period, mRows[later].period);
  }

  /// Returns the latest candidates, and drops those among them that have got a follower.
  std::span<const int> latestOf(Candidates &candidates) const {
    const auto first = std::ptrdiff_t(candidates.size() - std::min(candidates.size(), kMostCandidates));
    candidates.erase(std::remove_if(candidates.begin() + first, candidates.end(),
                                    [&](int row) { return mRows[row].next >= 0; }),
                     candidates.end());
    return std::span(candidates).subspan(first);
  }

  void link(int earlier, int later) {
    if (succession(earlier, later) == Succession::AtOnce) {
      mRows[earlier].period.to = mRows[later].period.from;
      mRows[earlier].period.includesEnd = false;
    }
    mRows[earlier].next = later;
    mRows[later].previous = earlier;
  }

  void offer(int row) {
    // A row that ends before it starts is a mistake, from which nothing can go on.
    if (mRows[row].period.to < mRows[row].period.from)
      return;
    if (!mRows[row].id.isEmpty()) {
      mById[mRows[row].id].push_back(row);
      return;
    }
    mByShape[mRows[row].shape].push_back(row);
    if (!isPoint(row))
      mNotYetIndexed.push_back(row);
  }

  void linkById(int row, Shapes shapes) {
    if (mRows[row].id.isEmpty())
      return;
    const std::span<const int> candidates = latestOf(mById[mRows[row].id]);
    const auto latest = std::find_if(candidates.rbegin(), candidates.rend(), [&](int earlier) {
      return succession(earlier, row) != Succession::None &&
             (shapes == Shapes::Any || mRows[earlier].shape == mRows[row].shape);
    });
    if (latest != candidates.rend())
      link(*latest, row);
  }

  /// An id may have several rows at once, and fewer in the next period. Those without a follower end then
  /// too.
  void endOtherRowsOfId(int row) {
    if (mRows[row].id.isEmpty() || !mTable.lastsUntilNext(mRows[row]))
      return;
    for (const int earlier : std::exchange(mById[mRows[row].id], {})) {
      if (mRows[earlier].next < 0)
        mRows[earlier].period.to = mRows[row].period.from;
    }
  }

  /// Two events at one place have the same shape too. So unless the times show that one row takes over from
  /// the other, the texts or the kind of table must.
  bool isOneThingAtOneShape(int earlier, int later) {
    const Succession kind = succession(earlier, later);
    if (kind == Succession::None)
      return false;
    if (kind == Succession::AtOnce && (!mTable.lacksEnds || mIsOfPeriods))
      return true;
    return haveTexts(mIsOfPeriods ? Texts::SameButForNumbers : Texts::Same, earlier, later);
  }

  void linkByShape(int row, Texts texts) {
    if (!mRows[row].id.isEmpty())
      return;
    for (const int earlier : latestOf(mByShape[mRows[row].shape])) {
      if (isOneThingAtOneShape(earlier, row) && haveTexts(texts, earlier, row)) {
        link(earlier, row);
        return;
      }
    }
  }

  /// Returns the latest lines and areas without a follower that lie near a row's.
  Candidates candidatesNear(int row) {
    for (const int earlier : std::exchange(mNotYetIndexed, {})) {
      if (mRows[earlier].next < 0)
        mByBounds.addFeature(earlier, mRows[earlier].feature.geometry().boundingBox());
    }
    Candidates near;
    for (const QgsFeatureId earlier : mByBounds.intersects(mTable.shapes->reachOf(mRows[row].shape))) {
      if (mRows[earlier].next < 0) {
        near.push_back(int(earlier));
        continue;
      }
      QgsFeature followed(earlier);
      followed.setGeometry(mRows[earlier].feature.geometry());
      mByBounds.deleteFeature(followed);
    }
    std::ranges::sort(near, std::greater());
    near.resize(std::min(near.size(), kMostCandidates));
    return near;
  }

  /// Returns how much two shapes must have in common for the later to be the earlier one, changed.
  double leastCommonSizeOf(int earlier, int later, Texts texts) const {
    const double before = mTable.shapes->sizeOf(mRows[earlier].shape);
    const double after = mTable.shapes->sizeOf(mRows[later].shape);
    // “District 4” is not “District 5”, though it may get a part of its land.
    if (texts != Texts::Same)
      return kLeastOverlapInDoubt * std::max(before, after);
    if (!mTable.lacksEnds)
      return kLeastOverlap * std::min(before, after);
    // Without an end, nothing says that the earlier row is over. A network grows by new stretches of old
    // roads, and those must stay. A country may well shrink.
    return kLeastOverlapInDoubt *
           (mTable.shapes->isArea(mRows[earlier].shape) ? std::min(before, after) : before);
  }

  void linkByOverlap(int row, Texts texts) {
    if (!mRows[row].id.isEmpty() || isPoint(row))
      return;
    int best = -1;
    double largest = 0;
    for (const int earlier : candidatesNear(row)) {
      const Succession kind = succession(earlier, row);
      // Whether rows with one shape and other numbers are one thing was decided by that shape.
      const bool mayFollow = texts == Texts::Same
                                 ? kind != Succession::None
                                 : kind == Succession::AtOnce && mRows[earlier].shape != mRows[row].shape;
      if (!mayFollow || textOf(row).isEmpty() || !haveTexts(texts, earlier, row))
        continue;
      const double common = mTable.shapes->commonSizeOf(mRows[earlier].shape, mRows[row].shape);
      if (common > largest && common >= leastCommonSizeOf(earlier, row, texts)) {
        best = earlier;
        largest = common;
      }
    }
    if (best >= 0)
      link(best, row);
  }

  TimedRows &mTable;
  std::vector<TimedRow> &mRows;
  bool mIsOfPeriods;
  std::vector<std::optional<QString>> mTexts;
  QHash<QString, Candidates> mById;
  std::vector<Candidates> mByShape;
  /// This counts the rows of each shape that start at the moment at hand.
  std::vector<int> mRowsOfMoment;
  QgsSpatialIndex mByBounds;
  /// These candidates join `mByBounds` only when a row needs that, since most rows are linked by their shape.
  Candidates mNotYetIndexed;
};

} // namespace

void linkRows(TimedRows &table, const Control &control) {
  RowLinker linker(table);
  const std::vector<TimedRow> &rows = table.rows;
  int first = 0;
  while (first < std::ssize(rows)) {
    control.throwIfCancelled();
    int end = first + 1;
    while (end < std::ssize(rows) && rows[end].period.from == rows[first].period.from)
      ++end;
    linker.linkRowsOfMoment(first, end);
    first = end;
  }
}

} // namespace tl
