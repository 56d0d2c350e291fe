#pragma once

#include "core/run/control.h"
#include "processing/input/overlay/decorations.h"
#include "processing/input/web/server_watch.h"
#include "processing/input/web/symbol_downloads.h"
#include "processing/video/backdrop_copy.h"
#include "processing/video/label_sprites.h"
#include "processing/video/traveller_symbols.h"

#include <qgsvectorlayer.h>

#include <QImage>
#include <QThread>

namespace tl {

/// In the order of the parameter CONTENT.
enum class Content { Everything, Labels, AllButLabels };

struct FrameOptions {
  double resolution = 1; ///< Image pixels for one planned pixel.
  double fade = 0;       ///< Seconds.
  bool marker = false;
  bool trail = false;
  QColor background = Qt::white;
  QSize margin;
  QgsCoordinateTransformContext transforms;
  QgsExpressionContext expressions;
  Content content = Content::Everything;
  const TravellerSymbols *traveller = nullptr; ///< For the marker and the trail.
};

/// What the frames of a film wait for on the web.
struct Downloads {
  explicit Downloads(const QList<QgsMapLayer *> &background) : servers(background) {}

  ServerWatch servers;
  SymbolDownloads symbols;
};

/// Renders frames from copies of the layers, so that each thread can have its own and the project is not
/// touched.
class FrameRenderer {
public:
  /// On the thread that owns the layers. The copies then belong to no thread.
  FrameRenderer(const QgsVectorLayer &activities, std::shared_ptr<const PlannedLabels> showings,
                BackdropCopy background, Decorations decorations, Downloads &downloads);

  /// Call these on the thread that renders, before and after.
  void takeLayers() const { moveLayersTo(QThread::currentThread()); }
  void releaseLayers() const { moveLayersTo(nullptr); }

  /// It draws until nothing from the web is missing, and fails if a server does.
  QImage render(const MapCamera &camera, const FrameOptions &options, const Shot &shot,
                const Control &control);
  void shareLabelsWith(const FrameRenderer &other) { mSprites->shareWith(*other.mSprites); }
  const LabelSprites &labels() const { return *mSprites; }
  /// Whether the background layers make way for the labels.
  bool groundFollowsLabels() const { return mMasks || mBackground.hasLabels(); }
  /// Those of a frame on which what lies over the background layers depends.
  QSet<QString> timeVariables() const;
  /// What is wrong with the frames so far, by what it is about.
  const QMap<QString, QString> &problems() const { return mProblems; }

private:
  void moveLayersTo(QThread *thread) const;
  QImage draw(const MapCamera &camera, const FrameOptions &options, const Shot &shot, const Control &control);
  QImage groundOf(const Shot &shot, QgsMapSettings view, const FrameOptions &options,
                  const std::vector<Cover> &covers, const Control &control);
  QImage renderMap(const QgsMapSettings &settings, const Control &control);
  void noteCoveredLabels(const std::vector<Cover> &covers, const QgsMapSettings &view,
                         const LabelSprites::Moment &moment);

  std::unique_ptr<QgsVectorLayer> mActivities;
  BackdropCopy mBackground;
  std::unique_ptr<LabelSprites> mSprites;
  std::unique_ptr<QgsVectorLayer> mMasks; ///< Null unless the labels have masks.
  Decorations mDecorations;
  Downloads *mDownloads;
  QgsMapRendererJob::Errors mErrors; ///< Of the last drawing.
  QMap<QString, QString> mProblems;
  std::pair<qint64, QImage> mGround; ///< One that the next shots may share, with its number.
  bool mMasksAreReady = false;
};

} // namespace tl
