#pragma once

#include "processing/film/model/film_labels.h"

/// These functions give the style of labels that were built the symbols that come and go with them.
namespace tl {

/// Returns the layers whose symbols come with their labels, even if none of those is ever in view.
std::vector<SymbolSource> symbolSourcesOf(const CarriedStyle &carried);
/// Returns the renderer that draws those symbols, or null if no label brings one. `position` is the
/// expression for a row's anchor, which is empty if that is the row's geometry.
std::unique_ptr<QgsFeatureRenderer> symbolRendererOf(const FilmLabels &labels, const QString &position);

} // namespace tl
