#include "processing/qgis/whole_features.h"

#include "processing/qgis/messages.h"

#include <qgsapplication.h>
#include <qgsmessagelog.h>
#include <qgsvectorlayer.h>

#include <QRegularExpression>

#include <cpl_error.h>

namespace tl {

/// While this object lives, what GDAL and QGIS's providers complain of on this thread goes to a reader.
class WholeFeatures::Listening {
public:
  explicit Listening(WholeFeatures &reader) : mOuter(std::exchange(current(), &reader)) {
    [[maybe_unused]] static const auto kOnce = QObject::connect(
        QgsApplication::messageLog(),
        qOverload<const QString &, const QString &, Qgis::MessageLevel>(&QgsMessageLog::messageReceived),
        &Listening::hearQgis);
  }
  ~Listening() { current() = mOuter; }
  Listening(const Listening &) = delete;
  Listening &operator=(const Listening &) = delete;

private:
  static WholeFeatures *&current() {
    thread_local WholeFeatures *reader = nullptr;
    return reader;
  }

  static void hearQgis(const QString &message, const QString &, Qgis::MessageLevel level) {
    const bool isBad = level == Qgis::MessageLevel::Warning || level == Qgis::MessageLevel::Critical;
    // PostgreSQL's remarks are logged like its errors.
    if (current() && isBad && current()->mComplaint.isEmpty() &&
        !message.startsWith(QObject::tr("NOTICE: %1").arg(QString())))
      current()->mComplaint = message;
  }

  static void CPL_STDCALL hearGdal(CPLErr severity, CPLErrorNum number, const char *message) {
    if (severity < CE_Failure || current()->mIsDamaged)
      return;
    // One feature with a senseless geometry is skipped like any that has none. But a .shp file that is cut
    // off goes on to give nothing but such features, so it counts as damaged.
    static const QRegularExpression kCutFile("fread|fseek");
    current()->mComplaint = QString::fromUtf8(message);
    current()->mIsDamaged = number == CPLE_FileIO || current()->mComplaint.contains(kCutFile);
  }

  WholeFeatures *mOuter;
  CPLErrorHandlerPusher mGdal{&Listening::hearGdal};
};

WholeFeatures::WholeFeatures(QString layer, const std::function<QgsFeatureIterator()> &open)
    : mLayer(std::move(layer)) {
  const Listening listening(*this);
  mFeatures = open();
}

bool WholeFeatures::next(QgsFeature &feature) {
  const Listening listening(*this);
  const bool hasMore = mFeatures.nextFeature(feature);
  if (mIsDamaged || (!hasMore && !mComplaint.isEmpty()))
    failToRead(mLayer, mComplaint);
  mComplaint.clear();
  return hasMore;
}

QgsFeatureList wholeFeaturesOf(const QgsVectorLayer &layer) {
  QgsFeatureList all;
  WholeFeatures features(layer.name(), [&] { return layer.getFeatures(); });
  for (QgsFeature feature; features.next(feature);)
    all << feature;
  return all;
}

void failToRead(const QString &layer, const QString &reason) {
  fail(Text::tr("Layer “%1” cannot be read to its end (%2). Repair or copy its file again, or check the "
                "connection to its server.")
           .arg(layer, QgsDataSourceUri::removePassword(reason).simplified().left(400)));
}

} // namespace tl
