#pragma once

#include "core/run/control.h"
#include "processing/input/overlay/decorations.h"
#include "processing/input/web/server_watch.h"
#include "processing/input/web/symbol_downloads.h"
#include "processing/video/backdrop_copy.h"
#include "processing/video/label_sprites.h"
#include "processing/video/moving/moving_symbols.h"
#include "processing/video/traveller_symbols.h"

#include <qgsvectorlayer.h>

#include <QImage>
#include <QThread>

namespace tl {

/// This says what the frames show. The values are in the order of the parameter CONTENT.
enum class Content { Everything, Labels, AllButLabels };

struct FrameOptions {
  /// One planned pixel is this many pixels of the image wide.
  double resolution = 1;
  /// A label or a layer fades in and out over this many seconds.
  double fade = 0;
  bool marker = false;
  bool trail = false;
  QColor background = Qt::white;
  QSize margin;
  QgsCoordinateTransformContext transforms;
  QgsExpressionContext expressions;
  Content content = Content::Everything;
  /// This draws the marker and the trail.
  const TravellerSymbols *traveller = nullptr;
};

/// This holds what the frames of a film wait for on the web.
struct Downloads {
  explicit Downloads(const std::vector<ServerWatch::Watched> &background) : servers(background) {}

  ServerWatch servers;
  SymbolDownloads symbols;
};

/// This class renders frames from copies of the layers, so that each thread can have its own and the project
/// is not touched.
class FrameRenderer {
public:
  /// The constructor must run on the thread that owns the layers. The copies then belong to no thread.
  FrameRenderer(const QgsVectorLayer &activities, std::shared_ptr<const PlannedLabels> showings,
                BackdropCopy background, const MovingLayers &moving, Decorations decorations,
                Downloads &downloads);

  /// Call these on the thread that renders, one before its first frame and the other after its last.
  void takeLayers() const { moveLayersTo(QThread::currentThread()); }
  void releaseLayers() const { moveLayersTo(nullptr); }

  /// Draws a frame, and draws it again until nothing from the web is missing. It fails if a server does.
  QImage render(const MapCamera &camera, const FrameOptions &options, const FrameDescription &description,
                const Control &control);
  void shareLabelsWith(const FrameRenderer &other) { mSprites->shareWith(*other.mSprites); }
  const LabelSprites &labels() const { return *mSprites; }
  /// Returns whether the background layers make way for the labels.
  bool groundFollowsLabels() const { return mMasks || mBackground.hasLabels(); }
  /// Returns the variables of a frame on which anything over the background layers depends.
  QSet<QString> timeVariables() const;
  /// Returns a warning for each thing that is wrong with the frames so far, keyed by what it is about.
  const QMap<QString, QString> &problems() const { return mProblems; }

private:
  void moveLayersTo(QThread *thread) const;
  QImage draw(const MapCamera &camera, const FrameOptions &options, const FrameDescription &description,
              const Control &control);
  QImage groundOf(const FrameDescription &description, QgsMapSettings view, const FrameOptions &options,
                  const std::vector<Cover> &covers, const Control &control);
  /// Renders a view as the camera sees it, which may be tilted.
  QImage renderView(const QgsMapSettings &view, const Control &control);
  QImage renderMap(const QgsMapSettings &settings, const Control &control);
  void noteCoveredLabels(const std::vector<Cover> &covers, const QgsMapSettings &view,
                         const LabelSprites::Moment &moment);

  std::unique_ptr<QgsVectorLayer> mActivities;
  BackdropCopy mBackground;
  MovingSymbols mMoving;
  std::unique_ptr<LabelSprites> mSprites;
  /// This is null unless the labels have masks.
  std::unique_ptr<QgsVectorLayer> mMasks;
  Decorations mDecorations;
  Downloads *mDownloads;
  /// These are the errors of the last drawing.
  QgsMapRendererJob::Errors mErrors;
  QMap<QString, QString> mProblems;
  /// This is a picture of the background that the next frames may share, with its `FrameDescription::ground`.
  std::pair<qint64, QImage> mGround;
  bool mMasksAreReady = false;
};

} // namespace tl
