#include "processing/output/rows/plan_rows.h"

#include "processing/input/values/stored_value.h"
#include "processing/output/rows/packed_spans.h"

#include <qgslinestring.h>

#include <QJsonArray>
#include <QJsonDocument>

namespace tl {
namespace {

/// Without the space, GDAL would not write it into GeoJSON as a text. Null for no items.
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

struct AsTextOrNull : AsText {
  static QVariant cellOf(const QString &text) { return text.isEmpty() ? QVariant() : text; }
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

  static QVariant cellOf(const std::vector<TurnedBox> &fine) {
    constexpr std::size_t kMostBoxes = 7; // More would be cut in a Shapefile.
    std::vector<TurnedBox> ribbon = fine;
    for (int slack = 1; ribbon.size() > kMostBoxes; slack *= 2)
      ribbon = joined(fine, slack);
    return listCell(ribbon, [](const TurnedBox &box) {
      return tupleText({box.centre.x, box.centre.y, box.size.x, box.size.y,
                        -degrees(std::atan2(box.along.y, box.along.x))},
                       10);
    });
  }
  static void read(std::vector<TurnedBox> &ribbon, const QVariant &cell) {
    for (const auto &box : listIn(cell)) {
      const auto number = [numbers = box.toArray()](int index) { return numbers.at(index).toDouble(); };
      ribbon.push_back(
          {{number(0), number(1)}, {number(2), number(3)}, Rotation::ofDegrees(number(4)).apply({1, 0})});
    }
  }
};

/// The clock's rate must have been read before.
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

enum class In { All, Some, Showings };

/// In the order in which layers have them.
void forEachColumn(auto &label, const auto &visit) {
  using namespace field;
  visit(kLabelId, label.id, AsWhole(), In::All);
  visit(kWeight, label.weight, AsNumber(), In::All);
  visit(kStart, label.span.start, AsSeconds(), In::All);
  visit(kEnd, label.span.end, AsSeconds(), In::All);
  visit(kText, label.text, AsText(), In::All);
  visit(kSourceLayer, label.source.layer, AsText(), In::All);
  visit(kSourceFeature, label.source.feature, As<QMetaType::LongLong>(), In::All);
  visit(kBoxLeft, label.box.left, AsNumber(), In::All);
  visit(kBoxBottom, label.box.bottom, AsNumber(), In::All);
  visit(kBoxWidth, label.box.width, AsNumber(), In::All);
  visit(kBoxHeight, label.box.height, AsNumber(), In::All);
  visit(kEpoch, label.clock.epoch, AsNumber(), In::All);
  visit(kRate, label.clock.rate, AsRate(), In::All);
  visit(kPinned, label.pinned, AsWhole(), In::All);
  visit(kCameraId, label.cameraId, AsText(), In::All);
  visit(kSourceKey, label.source.key, AsText(), In::All);
  visit(kFont, label.look.family, AsText(), In::All);
  visit(kFontStyle, label.look.style, AsText(), In::All);
  visit(kColor, label.look.color, AsText(), In::All);
  visit(kHaloColor, label.look.haloColor, AsText(), In::All);
  visit(kAlign, label.look.alignment, AsText(), In::All);
  visit(kFontSize, label.look.pixels, AsNumber(), In::All);
  visit(kOpacity, label.look.opacity, AsNumber(), In::All);
  visit(kHalo, label.look.halo, AsNumber(), In::All);
  visit(kHaloOpacity, label.look.haloOpacity, AsNumber(), In::All);
  visit(kSpacing, label.look.letterSpacing, AsNumber(), In::All);
  visit(kLineHeight, label.look.lineHeight, AsNumber(), In::All);
  visit(kTrackId, label.source.track, AsTextOrNull(), In::Some);
  visit(kSourceId, label.source.id, AsTextOrNull(), In::All);
  visit(kRule, label.rule, AsWhole(), In::All);
  visit(kQuadrant, label.spot.quadrant, AsWhole(), In::All);
  visit(kOffsetX, label.spot.offset.x, AsNumber(), In::All);
  visit(kOffsetY, label.spot.offset.y, AsNumber(), In::All);
  visit(kPlace, label.place, AsWhole(), In::All);
  visit(kIdle, label.idle, AsSpans(), In::All);
  visit(kKey, label.key, AsTextOrNull(), In::All);
  visit(kAtStop, label.atStop, AsSpans(), In::Some);
  visit(kPointsAt, label.pointsAt, AsList(), In::Some);
  visit(kThinned, label.thinned, AsWhole(), In::Some);
  visit(kSkips, label.clock, AsSkips(), In::Some);
  visit(kAngle, label.angle, As<QMetaType::Double>(), In::Some);
  visit(kOutline, label.outline, AsList(), In::Some);
  visit(kPath, label.path, AsList(), In::Some);
  visit(kInDegrees, label.degreesPerUnit, AsList(), In::Some);
  visit(kStreet, label.street, AsWhole(), In::Some);
  visit(kLooks, label.looks, AsList(), In::Some);
  visit(kChanges, label.changes, AsList(), In::Some);
  visit(kSite, label.site, AsList(), In::Some);
  visit(kStartTime, label.clockTimes.first, As<QMetaType::QDateTime>(), In::Showings);
  visit(kEndTime, label.clockTimes.second, As<QMetaType::QDateTime>(), In::Showings);
  visit(kStartWhy, label.start.kind, AsText(), In::Showings);
  visit(kStartBy, label.start.by, AsTextOrNull(), In::Showings);
  visit(kEndWhy, label.end.kind, AsText(), In::Showings);
  visit(kEndBy, label.end.by, AsTextOrNull(), In::Showings);
  visit(kPresenceStart, label.presence.start, AsSeconds(), In::Showings);
  visit(kPresenceEnd, label.presence.end, AsSeconds(), In::Showings);
}

QgsFields fieldsWhere(const auto &isWanted, QgsFields fields = {}) {
  const PlannedLabel any;
  forEachColumn(any, [&](const char *name, const auto &, auto as, In in) {
    // Activities may be solved again as presences, and then have their columns already.
    if (isWanted(name, in) && fields.lookupField(name) < 0)
      fields.append(compat::field(name, as.kType));
  });
  return fields;
}

} // namespace

QgsFields PlanRows::presenceFields(const QStringList &optional) {
  return fieldsWhere([&](const char *name, In in) { return in == In::All || optional.contains(name); });
}

QgsFields PlanRows::showingFields(const QgsFields &ofPresences) {
  return fieldsWhere([](const char *name, In) { return name == QLatin1String(field::kPlace); },
                     fieldsWhere([](const char *, In in) { return in == In::Showings; }, ofPresences));
}

PlanRows::PlanRows(const QgsFields &fields, const QStringList &only) {
  const PlannedLabel any;
  forEachColumn(any, [&](const char *name, const auto &, auto, In) {
    mIndices.push_back(only.isEmpty() || only.contains(name) ? fields.lookupField(name) : -1);
  });
}

void PlanRows::write(const PlannedLabel &label, QgsAttributes &cells) const {
  auto next = mIndices.begin();
  forEachColumn(label, [&](const char *, const auto &value, auto as, In) {
    if (const int index = *next++; index >= 0)
      cells[index] = as.cellOf(value);
  });
}

PlannedLabel PlanRows::read(const QgsFeature &row) const {
  PlannedLabel label;
  auto next = mIndices.begin();
  forEachColumn(label, [&](const char *, auto &value, auto as, In) {
    if (const QVariant cell = row.attribute(*next++); !cell.isNull())
      as.read(value, cell);
  });
  std::vector<Fix> fixes;
  const QgsGeometry geometry = row.geometry();
  for (auto vertex = geometry.vertices_begin(); vertex != geometry.vertices_end(); ++vertex) {
    const Time time = std::isfinite((*vertex).z()) ? fromSeconds((*vertex).z()) : 0;
    if (fixes.empty() || time > fixes.back().time)
      fixes.push_back({time, {(*vertex).x(), (*vertex).y()}});
  }
  label.anchor = fixes.empty() ? Track(Point{NAN, NAN}) : Track(std::move(fixes));
  label.row = row;
  return label;
}

PlannedLabels readPlan(const QgsFeatureList &rows, const QStringList &only) {
  const PlanRows reader(rows.value(0).fields(), only);
  PlannedLabels labels;
  labels.reserve(rows.size());
  for (const QgsFeature &row : rows)
    labels.push_back(reader.read(row));
  return labels;
}

QgsGeometry geometryOf(const PlannedLabel &label, bool asLine) {
  if (!asLine)
    return QgsGeometry::fromPointXY({label.anchor.at(0).x, label.anchor.at(0).y});
  QgsPointSequence points;
  for (const Fix &fix : label.anchor.during(label.span))
    points << QgsPoint(fix.position.x, fix.position.y, toSeconds(fix.time));
  return QgsGeometry(std::make_unique<QgsLineString>(points));
}

QSize labelMargin(const PlannedLabels &labels) {
  Point reach;
  for (const PlannedLabel &label : labels)
    reach = {std::max({reach.x, -label.box.left, label.box.right()}),
             std::max({reach.y, -label.box.bottom, label.box.top()})};
  return {int(std::min(reach.x, 2000.0)) + 2, int(std::min(reach.y, 2000.0)) + 2};
}

} // namespace tl
