#include "processing/output/rows/label_rows.h"

#include "processing/film/model/value_columns.h"
#include "processing/input/values/stored_value.h"
#include "processing/input/values/values.h"
#include "processing/output/rows/look_cells.h"
#include "processing/output/rows/packed_spans.h"
#include "processing/qgis/messages.h"

#include <qgslinestring.h>

#include <QJsonArray>
#include <QJsonDocument>

namespace tl {
namespace {

/// Returns a JSON list with a space behind it, or null for no items. Without the space, GDAL would write it
/// into GeoJSON as a list, and not as a text.
QVariant listCell(const auto &items, const auto &textOf) {
  QStringList texts;
  for (const auto &item : items)
    texts << textOf(item);
  return texts.isEmpty() ? QVariant() : '[' + texts.join(',') + "] ";
}

QString tupleText(std::initializer_list<double> numbers, double perUnit) {
  QStringList texts;
  for (const double number : numbers)
    texts << QString::number(std::round(number * perUnit) / perUnit + 0.0, 'g', 15);
  return '[' + texts.join(',') + ']';
}

QJsonArray listIn(const QVariant &cell) {
  return cell.isNull() ? QJsonArray() : QJsonDocument::fromJson(cell.toString().toUtf8()).array();
}

// How each kind of value is kept in a cell.

template <QMetaType::Type kKind>
struct As {
  static constexpr auto kType = kKind;
  static QVariant cellOf(const auto &value) { return QVariant::fromValue(value); }
  static QVariant cellOf(bool flag) { return int(flag); }
  static QVariant cellOf(const QColor &color) { return color.name(); }
  template <typename Value>
  static void read(Value &value, const QVariant &cell) {
    value = cell.value<Value>();
  }
};
using AsWhole = As<QMetaType::Int>;
using AsText = As<QMetaType::QString>;

struct AsNumber : As<QMetaType::Double> {
  static QVariant cellOf(double number) { return number; }
};

template <QMetaType::Type kKind>
struct AsOptional : As<kKind> {
  template <typename Value>
  static QVariant cellOf(const std::optional<Value> &value) {
    return value ? QVariant::fromValue(*value) : QVariant();
  }
  template <typename Value>
  static void read(std::optional<Value> &value, const QVariant &cell) {
    value = cell.value<Value>();
  }
};

/// A table from elsewhere may have texts or numbers as its ids, which must stay what they are.
struct AsId : AsWhole {
  static void read(QVariant &id, const QVariant &cell) { id = cell; }
};

struct AsTextOrNull : AsText {
  static QVariant cellOf(const QString &text) { return text.isEmpty() ? QVariant() : text; }
  static void read(QString &text, const QVariant &cell) {
    text = isText(cell) ? cell.toString() : idOf(cell);
  }
};

struct AsSeconds : AsNumber {
  static QVariant cellOf(Time time) { return toSeconds(time); }
  static void read(Time &time, const QVariant &cell) { time = fromSeconds(cell.toDouble()); }
};

struct AsSpans : AsText {
  static QVariant cellOf(const SpanSet &spans) { return spans.empty() ? QVariant() : spansText(spans); }
  static void read(SpanSet &spans, const QVariant &cell) {
    spans = spansIn(cell.toString()).value_or(SpanSet());
  }
};

struct AsList : AsText {
  static QVariant cellOf(const QVariantList &list) {
    return list.isEmpty() ? QVariant() : StoredValue(list).cell();
  }
  static void read(QVariantList &list, const QVariant &cell) { list = listIn(cell).toVariantList(); }

  static QVariant cellOf(const std::optional<SiteOnMap> &site) {
    return site ? cellOf(QVariantList{site->anchor.x, site->anchor.y, site->rotation}) : QVariant();
  }
  static void read(std::optional<SiteOnMap> &site, const QVariant &cell) {
    if (const QJsonArray numbers = listIn(cell); numbers.size() >= 2)
      site = {.anchor = {numbers[0].toDouble(), numbers[1].toDouble()}, .rotation = numbers.at(2).toDouble()};
  }

  static QVariant cellOf(const std::optional<Box> &box) {
    return box ? cellOf(std::vector{box->left, box->bottom, box->width, box->height}) : QVariant();
  }
  static void read(std::optional<Box> &box, const QVariant &cell) {
    if (const QJsonArray numbers = listIn(cell); numbers.size() == 4)
      box = {.left = numbers[0].toDouble(),
             .bottom = numbers[1].toDouble(),
             .width = numbers[2].toDouble(),
             .height = numbers[3].toDouble()};
  }

