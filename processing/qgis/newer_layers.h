#pragma once

#include <qgslabelingenginesettings.h>
#include <qgsmaplayer.h>

#include <optional>

/// The ways in which a newer QGIS ties layers to each other. In an older one, there are none.
namespace tl {

/// Gives the layer that stands in for another; null if there is none.
using StandIn = std::function<QgsMapLayer *(QgsMapLayer *)>;

/// Those of a group that is rendered as one layer; nothing for any other layer.
std::optional<QList<QgsMapLayer *>> membersOf(const QgsMapLayer &layer);
/// A group that looks like this one, of other layers.
std::unique_ptr<QgsMapLayer> groupLike(const QgsMapLayer &group, const QList<QgsMapLayer *> &members);

/// Where an annotation layer is shown only along with another layer, its copy follows that one's stand-in.
void relinkAnnotations(QgsMapLayer &original, QgsMapLayer &copy, const StandIn &standIn);

void redirectLabelingRules(QgsLabelingEngineSettings &engine, const StandIn &standIn);
/// The names of the rules that say where the layer's labels may go.
QStringList labelingRulesAbout(const QgsMapLayer &layer, const QgsLabelingEngineSettings &engine);

} // namespace tl
