#pragma once

#include "processing/run.h"

namespace tl {

/// The results of one run, all or nothing: unless `commit` is reached, every layer written is taken back.
class Outputs {
public:
  struct Layout {
    QgsFields fields;
    compat::WkbType geometryType = compat::WkbType::NoGeometry;
    QgsCoordinateReferenceSystem crs = QgsCoordinateReferenceSystem();
  };
  using AddRow = std::function<void(QVector<QVariant>, const QgsGeometry &)>;

  explicit Outputs(const Run &run) : mRun(run) {}
  ~Outputs();
  Outputs(const Outputs &) = delete;
  Outputs &operator=(const Outputs &) = delete;

  /// Does nothing for an optional output that was not asked for. The layer gets the style of its role.
  void writeLayer(const QString &name, Layout layout, const std::function<void(const AddRow &)> &fill);
  void set(const QString &name, const QVariant &value) { mResults[name] = value; }
  QVariantMap commit();

private:
  void storeStyle(const QString &destination) const;
  void takeBack(const QString &destination) const;

  const Run &mRun;
  QVariantMap mResults;
  QStringList mUncommitted;
};

} // namespace tl
