#pragma once

#include "processing/run/run.h"

namespace tl {

/// Collects what becomes of the layers of a style that cannot be drawn as they are written. Layers with the
/// same fate share one line of the log.
class StyleLosses {
public:
  /// Notes that a layer lacks what it is there for. The fate is a sentence that holds for several layers.
  void warn(const QString &layer, const QString &fate) { mGrave[fate] << layer; }
  /// Notes that a layer only looks different.
  void inform(const QString &layer, const QString &fate) { mSlight[fate] << layer; }

  void report(const QString &style, const Run &run) const {
    const auto lineOf = [&](const QString &fate, QStringList layers) {
      layers.removeDuplicates();
      return (layers.size() == 1 ? Text::tr("Style “%1”, layer “%2”: %3")
                                 : Text::tr("Style “%1”, layers “%2”: %3"))
          .arg(style, layers.join("”, “"), fate);
    };
    for (const auto &[fate, layers] : mGrave)
      run.warn(lineOf(fate, layers));
    for (const auto &[fate, layers] : mSlight)
      run.info(lineOf(fate, layers));
  }

private:
  std::map<QString, QStringList> mGrave;
  std::map<QString, QStringList> mSlight;
};

} // namespace tl
