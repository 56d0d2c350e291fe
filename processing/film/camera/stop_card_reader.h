#pragma once

#include "processing/animation/map_camera.h"
#include "processing/qgis/feature_expression.h"

#include <QSize>

namespace tl {

/// Returns the size of a picture in pixels. If its header cannot be read, this fails with the stop's title.
QSize sizeOfPicture(const QString &path, const QString &title);

/// Reads what the cards of a tour's stops show.
class StopCardReader {
public:
  /// The context has the stops' fields, and must outlive the reader. A relative path is looked for in
  /// `folders`.
  StopCardReader(const QString &caption, const QString &image, const QString &layer,
                 const QgsExpressionContext &context, QStringList folders);

  /// Returns the caption of the context's feature, or else the one that was typed in the panel.
  QString captionOr(const QString &typed, const QString &title);
  /// Returns the absolute path of its picture, or an empty text if it has none.
  QString picture(const QString &title);

private:
  FeatureExpression mCaption;
  FeatureExpression mImage;
  const QgsExpressionContext &mContext;
  QStringList mFolders;
};

/// Fails with the name of a stop whose picture can no longer be read, which QGIS would draw as a question
/// mark.
void checkPicturesOfCards(const MapCamera &camera);

} // namespace tl
