#pragma once

#include "processing/animation/perspective.h"
#include "processing/input/overlay/cover.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/labels/typesetting/ink.h"
#include "processing/output/rows/label_rows.h"
#include "processing/video/floating_leaders.h"
#include "processing/video/shown_look.h"
#include "processing/video/symbol_sprites.h"

#include <QPainter>

#include <map>
#include <mutex>

namespace tl {

/// A fade begins at this opacity, so that an active label is never invisible.
constexpr double kFaintest = 0.1;

/// This class draws an activity layer's labels from small images, called sprites. QGIS would take about a
/// millisecond for a label with a halo, in every frame. Here QGIS draws each label once with the layer's own
/// labeling, and again only when that could give another picture.
class LabelSprites {
public:
  /// The constructor must run on the thread that owns the layer. `showings` are the rows of that layer.
  LabelSprites(const QgsVectorLayer &activities, std::shared_ptr<const PlannedLabels> showings);

  struct Moment {
    Time time = 0;
    /// The frame lasts this many milliseconds.
    double length = kUsualFrame;
    /// A label fades in and out over this many seconds.
    double fade = 0;
    /// One planned pixel is this many of the painter's pixels wide.
    double zoom = 1;
  };
  /// Paints the labels of a moment, over the symbols that come with them. `map` is what the painter shows,
  /// which need not be the camera's view.
  void paint(QPainter &painter, const QgsMapSettings &map, const MapCamera &camera, const Moment &moment);
  void forgetImages() {
    mSprites.clear();
    mSymbols->forgetImages();
  }
  /// Lets this object and the other use each other's images, on any threads. They must paint the same film.
  void shareWith(const LabelSprites &other) { mShelf = other.mShelf; }
  /// Images are shared only between frames with one mark, which changes when a symbol comes from the web.
  void setMark(qint64 mark) { mMark = mark; }
  /// Two moments have the same labels if their states, their views and the values of `timeVariables` are
  /// equal. Both functions may be called while another thread paints.
  std::vector<double> stateAt(const Moment &moment, Span period) const;
  const QSet<QString> &timeVariables() const { return mTimeVariables; }
  /// Returns whether a rule, or a label that was drawn, mixes with what lies under it.
  bool hasBlendModes() const { return mHasBlended; }
  /// Returns the planned boxes of the labels that are shown and of their symbols, in the pixels of this map.
  /// If a `Perspective` is noted in the map, they are those on the screen.
  QList<QPolygonF> outlinesOn(const QgsMapSettings &map, const Moment &moment) const;
  /// Makes the labels that QGIS places on this map keep off the planned boxes and the covers.
  void keepOthersOff(QgsMapSettings &map, const Moment &moment, const std::vector<Cover> &covers = {}) const;

private:
  struct Drawn {
    Sprite callout;
    Sprite label;
    /// A floating name has no image of its callout, which is drawn to its text in each frame. Under tilt, so
    /// is a callout that points at a place of its own.
    std::optional<FloatingLeaders::Text> endOfLeader;
    /// QGIS anchors the label this many flat pixels from its row's anchor, and its callout points at a place
    /// that is `pointsAt` from there. In both, y is down.
    QPointF away;
    QPointF pointsAt;
    double zIndex = 0;
  };
  /// This holds the images of a showing's labels, and what they were drawn for.
  struct Cached {
    std::vector<Drawn> labels;
    std::vector<int> rules;
    bool isTiedToMap = false;
    /// If the images turn with the map, this is the rotation that the map had when they were drawn.
    std::optional<double> rotation;
    bool hasUprightShadow = false;
    /// A label that blends mixes with what lies under it, so no image can stand in for it.
    bool blends = false;
    QString state;
    qint64 mark = 0;
  };
  /// A slot keeps a showing's last images for as long as any thread uses them.
  struct Slot {
    std::mutex mutex;
    std::weak_ptr<const Cached> images;
  };
  struct Frame;
  struct Stamp;

  QString stateOf(const ShownLook &shown, const Cached &cached, Frame &frame);
  std::vector<TypesetLabel> typeset(const ShownLook &shown, Frame &frame);
  QPointF awayFrom(Point anchor, const TypesetLabel &label) const;
  Cached draw(const ShownLook &shown, Point anchor, Frame &frame);
  void renewSprites(const std::vector<std::size_t> &shown, Frame &frame);
  void paintCallouts(QPainter &painter, const std::vector<Stamp> &stamps, const QgsMapSettings &map,
                     const Frame &frame) const;
  void paintLabel(QPainter &painter, const Stamp &stamp, const QgsMapSettings &map, Frame &frame);
  void paintSymbols(QPainter &painter, const QgsMapSettings &map, const std::vector<std::size_t> &visible,
                    const Frame &frame);

  std::shared_ptr<const PlannedLabels> mShowings;
  std::vector<ShownLook> mLooks;
  LabeledLayer mLayer;
  /// The layer is visible between these scales, where 0 means no limit.
  std::pair<double, double> mScaleRange;
  ViewDependence mChoiceOfRule;
  std::vector<ViewDependence> mRules;
  QSet<QString> mTimeVariables;
  bool mNeedsTrueView = false;
  bool mHasBlended = false;

  QgsExpressionContext mWatching;
  std::unique_ptr<Typesetter> mTypesetter;
  /// The typesetter was made for this pixel size and rotation.
  std::pair<double, double> mTypesetFor;
  /// These are the images of the labels in the last frame, by their index in `mLooks`.
  std::map<std::size_t, std::shared_ptr<const Cached>> mSprites;
  /// The shelf is shared between threads, and has one slot for each look.
  std::shared_ptr<std::vector<Slot>> mShelf;
  std::unique_ptr<SymbolSprites> mSymbols;
  qint64 mMark = 0;
  /// A sprite has this many pixels for one of the frame, so that it can move by fractions of a pixel and stay
  /// sharp.
  int mFineness = 1;
  double mScale = 0;
};

} // namespace tl
