#pragma once

#include <qgslabelingenginesettings.h>
#include <qgsmaplayer.h>

#include <optional>

/// These functions deal with the ways in which a newer QGIS ties layers to each other. In an older one, they
/// find nothing and do nothing.
namespace tl {

/// Such a function returns the layer that stands in for another, or null if there is none.
using StandIn = std::function<QgsMapLayer *(QgsMapLayer *)>;

/// Returns the members of a group that is rendered as one layer, and nothing for any other layer.
std::optional<QList<QgsMapLayer *>> membersOf(const QgsMapLayer &layer);
/// Returns a group that is rendered like this one, but has other members.
std::unique_ptr<QgsMapLayer> groupLike(const QgsMapLayer &group, const QList<QgsMapLayer *> &members);

/// Where an annotation layer is shown only along with another layer, its copy follows that one's stand-in.
void relinkAnnotations(QgsMapLayer &original, QgsMapLayer &copy, const StandIn &standIn);

/// Makes the labeling engine's rules refer to the stand-ins of their layers.
void redirectLabelingRules(QgsLabelingEngineSettings &engine, const StandIn &standIn);
/// Returns the names of the labeling engine's rules that say where the layer's labels may go.
QStringList labelingRulesAbout(const QgsMapLayer &layer, const QgsLabelingEngineSettings &engine);

} // namespace tl
