#pragma once

#include "core/camera/tour.h"
#include "processing/film/camera/story.h"
#include "processing/film/camera/view_options.h"

namespace tl {

/// Gives a millisecond to each hold that has no length but in which the clock runs on, so that it can jump.
/// Also gives the years some seconds to run between two stops with the same view, where nothing is flown.
void makeTimeForClock(const Story &story, std::vector<TourStop> &stops);

struct StoryClock {
  Clock clock;
  QStringList warnings;
};

/// Returns a clock that has the story's times at the ends of the holds, and runs evenly between them. Before
/// the first and after the last of them it runs from and to the options' times, or else those of the layers,
/// or else it waits. The story must have times, and one hold for each stop. Fails if an option would make the
/// clock run backwards.
StoryClock clockOfStory(const Story &story, const std::vector<Span> &holds, const ClockOptions &options,
                        const Survey &layers);

} // namespace tl
