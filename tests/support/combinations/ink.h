#pragma once

#include "processing/labels/style/symbol_rules.h"
#include "tests/support/combinations/stored_rows.h"

#include <qgsvectorlayerlabeling.h>

#include <QImage>

/// Each label is drawn half transparent in a colour of its own. So a frame's pixels tell which labels were
/// drawn and where, and a pixel of any other colour is an overlap.
namespace tl::test::combinations {

class Palette {
public:
  /// For the labels that are shown at one of these times.
  Palette(const StoredRows &showings, const std::vector<Time> &times) {
    QMap<int, bool> isPinned;
    for (const StoredRow &row : showings) {
      if (std::ranges::any_of(times, [&](Time time) { return row.span.contains(time); }))
        isPinned[row.label] = row.isPinned;
    }
    // The colours lie on a curved surface, so that no mixture of two is a third. Pins alone are fully blue.
    constexpr double kGoldenAngle = 137.508;
    for (auto label = isPinned.begin(); label != isPinned.end(); ++label) {
      const auto index = double(mColors.size());
      const double depth = label.value() ? 0 : (index + 0.5) / double(isPinned.size());
      const Point ring =
          Rotation::ofDegrees(index * kGoldenAngle).apply({125 * std::sqrt(1 - depth * depth), 0});
      mColors[label.key()] =
          qRgb(128 + int(ring.x), 128 + int(ring.y), label.value() ? 255 : 128 - int(125 * depth));
    }
  }

  /// Recolours a Labels layer, as its user may. Any other label is grey, which is not in the palette.
  void applyTo(QgsVectorLayer &layer) const {
    using Property = QgsPalLayerSettings::Property;
    QString color = "CASE WHEN FALSE THEN NULL";
    for (auto entry = mColors.begin(); entry != mColors.end(); ++entry)
      color += QString(R"( WHEN "label_id" = %1 THEN '%2')").arg(entry.key()).arg(QColor(*entry).name());
    color += " ELSE '#808080' END";
    for (const QString &rule : layer.labeling() ? layer.labeling()->subProviders() : QStringList()) {
      auto settings = std::make_unique<QgsPalLayerSettings>(layer.labeling()->settings(rule));
      for (const Property part : {Property::Color, Property::BufferColor, Property::ShapeFillColor})
        settings->dataDefinedProperties().setProperty(int(part), QgsProperty::fromExpression(color));
      for (const Property part : {Property::FontOpacity, Property::BufferOpacity, Property::ShapeOpacity})
        settings->dataDefinedProperties().setProperty(int(part), QgsProperty::fromValue(50));
      // The plate of a stop's card is a callout, whose colour would mix with that of its own text.
      settings->setCallout(nullptr);
      layer.labeling()->setSettings(settings.release(), rule);
    }
    recolorSymbols(layer, color);
  }

  std::optional<int> labelOf(QRgb pixel) const {
    for (auto entry = mColors.begin(); entry != mColors.end(); ++entry) {
      if (std::abs(qRed(pixel) - qRed(*entry)) <= kRounding &&
          std::abs(qGreen(pixel) - qGreen(*entry)) <= kRounding &&
          std::abs(qBlue(pixel) - qBlue(*entry)) <= kRounding)
        return entry.key();
    }
    return std::nullopt;
  }

  static bool isOfPinsAlone(QRgb pixel) { return qBlue(pixel) >= 255 - kRounding; }

private:
  /// A symbol that comes with its label is a part of that label's ink, which no other may cover. The plain
  /// dots of moving points are not, and so are left out.
  static void recolorSymbols(QgsVectorLayer &layer, const QString &color) {
    constexpr auto kFillColor = QgsSymbolLayer::Property(3);
    constexpr auto kStrokeColor = QgsSymbolLayer::Property(4);
    auto *root = new SymbolRule(nullptr);
    for (const SymbolRule *group : symbolGroupsOf(layer.renderer()))
      root->appendChild(group->clone());
    for (SymbolRule *rule : root->descendants()) {
      QgsMarkerSymbol *marker = rule->symbol() ? markerIn(*rule->symbol()) : nullptr;
      if (!marker)
        continue;
      marker->setOpacity(0.5);
      for (const QgsSymbolLayer::Property part : {kFillColor, kStrokeColor})
        marker->symbolLayer(0)->setDataDefinedProperty(part, QgsProperty::fromExpression(color));
    }
    layer.setRenderer(new QgsRuleBasedRenderer(root));
  }

  /// By how much a channel of a half-transparent pixel may be off.
  static constexpr int kRounding = 8;

  QMap<int, QRgb> mColors;
};

/// What a frame shows, in its own pixels. Only blocks of 2 × 2 pixels count, since two labels that merely
/// touch share the smoothed pixels along their border.
struct Ink {
  Ink(const QImage &frame, const Palette &palette) {
    constexpr int kClear = -1;
    constexpr int kMixed = -2;
    constexpr int kLeastAlpha = 96;
    const QImage image = frame.convertToFormat(QImage::Format_ARGB32);
    std::vector<int> above(image.width(), kClear);
    for (int y = 0; y < image.height(); ++y) {
      const auto *pixels = reinterpret_cast<const QRgb *>(image.constScanLine(y));
      std::vector<int> line(image.width(), kClear);
      for (int x = 0; x < image.width(); ++x) {
        if (qAlpha(pixels[x]) < kLeastAlpha)
          continue;
        const int owner =
            palette.labelOf(pixels[x]).value_or(Palette::isOfPinsAlone(pixels[x]) ? kClear : kMixed);
        line[x] = owner;
        if (owner != kClear && x > 0 && line[x - 1] == owner && above[x - 1] == owner && above[x] == owner)
          (owner == kMixed ? overlaps : ofLabel[owner]) |= QRect(x - 1, y - 1, 2, 2);
      }
      above = std::move(line);
    }
  }

  QMap<int, QRect> ofLabel;
  QRect overlaps; ///< Null if there are none.
};

} // namespace tl::test::combinations
