#pragma once

#include <qgsvectorlayerlabeling.h>

/// The look of a film's cards belongs to no source layer, so a new plan takes it from the earlier one.
namespace tl {

/// Returns the description of the label rule that draws the cards.
QString titleOfCards();

/// Returns a copy of a planned labeling whose cards have the font, the colours and the plate of the earlier
/// cards. Their lengths stay as planned, since the plan has room only for those. Either labeling may be null,
/// and the result is null unless both have cards.
std::unique_ptr<QgsAbstractVectorLayerLabeling>
withLookOfCards(const QgsAbstractVectorLayerLabeling *planned, const QgsAbstractVectorLayerLabeling *earlier);

} // namespace tl