  static QVariant cellOf(const std::vector<double> &numbers) {
    return listCell(numbers, [](double number) { return QString::number(number, 'g', 5); });
  }
  static void read(std::vector<double> &numbers, const QVariant &cell) {
    for (const auto &number : listIn(cell))
      numbers.push_back(number.toDouble());
  }

  static QVariant cellOf(const std::vector<Time> &times) {
    QVariantList seconds;
    std::ranges::transform(times, std::back_inserter(seconds), toSeconds);
    return StoredValue(seconds).cell();
  }
  static void read(std::vector<Time> &times, const QVariant &cell) {
    for (const auto &seconds : listIn(cell))
      times.push_back(fromSeconds(seconds.toDouble()));
  }

  static QVariant cellOf(const std::vector<Point> &path) {
    return listCell(path, [](Point point) { return tupleText({point.x, point.y}, 10); });
  }
  static void read(std::vector<Point> &path, const QVariant &cell) {
    for (const auto &point : listIn(cell))
      path.push_back({point.toArray().at(0).toDouble(), point.toArray().at(1).toDouble()});
  }

  static QVariant cellOf(const std::optional<OffsetTrack> &offsets) {
    const auto textOf = [](const Fix &fix) {
      return tupleText({toSeconds(fix.time), fix.position.x, fix.position.y}, 1000);
    };
    return offsets ? listCell(offsets->fixes(), textOf) : QVariant();
  }
  static void read(std::optional<OffsetTrack> &offsets, const QVariant &cell) {
    std::vector<Fix> fixes;
    for (const auto &item : listIn(cell)) {
      const QJsonArray numbers = item.toArray();
      const Time time = fromSeconds(numbers.at(0).toDouble());
      if (fixes.empty() || time > fixes.back().time)
        fixes.push_back({.time = time, .position = {numbers.at(1).toDouble(), numbers.at(2).toDouble()}});
    }
    if (!fixes.empty())
      offsets.emplace(std::move(fixes));
  }

