#pragma once

#include "processing/input/styles/view_dependence.h"
#include "processing/labels/style/symbol_rules.h"
#include "processing/labels/typesetting/ink.h"

#include <QPainter>

#include <map>

namespace tl {

/// This class draws the symbols that come with an activity layer's labels, from small images. QGIS draws each
/// with the layer's own renderer, and again only when that could give another picture.
class SymbolSprites {
public:
  /// The constructor must run on the thread that owns the layer.
  explicit SymbolSprites(const QgsVectorLayer &activities);

  bool isEmpty() const { return mMarkers.empty(); }
  /// Returns the variables of a frame, other than the view, on which the symbols depend.
  const QSet<QString> &timeVariables() const { return mTimeVariables; }
  void forgetImages() { mImages.clear(); }

  /// This is a label whose symbol is to be painted.
  struct Stamp {
    /// The number tells the look from all others of the film.
    std::size_t look = 0;
    const QgsFeature *row = nullptr;
    /// So many of the row's `changes` have happened.
    qint64 changes = 0;
    QPointF at;
    double opacity = 1;
  };
  struct Frame {
    /// This is the camera's own view, whatever the painter shows.
    const QgsMapSettings &settings;
    const QgsExpressionContextScope &variables;
    /// One planned pixel is this many of the painter's pixels wide, and `resolution` pixels of its device.
    double zoom = 1;
    double resolution = 1;
    /// An image has this many pixels for one of the device.
    int fineness = 1;
  };
  void paint(QPainter &painter, const std::vector<Stamp> &stamps, const Frame &frame);

private:
  struct Marker {
    QgsMarkerSymbol *symbol = nullptr;
    double layerOpacity = 1;
    bool turnsWithMap = false;
    ViewDependence dependence = {};
  };
  /// This is the image of a row's symbols, and what it was drawn for.
  struct Image {
    Sprite sprite;
    std::vector<Marker *> markers;
    QString state;
  };

  QString stateOf(const Stamp &stamp, const std::vector<Marker *> &markers, const Frame &frame);
  Image draw(const Stamp &stamp, const Frame &frame, QgsRenderContext &context);

  /// This holds copies of the renderer's groups of symbols.
  SymbolRule mRoot{nullptr};
  std::map<const QgsSymbol *, Marker> mMarkers;
  ViewDependence mChoiceOfRule;
  QSet<QString> mTimeVariables;
  double mReferenceScale;
  double mOpacity;
  /// Its last two scopes are for the frame's variables and for the row.
  QgsExpressionContext mExpressions;
  /// These are the images of the last frame, by the numbers of their looks.
  std::map<std::size_t, Image> mImages;
};

} // namespace tl
