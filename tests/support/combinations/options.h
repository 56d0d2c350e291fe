#pragma once

#include "tests/support/combinations/dice.h"
#include "tests/support/combinations/things.h"

#include <qgsapplication.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingregistry.h>

namespace tl::test::combinations {

/// Every algorithm that has a parameter of this name gets the option.
struct Option {
  QString name;
  double chance = 0; ///< That a film sets it.
  QVariantList values;
};

/// Returns an expression for the time that lies so many seconds into a film's story.
inline QString storyTime(const QString &seconds) {
  return QString("%1 + %2").arg(qint64(kStoryStart)).arg(seconds);
}

/// **A new option is one line here.** An expression may use the field `name`, which all features and
/// bookmarks have, and `@usual_scale`, a scale that suits the film's region.
inline std::vector<Option> optionTable(double usualScale) {
  return {
      // All cameras. Views are small and films are short, so that a seed is quick.
      {"DURATION", 1, {7, 9, 12}},
      {"VIEW_WIDTH", 1, {400, 481}},
      {"VIEW_HEIGHT", 1, {271, 320}},
      {"FRAME", 0.3, {1, 2, 3}},
      {"ORDER_BY", 0.2, {R"("name")"}},
      // A route.
      {"SPEED", 0.2, {30, 90}},
      {"SPEED_FIELD", 0.2, {"speed"}},
      {"RECORDED_TIMES", 0.5, {true}},
      {"LONGEST_STOP", 0.3, {0, 0.5}},
      {"CROSSING_TIME", 0.6, {3, 5, 12}},
      {"SCALE", 0.2, {usualScale, 4 * usualScale}},
      {"SCALE_FIELD", 0.15, {"scale"}},
      {"ORIENTATION", 0.4, {1}},
      {"MAX_TURN_RATE", 0.2, {10, 120}},
      {"OPENING", 0.3, {1, 3}},
      {"CLOSING", 0.3, {1, 3}},
      {"LOOK_AHEAD", 0.3, {0.2, 0.5}},
      {"STEADY", 0.3, {0.5, 2}},
      // A timeline has this too.
      {"TILT", 0.3, {0, 30, 55, 60}},
      // A tour.
      {"HOLD", 0.6, {0, 1, R"(length("name") / 5)"}},
      {"FLIGHT_TIME", 0.2, {1, R"(length("name") % 3)"}},
      {"STOP_SCALE", 0.4, {"@usual_scale", R"(@usual_scale * (1 + length("name") % 3))"}},
      {"STOP_ROTATION", 0.3, {30, R"(length("name") * 70)"}},
      {"STOP_TILT", 0.3, {55, R"(length("name") % 3 * 30)"}},
      {"STOP_NAME", 0.2, {R"(upper("name"))"}},
      {"STOP_CAPTION",
       0.35,
       {R"('At ' || "name")", R"(if($id % 2 = 0, 'A <b>long</b> "way" to go, with much to say', NULL))"}},
      {"DRIFT", 0.25, {2, 10}},
      // These times lie within every film's START_TIME and END_TIME. Some orders of the stops are refused.
      {"STOP_TIME", 0.25, {storyTime("10"), storyTime("10 * $id"), storyTime("if($id = 2, 20, NULL)")}},
      {"STOP_END_TIME", 0.15, {storyTime("10 * $id + 5")}},
      // A timeline. It shares SCALE, ORIENTATION and STEADY with a route, and follows only if something
      // moves.
      {"FOLLOW", 0.7, {"true", R"(length("name") % 2 = 0)", R"("name" LIKE '%1' OR @frame_number > 100)"}},
      // Labels.
      {"PRESET", 0.4, {0, 1, 1, 2, 3}},
      {"TEXT_SCALE", 0.2, {0.8, 1.5}},
      {"SAFE_AREA", 0.2, {3, 10}},
      {"BASEMAP_WEIGHT", 0.3, {0.1, 20}},
      {"LABEL", 0.2, {R"("name")", R"(upper("name"))"}},
      {"WEIGHT", 0.4, {R"(length("name"))", R"(2 ^ length("name") / 7)"}},
      {"PLACES", 0.8, {0, 1, 1, 1}},
      {"SELECTED_ONLY", 0.05, {true}},
      {"PADDING", 0.4, {0, 6}},
      {"MIN_VISIBLE", 0.3, {0.5, 1}},
      {"PINNED", 0.25, {R"("name" LIKE '%7')", R"("name" LIKE 'Yew%')"}},
      {"MAX_PAUSE", 0.2, {30, 1e6}},
      {"TAIL", 0.3, {0.5, 20}},
      {"EVENT_TIME", 0.3, {0, 1, 4}},
      {"FOCUS", 0.3, {1, 3, 20}},
      {"MUST_SHOW",
       0.2,
       {R"("name" LIKE '%3')", R"("name" = @stop_name OR @frame_number % 150 < 60 AND length("name") = 5)"}},
      {"SYMBOLS", 0.4, {1}},
      {"LEADER", 0.25, {0, 30, 80}},
      {"THIN", 0.2, {false}},
      {"OBSTACLE_MARGIN", 0.4, {3}},
      {"LAYOUT", 0.1, {"Page"}},
      {"KEEP_CLEAR", 0.15, {QVariant(QVariantList{0, 0, 120, 60})}},
      {"MARKER_SIZE", 0.2, {24}},
      // The solver. No check asks how good a plan is, so none depends on whether the time limit cuts a run.
      {"KEEP", 0.5, {false}},
      {"PACE", 0.4, {0, 1, 2, 3, 4}},
      {"MODEL", 0.3, {0, 1, 2}},
      {"MAX_ACTIVE", 0.35, {3, 5, 8}},
      {"MIN_DURATION", 0.4, {0, 0.3, 2}},
      {"READING_SPEED", 0.25, {0, 8, 20}},
      {"CHANGE_COST", 0.25, {0, 0.5, 3}},
      {"MIN_HIDDEN", 0.2, {0.5, 3}},
      {"RETURN_AFTER", 0.4, {0, 0.5, 2}},
      {"RETURN_COST", 0.2, {0, 3}},
      {"SOLVER", 0.4, {1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 4, 5}},
      {"TIME_LIMIT", 1, {0, 1, 1, 1}},
      {"TARGET_GAP", 0.3, {0, 0.2}},
      {"SEED", 0.5, {2, -7}},
      // The export.
      {"FPS", 0.7, {2, 29.97, 60}},
      {"HANDLES", 0.2, {0.05}},
      {"CONTENT", 0.3, {1, 2}},
      {"QUALITY", 0.3, {1}},
      {"FADE", 0.6, {0, 0, 1}},
      {"RESOLUTION", 0.2, {1.5, 2}},
      {"SIZE", 0.1, {0, 1}},
      {"CREDIT", 0.3, {true}},
      {"MARKER", 0.4, {true}},
      {"TRAIL", 0.4, {true}},
  };
}

/// The parameters that depend on a film's files, and so are set where those are written.
inline QStringList parametersOutsideTheTable() {
  return {"LAYERS",     "BASEMAP",   "OBSTACLES", "ROUTE",      "STOPS",     "BOOKMARKS",  "EXTENT",
          "CRS",        "X_FIELD",   "Y_FIELD",   "TIME_FIELD", "END_FIELD", "TRACK_ID",   "START_TIME",
          "END_TIME",   "EDITS",     "FROM",      "TO",         "PREVIOUS",  "BACKGROUND", "CAMERA",
          "ACTIVITIES", "PRESENCES", "CONFLICTS", "VIDEO",      "FRAMES",    "VIOLATIONS", "STOP_IMAGE"};
}

inline QVariantMap drawOptions(const Dice &dice, double usualScale) {
  QVariantMap options;
  for (const Option &option : optionTable(usualScale)) {
    if (Dice own = dice.named(option.name); own.chance(option.chance))
      options[option.name] = own.oneOf(option.values);
  }
  return options;
}

/// Draws a share of the options anew.
inline QVariantMap withSomeChanged(QVariantMap options, const Dice &dice, double share, double usualScale) {
  const QVariantMap others = drawOptions(dice.named("values"), usualScale);
  for (const Option &option : optionTable(usualScale)) {
    if (!dice.named(option.name).chance(share))
      continue;
    options.remove(option.name);
    if (others.contains(option.name))
      options[option.name] = others[option.name];
  }
  return options;
}

inline const QgsProcessingAlgorithm &algorithmNamed(const QString &id) {
  return *QgsApplication::processingRegistry()->algorithmById("temporallabeling:" + id);
}

inline QStringList parameterNamesOf(const QString &algorithm) {
  QStringList names;
  for (const QgsProcessingParameterDefinition *parameter : algorithmNamed(algorithm).parameterDefinitions())
    names << parameter->name();
  return names;
}

inline QVariantMap optionsFor(const QString &algorithm, const QVariantMap &options) {
  QVariantMap own;
  for (const QString &name : parameterNamesOf(algorithm)) {
    if (options.contains(name))
      own[name] = options[name];
  }
  return own;
}

} // namespace tl::test::combinations
