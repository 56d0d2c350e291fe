#include "processing/input/fleet/recorded_tracks.h"

namespace tl {
namespace {

/// Returns the text, with a count behind it if it is taken, and marks the result as taken.
QString firstFreeOf(const QString &text, QSet<QString> &taken) {
  QString free = text;
  for (int count = 2; taken.contains(free); ++count)
    free = QStringLiteral("%1 (%2)").arg(text, QString::number(count));
  taken << free;
  return free;
}

} // namespace

void nameTracks(std::vector<RecordedTracks> &fleet) {
  QHash<QString, int> bearersOfName;
  for (const RecordedTracks &source : fleet) {
    for (const RecordedTrack &track : source.tracks)
      ++bearersOfName[track.ownName];
  }
  QSet<QString> names;
  for (RecordedTracks &source : fleet) {
    QSet<QString> keys;
    for (RecordedTrack &track : source.tracks) {
      const QString number = QString::number(track.number);
      const bool isNamed = !track.ownName.isEmpty();
      QString name = track.ownName;
      if (!isNamed || bearersOfName[track.ownName] > 1)
        name =
            source.tracks.size() == 1 ? source.name : (isNamed ? track.ownName : source.name) + ' ' + number;
      track.name = firstFreeOf(name, names);
      track.key = firstFreeOf(isNamed ? track.ownName : number, keys);
    }
  }
}

} // namespace tl
