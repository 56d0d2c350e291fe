#include "processing/input/fleet/open_fleets.h"

#include "processing/input/fleet/fleet_layer.h"
#include "processing/input/fleet/track_reader.h"
#include "processing/input/tables/point_table.h"

#include <qgsmaplayertemporalproperties.h>
#include <qgsvectorlayer.h>

namespace tl {
namespace {

bool hasFixes(const RecordedTrack &track) {
  return !track.fixes.empty();
}

class FleetOpener {
public:
  FleetOpener(const LayerReference &reference, const FleetOptions &options, const Run &run)
      : mReference(reference), mOptions(options), mRun(run),
        mReader(reference.parameter, options.trackId, run) {}

  std::vector<ChosenLayer> open() {
    QVariantList others;
    QStringList files;
    for (const QVariant &item : itemsOf(mReference.value)) {
      if (isWholeRecording(item))
        files << item.toString();
      else
        others << item;
    }
    files.removeDuplicates();
    const std::vector<ChosenLayer> opened = layersOf(others);
    std::vector<TrackReader::File> read;
    read.reserve(files.size());
    for (const QString &path : std::as_const(files))
      read.push_back(mReader.fileAt(path));
    bool othersHaveTimes =
        std::ranges::any_of(opened, [&](const ChosenLayer &each) { return hasOwnTimes(each); });
    for (int index = 0; index < files.size(); ++index)
      othersHaveTimes = othersHaveTimes || hasTimedWaypoints(files[index], read[index]);
    mMayMove = mOptions.isFollowed || (asksForTimes() && !othersHaveTimes);
    for (const ChosenLayer &layer : opened)
      addLayer(layer);
    for (int index = 0; index < files.size(); ++index)
      addFile(files[index], std::move(read[index]));
    addFleet();
    return std::move(mLayers);
  }

private:
  bool asksForTimes() const { return mOptions.isTimeline || !mOptions.trackId.isEmpty(); }

  /// Returns whether an item is the path of a file that may have tracks, and names none of its layers.
  bool isWholeRecording(const QVariant &item) const {
    const QString path = isText(item) ? item.toString() : QString();
    return (isDeviceFile(path) || (isGpxFile(path) && asksForTimes())) && QFileInfo(path).isFile();
  }

  std::vector<ChosenLayer> layersOf(const QVariantList &items) const {
    LayerReference some = mReference;
    some.value = items;
    return openFeatureLayers(some, MixedShapeUse::Label, mRun);
  }

  bool hasOwnTimes(const ChosenLayer &chosen) const {
    auto *layer = qobject_cast<QgsVectorLayer *>(chosen.layer);
    if (!layer)
      return false;
    const TimeFields fields = mOptions.timeFields.forLayerWith(layer->fields());
    return !fields.start.isEmpty() || !fields.end.isEmpty() || layer->temporalProperties()->isActive();
  }

  /// Returns whether TRACK_ID and the layer's times make moving points of it as it is.
  bool movesByItself(const ChosenLayer &chosen, const QgsVectorLayer &layer) const {
    return hasOwnTimes(chosen) && layer.geometryType() == compat::kPointGeometry &&
           canBeEvaluated(mOptions.trackId, layer.fields());
  }

  void addLayer(const ChosenLayer &chosen) {
    const auto *layer = qobject_cast<const QgsVectorLayer *>(chosen.layer);
    const bool keepsOwnTimes =
        layer && (mOptions.isFollowed ? movesByItself(chosen, *layer) : hasOwnTimes(chosen));
    const bool isRecording =
        layer && layer->crs().isValid() && asksForTimes() && !keepsOwnTimes && mReader.isRecording(*layer);
    if (isRecording && !mMayMove)
      sayWhyStill(layer->name());
    if (!isRecording || !mMayMove || !addTracks(mReader.tracksOf(chosen)))
      mLayers.push_back(chosen);
  }

  /// Returns whether the waypoints of a GPX file get their times from TIME_FIELD.
  bool hasTimedWaypoints(const QString &path, const TrackReader::File &file) const {
    return file.hasWaypoints && isGpxFile(path) &&
           std::ranges::any_of(layersOf({path + "|layername=waypoints"}),
                               [&](const ChosenLayer &each) { return hasOwnTimes(each); });
  }

