#pragma once

#include "processing/video/frame_renderer.h"
#include "processing/video/scale_fades.h"

namespace tl {

/// Goes through the frames of a film in order, and knows without drawing which of them show something new.
class ShotList {
public:
  /// On the thread that owns the layers. The renderer must outlive this, but may be at work meanwhile.
  ShotList(const Backdrop &backdrop, const FrameRenderer &renderer, const FrameOptions &options,
           const TravellerStyle &traveller);

  /// Nothing if the picture is that of the last call.
  std::optional<Shot> next(const MapCamera &camera, Time time, double length,
                           std::shared_ptr<const Page> page);
  void restart() { mLast.reset(); }

private:
  /// All that a part of the picture depends on.
  struct State {
    std::vector<double> numbers;
    QVariantList variables;

    bool operator==(const State &) const = default;
  };

  const LabelSprites &mLabels;
  ScaleFades mFades;
  double mFade;
  bool mShowsGround;
  bool mShowsTraveller;
  bool mGroundFollowsLabels;
  QSet<QString> mGroundVariables;
  QSet<QString> mTopVariables;
  std::optional<Shot> mLast;
  State mGround;
  State mTop;
  qint64 mGrounds = 0;
};

} // namespace tl
