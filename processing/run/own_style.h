#pragma once

namespace tl {

/// A layer that a run has opened has this custom property set to true if a style came with its file.
constexpr auto kHasOwnStyle = "temporal_labeling/has_own_style";

} // namespace tl
