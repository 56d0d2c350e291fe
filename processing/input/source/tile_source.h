#pragma once

#include "processing/input/source/tile_things.h"
#include "processing/input/source/vector_source.h"
#include "processing/input/tiles/tile_reader.h"

#include <qgsvectortilebasiclabeling.h>

namespace tl {

/// Holds the features that one label rule of a basemap names in a film.
struct TileRuleFeatures {
  std::unique_ptr<QgsVectorLayer> layer; ///< It has the rule's fields, labeling and icon, and no features.
  VectorSource::Listing listing;
  /// This weighs the rule against the basemap's other rules, on top of their priorities.
  double weight = 1;
};

/// Returns a key that is the same for all layers of the same tiles, however their sources are written. The
/// labels of a published style have it, since no project holds the very layers that a run makes of one.
QString tilesKeyOf(const QgsVectorTileLayer &layer);

/// This is a snapshot of a vector-tile layer, from which a background thread gets features as a vector layer
/// has them.
class TileSource {
public:
  /// Call this on the thread that owns the layer. The features have the fields that their rules use, and the
  /// further ones. With `withIcons`, the layer of a rule has the icon of its points as its symbol.
  TileSource(QgsVectorTileLayer &layer, const Run &run, const QStringList &furtherFields = {},
             bool withIcons = false);

  const QString &name() const { return mOrigin.name; }
  const QString &key() const { return mOrigin.key; }
  const QString &id() const { return mOrigin.id; }
  /// Reads the tiles that the film sees, and returns the features of each rule. Rules that name nothing in
  /// this film are left out.
  std::vector<TileRuleFeatures> read(const MapCamera &camera, const KeyframeTree &tree, const Run &run,
                                     const Control &control);

private:
  struct Rule {
    QgsVectorTileBasicLabelingStyle style;
    QgsPalLayerSettings settings;
    QgsFields fields;
    std::shared_ptr<const QgsSymbol> icon; ///< This may be null.
    double weight = 1;
  };
  class Spotter;

  static std::vector<Rule> rulesOf(const QgsVectorTileLayer &layer, const QStringList &furtherFields,
                                   bool withIcons, const Run &run);
  TileFields wantedFields() const;
  TileRuleFeatures blankFor(const Rule &rule, const ZoomSteps &steps) const;

  VectorSource::Listing mOrigin;
  ScaleRange mScaleRange;
  std::vector<Rule> mRules;
  TileReader mReader;
};

} // namespace tl
