#include "processing/film/edits/label_index.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace tl {
namespace {

/// A name that lies nearer to its line is on it.
constexpr double kPixelsOffLine = 3;

class FactsReader {
public:
  explicit FactsReader(const QgsFields &fields) {
    for (const char *name : {field::kKey, field::kText, field::kSourceLayer, field::kSourceFeature,
                             field::kTrackId, field::kLabelId, field::kLooks})
      mColumns.push_back(fields.lookupField(name));
  }

  void addTo(std::vector<LabelFacts> &known, const QgsFeature &row) const {
    const auto cell = [&](int index) {
      const QVariant value = row.attribute(mColumns[index]);
      return value.isNull() ? QString() : isText(value) ? value.toString() : idOf(value);
    };
    const auto add = [&](const LabelFacts &facts) {
      if (std::ranges::count(known, facts) == 0)
        known.push_back(facts);
    };
    const LabelFacts first{cell(0), cell(1), cell(2), cell(3), cell(4), cell(5)};
    add(first);
    if (const QString looks = cell(6); looks.contains("\"text\"")) {
      for (const auto &item : QJsonDocument::fromJson(looks.toUtf8()).array()) {
        const QJsonObject look = item.toObject();
        add({look[field::kKey].toString(first.key), look[field::kText].toString(), first.layer, first.feature,
             first.track, first.id});
      }
    }
  }

private:
  std::vector<int> mColumns;
};

} // namespace

Stand Stand::of(const PlannedLabel &label, Time time) {
  const Point anchor = label.anchor.at(time);
  if (label.outline.empty()) {
    const Point centre = label.box.centre();
    return {anchor,
            centre,
            {2 * centre.x / std::max(1.0, label.box.width), 2 * centre.y / std::max(1.0, label.box.height)}};
  }
  const TurnedBox &middle =
      *std::ranges::min_element(label.outline, {}, [](const TurnedBox &box) { return box.centre.length(); });
  const double across = dot(middle.centre, middle.across());
  // The step along the text tells the two ways of reading apart.
  return {anchor,
          middle.across() * across + middle.along,
          {0, std::abs(across) < kPixelsOffLine ? 0 : std::copysign(1.0, across)},
          true};
}

std::vector<LabelFacts> factsIn(const QgsFeature &row) {
  std::vector<LabelFacts> facts;
  FactsReader(row.fields()).addTo(facts, row);
  return facts;
}

LabelIndex::LabelIndex(const InstanceTable &table, const QgsCoordinateTransformContext &transforms)
    : mTable(table), mFromDegrees(wgs84(), table.crs, transforms),
      mReader(table.fields, {field::kKey, field::kText, field::kBoxLeft, field::kBoxBottom, field::kBoxWidth,
                             field::kBoxHeight, field::kOutline, field::kAtStop, field::kSite}),
      mFacts(table.instance.labelCount()) {
  const FactsReader reader(table.fields);
  for (int p = 0; p < table.instance.size(); ++p)
    reader.addTo(mFacts[table.instance.presences()[p].label], table.rows[p]);
}

QString LabelIndex::nameOf(int label) const {
  const LabelFacts &facts = mFacts[label].front();
  const int street = instance().presences()[instance().presencesOf(label).front()].street;
  return !facts.key.isEmpty()       ? facts.key
         : street >= 0              ? QStringLiteral("street %1").arg(street)
         : !facts.feature.isEmpty() ? facts.layer + ' ' + facts.feature
                                    : facts.id;
}

std::vector<std::vector<int>> LabelIndex::namesIn(const EditRow &row) const {
  std::vector<std::vector<int>> names;
  std::map<QString, std::size_t> indices;
  for (int label = 0; label < int(mFacts.size()); ++label) {
    if (std::ranges::none_of(mFacts[label], [&](const LabelFacts &facts) { return row.matches(facts); }))
      continue;
    const std::size_t index = indices.emplace(nameOf(label), names.size()).first->second;
    names.resize(std::max(names.size(), index + 1));
    names[index].push_back(label);
  }
  return names;
}

} // namespace tl
