#pragma once

namespace tl {

/// A layer that we made in place of another keeps `sourceKeyOf` and `projectIdOf` that one in these custom
/// properties, and those functions then return them. So its labels lead back to the user's layer.
constexpr auto kKeyOfOriginal = "temporal_labeling/key_of_original";
constexpr auto kIdOfOriginal = "temporal_labeling/id_of_original";

} // namespace tl
