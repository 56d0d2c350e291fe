#pragma once

#include "processing/video/frame_renderer.h"
#include "processing/video/scale_fades.h"

namespace tl {

/// Returns the pixel sizes for a fifth of a second before and after a time, as multiples of its own. They
/// never reach into a hold, so that a hold is one picture.
std::vector<double> zoomsAround(Time time, const Camera &camera);

/// This class goes through the frames of a film in order, and knows without drawing which of them show
/// something new.
class FrameDescriber {
public:
  /// The constructor must run on the thread that owns the layers. The renderer must outlive this object, but
  /// may be at work meanwhile.
  FrameDescriber(const Backdrop &backdrop, const FrameRenderer &renderer, const FrameOptions &options,
                 const TravellerStyle &traveller);

  /// Describes the next frame, or returns nothing if its picture is that of the last call.
  std::optional<FrameDescription> next(const MapCamera &camera, Time time, double length,
                                       std::shared_ptr<const Page> page);
  void restart() { mLast.reset(); }

private:
  /// A state holds all that a part of the picture depends on.
  struct State {
    std::vector<double> numbers;
    QVariantList variables;
    std::vector<FilmRows::Drawn> rows = {};

    bool operator==(const State &) const = default;
  };

  const LabelSprites &mLabels;
  ScaleFades mFades;
  std::vector<std::shared_ptr<const FilmRows>> mFilmRows;
  double mFade;
  bool mShowsGround;
  bool mShowsTraveller;
  bool mGroundFollowsLabels;
  QSet<QString> mGroundVariables;
  QSet<QString> mTopVariables;
  std::optional<FrameDescription> mLast;
  State mGround;
  State mTop;
  qint64 mGrounds = 0;
};

} // namespace tl
