#pragma once

#include "tests/support/qgis_session.h"

#include <QDir>

namespace tl::test {

constexpr std::array kReleases{1, 2, 3};

/// A copy of what a release stored, since opening a GeoPackage can change it.
inline QDir copyOfRelease(int version) {
  const QDir stored(TL_SOURCE "/tests/releases/" + QString::number(version));
  QDir copy(scratchPath("release-" + QString::number(version)));
  copy.mkpath(".");
  for (const QString &name : stored.entryList(QDir::Files))
    QFile::copy(stored.filePath(name), copy.filePath(name));
  return copy;
}

} // namespace tl::test
