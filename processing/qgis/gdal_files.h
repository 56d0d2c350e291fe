#pragma once

#include <QFileInfo>

#include <ogrsf_frmts.h>

/// These functions reach files through GDAL, so that its virtual files count too. QGIS is no use for a file
/// that is about to be moved: it keeps connections open after a layer is gone.
namespace tl {

/// Returns the path with another suffix.
inline QString sideFileOf(const QString &path, const QString &suffix) {
  return path.chopped(QFileInfo(path).suffix().size()) + suffix;
}

inline bool fileExists(const QString &path) {
  VSIStatBufL status;
  return VSIStatL(qUtf8Printable(path), &status) == 0;
}

/// Returns null if the file cannot be opened, and keeps GDAL's complaints out of the log.
inline GDALDatasetUniquePtr openWithGdal(const QString &path, unsigned flags = 0) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  return GDALDatasetUniquePtr(GDALDataset::Open(qUtf8Printable(path), flags));
}

/// Returns the whole file. The result is empty if the file cannot be read, or is too large for a QByteArray.
inline QByteArray readBytes(const QString &path) {
  GByte *data = nullptr;
  vsi_l_offset size = 0;
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const bool isRead = VSIIngestFile(nullptr, qUtf8Printable(path), &data, &size, 2'000'000'000) != 0;
  const std::unique_ptr<GByte, decltype(&VSIFree)> owned(data, VSIFree);
  return isRead ? QByteArray(reinterpret_cast<const char *>(data), int(size)) : QByteArray();
}

/// Returns whether all bytes were written.
inline bool writeBytes(const QString &path, const QByteArray &bytes) {
  VSILFILE *file = VSIFOpenL(qUtf8Printable(path), "wb");
  const bool written = file && VSIFWriteL(bytes.data(), 1, bytes.size(), file) == std::size_t(bytes.size());
  return file && VSIFCloseL(file) == 0 && written;
}

} // namespace tl