  static QVariant cellOf(const std::vector<TurnedBox> &outline) {
    return listCell(outline, [](const TurnedBox &box) {
      return tupleText({box.centre.x, box.centre.y, box.size.x, box.size.y,
                        -degrees(std::atan2(box.along.y, box.along.x))},
                       10);
    });
  }
  static void read(std::vector<TurnedBox> &outline, const QVariant &cell) {
    for (const auto &box : listIn(cell)) {
      const auto number = [numbers = box.toArray()](int index) { return numbers.at(index).toDouble(); };
      outline.push_back(
          {{number(0), number(1)}, {number(2), number(3)}, Rotation::ofDegrees(number(4)).apply({1, 0})});
    }
  }
};

/// Each item is `[from, to, skipped]`: between two clock times, counted from the epoch, the clock skips so
/// many seconds more. Reading it takes the clock's rate, whose column comes earlier.
struct AsSkips : AsText {
  static QVariant cellOf(const Clock &clock) {
    std::vector<QString> skips;
    const auto clockAt = [&](const Clock::Knot &knot) {
      return clock.rate * toSeconds(knot.time) + knot.skipped;
    };
    for (std::size_t i = 1; i < clock.knots.size(); ++i) {
      if (const double skipped = clock.knots[i].skipped - clock.knots[i - 1].skipped; skipped != 0)
        skips.push_back(tupleText({clockAt(clock.knots[i - 1]), clockAt(clock.knots[i]), skipped}, 1000));
    }
    return listCell(skips, std::identity());
  }
  static void read(Clock &clock, const QVariant &cell) {
    for (double skipped = 0; const auto &skip : listIn(cell)) {
      for (const int end : {0, 1}) {
        skipped += end * skip.toArray().at(2).toDouble();
        clock.knots.push_back(
            {fromSeconds((skip.toArray().at(end).toDouble() - skipped) / clock.rate), skipped});
      }
    }
  }
};

struct AsRate : AsNumber {
  static void read(double &rate, const QVariant &cell) { rate = cell.toDouble() > 0 ? cell.toDouble() : 1; }
};

/// Which layers have a column.
enum class In { All, Some, Showings };

/// The cells that are no members of a label or a look, as they follow from those.
struct DerivedCells {
  /// If a label has several looks, this has for each the time `from` which it holds and the cells in which
  /// they differ.
  QVariantList looks;
  QVariant startTime;
  QVariant endTime;
  int format = kFormatVersion;
};

/// This is the one list of our columns, in the order in which layers have them.
void forEachColumn(auto &label, auto &look, auto &derived, const auto &visit) {
  using namespace field;
  visit(kLabelId, label.id, AsId(), In::All);
  visit(kWeight, label.weight, AsNumber(), In::All);
  visit(kStart, label.span.start, AsSeconds(), In::All);
  visit(kEnd, label.span.end, AsSeconds(), In::All);
  visit(kText, look.text, AsText(), In::All);
  visit(kSourceLayer, look.source.layer, AsText(), In::All);
  visit(kSourceFeature, look.source.feature, AsOptional<QMetaType::LongLong>(), In::All);
  visit(kBoxLeft, look.box.left, AsNumber(), In::All);
  visit(kBoxBottom, look.box.bottom, AsNumber(), In::All);
  visit(kBoxWidth, look.box.width, AsNumber(), In::All);
  visit(kBoxHeight, look.box.height, AsNumber(), In::All);
  visit(kEpoch, label.clock.epoch, AsNumber(), In::All);
  visit(kRate, label.clock.rate, AsRate(), In::All);
  visit(kPinned, label.pinned, AsWhole(), In::All);
  visit(kCameraId, label.cameraId, AsText(), In::All);
  visit(kSourceKey, look.source.layerKey, AsText(), In::All);
  visit(kFont, look.font.family, AsText(), In::All);
  visit(kFontStyle, look.font.style, AsText(), In::All);
  visit(kColor, look.font.color, AsText(), In::All);
  visit(kHaloColor, look.font.haloColor, AsText(), In::All);
  visit(kAlign, look.font.alignment, AsText(), In::All);
  visit(kFontSize, look.font.pixels, AsNumber(), In::All);
  visit(kOpacity, look.font.opacity, AsNumber(), In::All);
  visit(kHalo, look.font.halo, AsNumber(), In::All);
  visit(kHaloOpacity, look.font.haloOpacity, AsNumber(), In::All);
  visit(kSpacing, look.font.letterSpacing, AsNumber(), In::All);
  visit(kLineHeight, look.font.lineHeight, AsNumber(), In::All);
  visit(kTrackId, look.source.track, AsTextOrNull(), In::Some);
  visit(kSourceId, look.source.layerId, AsTextOrNull(), In::All);
  visit(kRule, look.rule, AsWhole(), In::All);
  visit(kQuadrant, look.spot.quadrant, AsWhole(), In::All);
  visit(kOffsetX, look.spot.offset.x, AsNumber(), In::All);
  visit(kOffsetY, look.spot.offset.y, AsNumber(), In::All);
  visit(kPlace, label.place, AsWhole(), In::All);
  visit(kIdle, label.idle, AsSpans(), In::All);
  visit(kKey, look.key, AsTextOrNull(), In::All);
  visit(kAtStop, label.atStop, AsSpans(), In::Some);
  visit(kMustShow, label.mustShow, AsSpans(), In::Some);
  visit(kPointsAt, look.pointsAt, AsList(), In::Some);
  visit(kThinned, label.thinned, AsWhole(), In::Some);
  visit(kSkips, label.clock, AsSkips(), In::Some);
  visit(kAngle, look.angle, AsOptional<QMetaType::Double>(), In::Some);
  visit(kOutline, look.outline, AsList(), In::Some);
  visit(kPath, look.path, AsList(), In::Some);
  visit(kInDegrees, look.degreesPerUnit, AsList(), In::Some);
  visit(kStreet, label.street, AsWhole(), In::Some);
  visit(kLooks, derived.looks, AsList(), In::Some);
  visit(kChanges, look.changes, AsList(), In::Some);
  visit(kSite, look.site, AsList(), In::Some);
  visit(kCharacters, label.characters, AsWhole(), In::Some);
  visit(kSymbolBox, look.symbolBox, AsList(), In::Some);
  visit(kOffsets, label.offsets, AsList(), In::Some);
  visit(kFormat, derived.format, AsWhole(), In::Some);
  visit(kStartTime, derived.startTime, As<QMetaType::QDateTime>(), In::Showings);
  visit(kEndTime, derived.endTime, As<QMetaType::QDateTime>(), In::Showings);
  visit(kStartWhy, label.start.kind, AsText(), In::Showings);
  visit(kStartBy, label.start.by, AsTextOrNull(), In::Showings);
  visit(kEndWhy, label.end.kind, AsText(), In::Showings);
  visit(kEndBy, label.end.by, AsTextOrNull(), In::Showings);
  visit(kPresenceStart, label.presence.start, AsSeconds(), In::Showings);
  visit(kPresenceEnd, label.presence.end, AsSeconds(), In::Showings);
}

/// Calls `visit(name, type, layers)` for each of our columns.
void forEachColumnName(const auto &visit) {
  const PlannedLabel label;
  const LabelLook look;
  const DerivedCells derived;
  forEachColumn(label, look, derived,
                [&](const char *name, const auto &, auto as, In in) { visit(name, as.kType, in); });
}

QgsFields fieldsWhere(const auto &isWanted, QgsFields fields = {}) {
  forEachColumnName([&](const char *name, QMetaType::Type type, In in) {
    // Activities may be solved again as presences, and then have their columns already.
    if (isWanted(name, in) && fields.lookupField(name) < 0)
      fields.append(compat::field(name, type));
  });
  return fields;
}

/// Returns the position of each of our columns among the fields. It is -1 for a column that they lack, and
/// for one that is not among `only`, unless that is empty.
std::vector<int> positionsIn(const QgsFields &fields, const QStringList &only) {
  std::vector<int> positions;
  forEachColumnName([&](const char *name, QMetaType::Type, In) {
    positions.push_back(only.isEmpty() || only.contains(name) ? fields.lookupField(name) : -1);
  });
  return positions;
}

void readCells(const QgsFeature &row, const std::vector<int> &positions, PlannedLabel &label, LabelLook &look,
               DerivedCells &derived) {
  auto position = positions.begin();
  forEachColumn(label, look, derived, [&](const char *, auto &value, auto as, In) {
    if (const QVariant cell = row.attribute(*position++); !cell.isNull())
      as.read(value, cell);
  });
  look.row = row;
}

Track anchorIn(const QgsGeometry &geometry) {
  std::vector<Fix> fixes;
  for (auto vertex = geometry.vertices_begin(); vertex != geometry.vertices_end(); ++vertex) {
    const Time time = std::isfinite((*vertex).z()) ? fromSeconds((*vertex).z()) : 0;
    if (fixes.empty() || time > fixes.back().time)
      fixes.push_back({.time = time, .position = {(*vertex).x(), (*vertex).y()}});
  }
  // Where any label moves, one that stands still is stored as a line too.
  if (fixes.size() == 2 && fixes[0].position == fixes[1].position)
    fixes.pop_back();
  return fixes.empty() ? Track(Point{NAN, NAN}) : Track(std::move(fixes));
}

/// Several formats drop milliseconds, so the caller rounds outward. They hold only the years 1 to 9999.
QVariant clockCellOf(double wholeSeconds) {
  const bool canBeStored = wholeSeconds >= -62'135'500'000 && wholeSeconds < 253'402'200'000;
  return canBeStored ? utcOf(1000 * qint64(wholeSeconds)) : QVariant();
}

} // namespace

QgsFields presenceFields(const QStringList &optional) {
  return fieldsWhere([&](const char *name, In in) { return in == In::All || optional.contains(name); });
}

QgsFields showingFields(const QgsFields &ofPresences) {
  return fieldsWhere([](const char *name, In) { return name == QLatin1String(field::kPlace); },
                     fieldsWhere([](const char *, In in) { return in == In::Showings; }, ofPresences));
}

bool isOurColumn(const QString &name) {
  static const QgsFields kListed = fieldsWhere([](const char *, In) { return true; });
  return kListed.lookupField(name) >= 0 || field::holdsIdsOfStyle(name) || ValueColumns::isOneOfThem(name);
}

LabelRowWriter::LabelRowWriter(const QgsFields &fields, const QgsFields &styleFields)
    : mFields(fields), mAllColumns(positionsIn(fields, {})),
      mShowingColumns(positionsIn(fields, showingFields({}).names() << field::kStart << field::kEnd)) {
  for (const QgsField &field : styleFields)
    mStyleColumns.push_back(fields.indexOf(field.name()));
}

QgsAttributes LabelRowWriter::cellsOf(const PlannedLabel &label, const LabelLook &look) const {
  QgsAttributes cells = look.row ? look.row->attributes() : QgsAttributes();
  cells.resize(mFields.count());
  for (int value = 0; value < look.styleValues.size(); ++value)
    cells[mStyleColumns[value]] = look.styleValues[value];
  DerivedCells derived;
  if (!label.presence.empty()) {
    derived.startTime = clockCellOf(std::floor(label.clock.secondsAt(double(label.span.start))));
    derived.endTime = clockCellOf(std::ceil(label.clock.secondsAt(double(label.span.end))));
  }
  // The cells of a row that was read pass through, also those of a table from elsewhere.
  auto position = look.row ? mShowingColumns.begin() : mAllColumns.begin();
  forEachColumn(label, look, std::as_const(derived), [&](const char *, const auto &value, auto as, In) {
    if (const int column = *position++; column >= 0)
      cells[column] = as.cellOf(value);
  });
  return cells;
}

QgsAttributes LabelRowWriter::cellsOf(const PlannedLabel &label, QSet<QString> *varying) const {
  if (label.looks.size() == 1)
    return cellsOf(label, label.firstLook());
  std::vector<LookCells> looks;
  looks.reserve(label.looks.size());
  for (const LabelLook &look : label.looks)
    looks.push_back({.from = look.from, .cells = cellsOf(label, look)});
  // The row has the cells of the first look, but for a box that holds them all.
  QgsFeature row(mFields);
  row.setAttributes(looks.front().cells);
  const Box box = label.box();
  row.setAttribute(field::kBoxLeft, box.left);
  row.setAttribute(field::kBoxBottom, box.bottom);
  row.setAttribute(field::kBoxWidth, box.width);
  row.setAttribute(field::kBoxHeight, box.height);
  row.setAttribute(field::kLooks, AsList::cellOf(differencesOf(looks, mFields, varying)));
  return row.attributes();
}

LabelRowReader::LabelRowReader(const QgsFields &fields, const QStringList &only)
    : mColumns(positionsIn(fields, only)),
      mLooksIdColumn(only.isEmpty() ? fields.lookupField(field::kLooksId) : -1),
      mOffsetsIdColumn(only.isEmpty() ? fields.lookupField(field::kOffsetsId) : -1) {}

void checkLooksAreThere(const QVariant &looksId, bool hasLooks) {
  if (!hasLooks && !isBlank(looksId))
    fail(Text::tr(
        "These labels keep their looks in their style, which is lost or is that of another plan. Load the "
        ".qml file that was written with them, or plan again into a GeoPackage."));
}

PlannedLabel LabelRowReader::read(const QgsFeature &row) const {
  PlannedLabel label;
  DerivedCells derived;
  readCells(row, mColumns, label, label.looks.emplace_back(), derived);
  if (derived.format > kFormatVersion)
    fail(Text::tr("These labels are in format %1, from a later version of Temporal Labeling. Upgrade the "
                  "plugin, or "
                  "plan them again.")
             .arg(derived.format));
  checkLooksAreThere(row.attribute(mLooksIdColumn), !derived.looks.isEmpty());
  checkLooksAreThere(row.attribute(mOffsetsIdColumn), label.offsets.has_value());
  label.looks.front().from = label.span.start;
  label.anchor = anchorIn(row.geometry());
  if (derived.looks.isEmpty())
    return label;
  label.looks.clear();
  for (const auto &[from, cells] : lookCellsOf(row, derived.looks, label.span)) {
    QgsFeature alone = row;
    alone.setAttributes(cells);
    PlannedLabel sameForAll;
    readCells(alone, mColumns, sameForAll, label.looks.emplace_back(), derived);
    label.looks.back().from = from;
  }
  return label;
}

PlannedLabels readPlannedLabels(const QgsFeatureList &rows, const QStringList &only) {
  const LabelRowReader reader(rows.value(0).fields(), only);
  PlannedLabels labels;
  labels.reserve(rows.size());
  for (const QgsFeature &row : rows)
    labels.push_back(reader.read(row));
  return labels;
}

QgsGeometry geometryOf(const Track &anchor, std::optional<Span> trackSpan) {
  if (!trackSpan)
    return QgsGeometry::fromPointXY({anchor.at(0).x, anchor.at(0).y});
  QgsPointSequence points;
  for (const Fix &fix : anchor.during(*trackSpan))
    points << QgsPoint(fix.position.x, fix.position.y, toSeconds(fix.time));
  return QgsGeometry(std::make_unique<QgsLineString>(points));
}

} // namespace tl
