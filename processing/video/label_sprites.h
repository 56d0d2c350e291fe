#pragma once

#include "processing/input/overlay/cover.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/labels/typesetting/ink.h"
#include "processing/output/rows/label_rows.h"
#include "processing/video/shown_look.h"

#include <QPainter>

#include <map>
#include <mutex>

namespace tl {

/// The opacity at which a fade begins, so that an active label is never invisible.
constexpr double kFaintest = 0.1;

/// Draws an activity layer's labels from small images. QGIS takes about a millisecond for a label with a
/// halo, in every frame; here it draws each label with the layer's own labeling, and again only when that
/// could give another picture.
class LabelSprites {
public:
  /// On the thread that owns the layer, which has these showings.
  LabelSprites(const QgsVectorLayer &activities, std::shared_ptr<const PlannedLabels> showings);

  struct Moment {
    Time time = 0;
    double length = kUsualFrame; ///< Of the frame, in milliseconds.
    double fade = 0;             ///< Seconds.
    double zoom = 1;             ///< Painter pixels for one planned pixel.
  };
  /// `map` is what the painter shows, which need not be the camera's view.
  void paint(QPainter &painter, const QgsMapSettings &map, const MapCamera &camera, const Moment &moment);
  void forgetImages() { mSprites.clear(); }
  /// Lets the two take each other's images, on any threads. They must paint the same film.
  void shareWith(const LabelSprites &other) { mShelf = other.mShelf; }
  /// Images are shared only between frames with one mark, which changes when a symbol comes from the web.
  void setMark(qint64 mark) { mMark = mark; }
  /// Two moments with equal states have the same labels, if their views and these variables are equal too.
  /// Both may be asked while another thread paints.
  std::vector<double> stateAt(const Moment &moment, Span period) const;
  const QSet<QString> &timeVariables() const { return mTimeVariables; }
  /// Whether a rule, or a label that was drawn, mixes with what lies under it.
  bool hasBlendModes() const { return mHasBlended; }
  /// The planned boxes, in the pixels of this map.
  QList<QPolygonF> outlinesOn(const QgsMapSettings &map, const Moment &moment) const;
  /// Makes the labels that QGIS places on this map keep off the planned boxes and the covers.
  void keepOthersOff(QgsMapSettings &map, const Moment &moment, const std::vector<Cover> &covers = {}) const;

private:
  struct Drawn {
    Sprite callout;
    Sprite label;
    double zIndex = 0;
  };
  /// A showing's labels, and what they were drawn for.
  struct Cached {
    std::vector<Drawn> labels;
    std::vector<int> rules;
    bool isTiedToMap = false;
    /// Of the map, when it was drawn; given if its images turn with the map from there.
    std::optional<double> rotation;
    bool hasUprightShadow = false;
    bool blends = false; ///< It mixes with what lies under it, so no image can stand in for it.
    QString state;
    qint64 mark = 0;
  };
  /// Where a showing's last images lie, for as long as any thread uses them.
  struct Slot {
    std::mutex mutex;
    std::weak_ptr<const Cached> images;
  };
  struct Frame;

  QString stateOf(const ShownLook &shown, const Cached &cached, Frame &frame);
  std::vector<TypesetLabel> typeset(const ShownLook &shown, Frame &frame);
  QPointF awayFrom(Point anchor, const TypesetLabel &label) const;
  Cached draw(const ShownLook &shown, Point anchor, Frame &frame);
  void renewSprites(const std::vector<std::size_t> &shown, Frame &frame);

  std::shared_ptr<const PlannedLabels> mShowings;
  std::vector<ShownLook> mLooks;
  LabeledLayer mLayer;
  std::pair<double, double> mScaleRange; ///< Of the layer; 0 is no limit.
  ViewDependence mChoiceOfRule;
  std::vector<ViewDependence> mRules;
  QSet<QString> mTimeVariables;
  bool mNeedsTrueView = false;
  bool mHasBlended = false;

  QgsExpressionContext mWatching;
  std::unique_ptr<Typesetter> mTypesetter;
  std::pair<double, double> mTypesetFor;                         ///< The pixel size and the rotation.
  std::map<std::size_t, std::shared_ptr<const Cached>> mSprites; ///< Of the labels in the last frame.
  std::shared_ptr<std::vector<Slot>> mShelf;                     ///< There is one for each look.
  qint64 mMark = 0;
  /// A sprite's pixels for one of the frame, so that it glides by fractions of that and stays sharp.
  int mFineness = 1;
  double mScale = 0;
};

} // namespace tl
