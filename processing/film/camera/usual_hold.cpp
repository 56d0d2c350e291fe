#include "processing/film/camera/usual_hold.h"

#include "core/camera/tour.h"

namespace tl {
namespace {

/// Subtitles are read at 12 to 20 characters a second. A card's reader also looks at the map.
constexpr double kCharactersOfCardPerSecond = 12;
/// A viewer takes this many seconds to find a card, which fades in and out meanwhile.
constexpr double kSecondsToFindCard = 1.5;
constexpr double kSecondsForPicture = 2;
/// A quick reader who does not look at the map needs this share of the usual time.
constexpr double kShareOfQuickReader = 0.6;

} // namespace

Time usualHoldFor(const QString &caption, bool hasPicture) {
  const double seconds = kSecondsToFindCard + (hasPicture ? kSecondsForPicture : 0) +
                         double(caption.simplified().size()) / kCharactersOfCardPerSecond;
  // Tenths of a second read well in the panel.
  return std::max(TourStop().hold, fromSeconds(std::ceil(10 * seconds) / 10));
}

Time shortestHoldFor(const QString &caption, bool hasPicture) {
  return Time(kShareOfQuickReader * double(usualHoldFor(caption, hasPicture)));
}

} // namespace tl