  void addFile(const QString &path, TrackReader::File file) {
    // QGIS opens a GPX file as its waypoints, which may be the marks of a course. Those of a device are its
    // laps.
    const bool labelsWaypoints = file.hasWaypoints && isGpxFile(path);
    const QString name = file.tracks.name;
    if (labelsWaypoints && !mMayMove) {
      if (std::ranges::any_of(file.tracks.tracks, hasFixes))
        sayWhyStill(name);
    } else if (!labelsWaypoints && file.tracks.tracks.empty()) {
      mFlaws << Text::tr("%1: “%2” has no track, so nothing of it can move. For a planned route in it, put "
                         "“|layername=routes” after the path.")
                    .arg(mReference.parameter, QFileInfo(path).fileName());
    } else if (mReference.selectedOnly) {
      mFlaws << Text::tr("%1: SELECTED_ONLY leaves out “%2”, since a file has no selection.")
                    .arg(mReference.parameter, QFileInfo(path).fileName());
    } else {
      addTracks(std::move(file.tracks));
    }
    if (labelsWaypoints)
      std::ranges::copy(layersOf({mMayMove ? path + "|layername=waypoints" : path}),
                        std::back_inserter(mLayers));
  }

  void sayWhyStill(const QString &name) const {
    if (mOptions.isTimeline)
      mRun.info(Text::tr("The tracks of “%1” do not move, since other layers have the film's times. With "
                         "FOLLOW they do.")
                    .arg(name));
  }

  /// Returns whether any of the tracks has times, and so joins the fleet.
  bool addTracks(RecordedTracks recorded) {
    constexpr int kMostNamedFlaws = 10;
    int unnamed = 0;
    for (const RecordedTrack &track : recorded.tracks) {
      if (!hasFixes(track) && mFlaws.size() >= kMostNamedFlaws)
        ++unnamed;
      else if (!hasFixes(track))
        mFlaws << Text::tr("%1: the track %2 of “%3” is no moving point. %4")
                      .arg(mReference.parameter,
                           track.ownName.isEmpty() ? QString::number(track.number)
                                                   : "“" + track.ownName + "”",
                           recorded.name, track.flaw);
    }
    if (unnamed > 0)
      mFlaws << Text::tr("%1: %2 more tracks of “%3” are no moving points.")
                    .arg(mReference.parameter, QString::number(unnamed), recorded.name);
    std::erase_if(recorded.tracks, std::not_fn(hasFixes));
    if (recorded.tracks.empty())
      return false;
    mFleet.push_back(std::move(recorded));
    return true;
  }

  void addFleet() {
    constexpr int kMostNamedTracks = 8;
    if (!mFlaws.isEmpty() && mFleet.empty() && (mLayers.empty() || mOptions.isFollowed) && !hasOtherMovers())
      fail(mFlaws.front());
    for (const QString &flaw : std::as_const(mFlaws))
      mRun.warn(flaw);
    nameTracks(mFleet);
    QStringList names;
    for (const RecordedTracks &recorded : mFleet) {
      mLayers.push_back({.layer = fleetLayerOf(recorded, int(names.size()), mRun)});
      std::ranges::transform(recorded.tracks, std::back_inserter(names), &RecordedTrack::name);
    }
    if (!names.isEmpty())
      mRun.info(Text::tr("These recorded tracks are moving points: “%1”%2.")
                    .arg(names.mid(0, kMostNamedTracks).join("”, “"),
                         names.size() > kMostNamedTracks
                             ? Text::tr(" and %1 more").arg(names.size() - kMostNamedTracks)
                             : QString()));
  }

  bool hasOtherMovers() const {
    return std::ranges::any_of(mLayers, [&](const ChosenLayer &chosen) {
      const auto *layer = qobject_cast<const QgsVectorLayer *>(chosen.layer);
      return layer && movesByItself(chosen, *layer);
    });
  }

  const LayerReference &mReference;
  const FleetOptions &mOptions;
  const Run &mRun;
  TrackReader mReader;
  /// This says whether the recordings that could also be labeled as they are become moving points.
  bool mMayMove = false;
  std::vector<ChosenLayer> mLayers;
  std::vector<RecordedTracks> mFleet;
  /// Each of these says why a track or a file does not move.
  QStringList mFlaws;
};

} // namespace

std::vector<ChosenLayer> openLayersAndFleets(const LayerReference &reference, const FleetOptions &options,
                                             const Run &run) {
  return FleetOpener(reference, options, run).open();
}

} // namespace tl
