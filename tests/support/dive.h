#pragma once

#include "tests/support/qgis_session.h"

#include <qgsrulebasedlabeling.h>

/// Cameras that zoom, and labels that change with the zoom.
namespace tl::test {

struct Pose {
  double seconds = 0;
  View view;
};

inline QgsVectorLayer *cameraThrough(const std::vector<Pose> &poses, QSize size) {
  std::vector<Row> keyframes;
  keyframes.reserve(poses.size());
  for (const auto &[seconds, view] : poses)
    keyframes.push_back({QString("Point(%1 %2)").arg(view.centre.x, 0, 'f').arg(view.centre.y, 0, 'f'),
                         {seconds, view.rotation, view.pixelSize, size.width(), size.height()}});
  return addLayer("camera",
                  "Point?crs=EPSG:3857&field=time_s:double&field=rotation:double&field=pixel_size:double&"
                  "field=width_px:integer&field=height_px:integer",
                  keyframes);
}

/// Zooms at an even pace, while the goal glides to the middle of the view.
inline std::vector<Pose> dive(const View &from, const View &to, double seconds) {
  std::vector<Pose> poses;
  const int steps = int(seconds * 10);
  for (int step = 0; step <= steps; ++step) {
    const double share = double(step) / steps;
    const double pixelSize = from.pixelSize * std::pow(to.pixelSize / from.pixelSize, share);
    poses.push_back({seconds * share,
                     {mix(to.centre, from.centre, pixelSize / from.pixelSize * (1 - share)),
                      mix(from.rotation, to.rotation, share), pixelSize}});
  }
  return poses;
}

struct ScaleRule {
  QgsPalLayerSettings settings;
  double finest = 0; ///< Scale denominators; 0 is no limit.
  double coarsest = 0;
  QString filter = {};
};

inline void setRules(QgsVectorLayer *layer, const std::vector<ScaleRule> &rules) {
  auto root = std::make_unique<QgsRuleBasedLabeling::Rule>(nullptr);
  for (const ScaleRule &rule : rules)
    root->appendChild(new QgsRuleBasedLabeling::Rule(new QgsPalLayerSettings(rule.settings), rule.finest,
                                                     rule.coarsest, rule.filter));
  layer->setLabeling(new QgsRuleBasedLabeling(root.release()));
  layer->setLabelsEnabled(true);
}

} // namespace tl::test
