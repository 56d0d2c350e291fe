#include "processing/input/styles/track_dots.h"

#include <array>
#include <numbers>

namespace tl {

QColor colorOfTrack(int number) {
  constexpr std::array<const char *, kChosenColorsOfTracks> kChosen{
      "#d1495b", "#1f6fc5", "#1b9e5a", "#f08a00", "#8244b8",
      "#00a3b5", "#8c5a2b", "#e54fb0", "#8a9a00", "#30343f"};
  if (number < kChosenColorsOfTracks)
    return {kChosen[number]};
  // Each further hue is the golden angle away from the last, which keeps any number of them apart. Those that
  // come close after five or eight turns differ in brightness.
  constexpr std::array kBrightnesses{0.8F, 0.9F, 0.6F};
  const double hue = std::fmod(number * (2 - std::numbers::phi), 1);
  return QColor::fromHsvF(float(hue), 0.85F, kBrightnesses[number % kBrightnesses.size()]).toRgb();
}

std::unique_ptr<QgsMarkerSymbol> dotOfTrack(const QColor &color) {
  return std::unique_ptr<QgsMarkerSymbol>(QgsMarkerSymbol::createSimple({{"color", color.name()},
                                                                         {"size", "9"},
                                                                         {"size_unit", "Pixel"},
                                                                         {"outline_color", "white"},
                                                                         {"outline_width", "1"},
                                                                         {"outline_width_unit", "Pixel"}}));
}

} // namespace tl
