#include "processing/input/source/timed_source.h"

#include <qgsvectorlayer.h>

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace tl {
namespace {

constexpr auto kTimedSourcesMark = "temporal_labeling/times_of";
/// This custom property has a word for each source, which is empty for one without tracks.
constexpr auto kTracksMark = "temporal_labeling/tracks";

/// These are the keys of a stored source, besides the names of the `src_…` columns.
namespace timedKey {
constexpr auto kStart = "time_field", kEnd = "end_field", kTrackId = "track_id", kName = "name",
               kEventTime = "event_time_s", kReadingSpeed = "reading_speed",
               kSparesSuccessors = "spares_successors", kRows = "rows";
} // namespace timedKey

/// These are in the order of `TimedSource::Rows`.
const QStringList kKindsOfRows{"things", "fixes", "single", "only_fixes"};

} // namespace

bool TimedSource::fits(const QgsFields &fields) const {
  const TimeFields found = things.timeFields.forLayerWith(fields);
  return found.start == things.timeFields.start && found.end == things.timeFields.end;
}

QString TimedSource::lostFieldsText() const {
  QStringList given{things.timeFields.start, things.timeFields.end};
  given.removeAll({});
  return Text::tr(
             "Its labels took their times from “%1”, but it no longer has those fields. Put them back, or "
             "plan the labels again.")
      .arg(given.join(Text::tr("” and “")));
}

void storeTimedSources(const std::vector<TimedSource> &sources, QgsVectorLayer &labels) {
  QStringList tracks;
  for (const TimedSource &source : sources)
    tracks << source.tracks;
  if (tracks.count(QString()) == tracks.size())
    labels.removeCustomProperty(kTracksMark);
  else
    labels.setCustomProperty(kTracksMark, tracks.join(' '));
  QJsonArray list;
  for (const TimedSource &source : sources)
    list << QJsonObject{{field::kSourceLayer, source.name},
                        {field::kSourceKey, source.key},
                        {field::kSourceId, source.id},
                        {timedKey::kStart, source.things.timeFields.start},
                        {timedKey::kEnd, source.things.timeFields.end},
                        {timedKey::kTrackId, source.things.trackId},
                        {timedKey::kName, source.things.name},
                        {timedKey::kEventTime, toSeconds(source.things.eventTime)},
                        {timedKey::kReadingSpeed, source.things.readingSpeed},
                        {timedKey::kSparesSuccessors, source.things.sparesSuccessors},
                        {timedKey::kRows, kKindsOfRows[int(source.rows)]}};
  if (list.isEmpty())
    labels.removeCustomProperty(kTimedSourcesMark);
  else
    labels.setCustomProperty(kTimedSourcesMark,
                             QString::fromUtf8(QJsonDocument(list).toJson(QJsonDocument::Compact)));
}

std::vector<TimedSource> timedSourcesOf(const QgsVectorLayer &labels) {
  std::vector<TimedSource> sources;
  const QStringList tracks = labels.customProperty(kTracksMark).toString().split(' ');
  const QByteArray json = labels.customProperty(kTimedSourcesMark).toString().toUtf8();
  for (const QVariant &item : QJsonDocument::fromJson(json).toVariant().toList()) {
    const QVariantMap stored = item.toMap();
    const auto text = [&](const char *key) { return stored[key].toString(); };
    const int kind = std::max(0, int(kKindsOfRows.indexOf(text(timedKey::kRows))));
    sources.push_back(
        {.name = text(field::kSourceLayer),
         .key = text(field::kSourceKey),
         .id = text(field::kSourceId),
         .things = {.timeFields = {.start = text(timedKey::kStart), .end = text(timedKey::kEnd)},
                    .trackId = text(timedKey::kTrackId),
                    .name = text(timedKey::kName),
                    .eventTime = fromSeconds(stored[timedKey::kEventTime].toDouble()),
                    .readingSpeed = stored[timedKey::kReadingSpeed].toDouble(),
                    .sparesSuccessors = stored[timedKey::kSparesSuccessors].toBool()},
         .rows = TimedSource::Rows(kind),
         .tracks = tracks.value(int(sources.size()))});
  }
  return sources;
}

bool hasStoredTracks(const QgsVectorLayer &labels) {
  return labels.customProperty(kTracksMark).isValid();
}

} // namespace tl
