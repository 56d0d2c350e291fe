#include "processing/film/floating_options.h"

#include "processing/film/edits/label_finder.h"
#include "processing/qgis/messages.h"

namespace tl {
namespace {

/// Returns nothing if a `Place` row asks for the path of a floating name, whose box lies round the anchor.
std::optional<PlacedName> placedNameOf(const EditRow &row) {
  // A side for one moment holds for as long as the label is in view.
  PlacedName placed{.span = row.span && row.span->length() > 1 ? *row.span : Span::always(), .misfitOf = {}};
  const Point centre = row.pointer ? row.pointer->centre.value_or(Point()) : Point();
  if (row.side) {
    placed.misfitOf = [side = *row.side](const Place &place) {
      const Point direction{2 * place.box.centre().x / place.box.width,
                            2 * place.box.centre().y / place.box.height};
      return (direction - side).length();
    };
  } else if (centre.length() > 1) {
    placed.misfitOf = [centre](const Place &place) { return (place.box.centre() - centre).length(); };
  } else if (!row.pointer && row.place.value_or(0) > 0) {
    placed.misfitOf = [number = row.place.value_or(0)](const Place &place) {
      return std::abs(place.number - number);
    };
  } else {
    return std::nullopt;
  }
  return placed;
}

std::vector<std::vector<PlacedName>> placedNamesAmong(const std::vector<const LabelContent *> &contents,
                                                      const EditRows &edits) {
  LabelFinder finder;
  for (int index = 0; index < std::ssize(contents); ++index)
    finder.add(index, LabelFacts::of(*contents[index]));
  std::vector<std::vector<PlacedName>> all(contents.size());
  for (const EditRow &row : edits) {
    const std::optional<PlacedName> placed =
        row.action == Edit::Action::Place ? placedNameOf(row) : std::nullopt;
    if (!placed)
      continue;
    for (const int name : finder.find(row).items)
      all[name].push_back(*placed);
  }
  return all;
}

} // namespace

FloatingOptions floatingOptionsOf(const Camera &camera, const Surroundings &surroundings, double safeArea,
                                  const EditsAndPrevious &earlier) {
  FloatingOptions options{.room = {.frame = camera.safeFrame(safeArea), .screenAreas = surroundings.covers}};
  std::ranges::copy(surroundings.screenAreas, std::back_inserter(options.room.screenAreas));
  if (surroundings.marker)
    options.room.boxesOnMap.push_back(*surroundings.marker);
  options.findPlaced = [&earlier](const std::vector<const LabelContent *> &contents) {
    return placedNamesAmong(contents, earlier.edits);
  };
  if (!earlier.reopensPrevious || !earlier.previous)
    return options;
  for (const PlannedLabel &row : earlier.previous->labels) {
    // Rows count their rules from 1.
    if (row.offsets)
      options.storedPaths.emplace(std::pair(row.firstLook().key, row.firstLook().rule - 1), *row.offsets);
  }
  return options;
}

QString noteOnNamesThatDoNotFloat(const MeasuredScene &measured) {
  int asked = 0;
  int floating = 0;
  for (int label = 0; label < measured.scene.labelCount(); ++label) {
    // The path of a name that floats is its first footprint.
    const auto [first, end] = measured.scene.footprintsOf(label);
    if (first == end)
      continue;
    const Footprint &footprint = measured.scene.footprints()[first];
    const LeaderLook *leader = measured.contents[measured.looks[footprint.look].content].leader.get();
    asked += int(leader && leader->floats);
    floating += int(footprint.namedPoint != nullptr);
  }
  if (floating == asked)
    return {};
  return Text::tr("%1 of the %2 moving names float. The others keep fixed places, as their crowd has no room "
                  "for more, or as the film is too long for so many. Zoom in, or give those that matter a "
                  "higher WEIGHT.")
      .arg(floating)
      .arg(asked);
}

} // namespace tl
