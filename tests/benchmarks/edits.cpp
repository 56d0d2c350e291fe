#include "core/run/random.h"
#include "plugin/editing/gestures.h"
#include "tests/benchmarks/benchmark.h"
#include "tests/support/drawn_names.h"
#include "tests/support/planned_film.h"

namespace tl::benchmark {
namespace {

constexpr int kEditsOfEachKind = 15;
/// A change is far from an edit beyond both of these.
constexpr Time kFarInTime = 2000;
constexpr double kFarInPixels = 300;

enum class Wish { Show, HideNow, HideAlways, Side, Move };

struct Tried {
  EditRows rows;
  int presence = 0;
};

Tried randomEdit(Wish wish, const Film &first, Random &random) {
  const Instance &instance = first.instance();
  for (;;) {
    const Showing any{random.below(instance.size()), {}};
    const Showing chosen = wish == Wish::Show ? Showing{any.presence, instance.presences()[any.presence].span}
                                              : first.showings()[random.below(first.showings().size())];
    const FilmMoment moment(first, chosen.span.start + random.below(chosen.span.length()));
    const PlannedLabel row = first.index().presence(chosen.presence);
    const Subject subject{first.index().factsOf(instance.presences()[chosen.presence].label).front(),
                          row.anchor.at(moment.time())};
    const Point at = moment.centreOf(row);
    if (!first.camera()->camera.frame().grown(-40).contains(Box().moved(at)) ||
        (wish == Wish::Show) != (moment.showingOf(subject) < 0))
      continue;
    const std::optional<EditRow> edit =
        wish == Wish::Show         ? gestures::showNow(subject, moment)
        : wish == Wish::HideNow    ? gestures::hideNow(subject, moment)
        : wish == Wish::HideAlways ? gestures::hideAlways(subject, moment)
        : wish == Wish::Side
            ? gestures::putAside(subject, sideNames()[random.below(8)].second, moment)
            : gestures::moveTo(subject, at + Point{random.between(-90, 90), random.between(-40, 40)}, moment);
    if (edit)
      return {{*edit}, chosen.presence};
  }
}

Showings differing(const Showings &before, const Showings &after) {
  Showings found;
  std::ranges::set_symmetric_difference(before, after, std::back_inserter(found));
  return found;
}

struct EditTally {
  std::vector<double> others;
  std::vector<double> losses;
  std::vector<double> seconds;
  int far = 0;
  int refused = 0;
};

void tallyEdit(const test::PlannedFilm &film, const Tried &tried, EditTally &tally) {
  const Film &first = *film.first;
  const LabelIndex &index = first.index();
  const Stopwatch watch;
  const Film next = film.with(tried.rows);
  const LabelRowsChange back = applyChange(changeBetween(first, next, *film.labels), *film.labels);
  tally.seconds.push_back(watch.seconds());
  applyChange(back, *film.labels);
  tally.refused += next.edits().warnings().isEmpty() ? 0 : 1;

  const auto nameAt = [&](int p) { return index.nameOf(index.instance().presences()[p].label); };
  const QString name = nameAt(tried.presence);
  Showings own;
  Showings others;
  for (const Showing &showing : differing(first.showings(), next.showings()))
    (nameAt(showing.presence) == name ? own : others).push_back(showing);
  std::map<int, bool> isNear;
  for (const Showing &other : others) {
    isNear[index.instance().presences()[other.presence].label] |=
        std::ranges::any_of(own, [&](const Showing &edited) {
          const Time time = edited.span.start;
          return edited.span.grown(kFarInTime).overlaps(other.span) ||
                 (index.presence(edited.presence).anchor.at(time) -
                  index.presence(other.presence).anchor.at(time))
                         .length() < kFarInPixels * first.camera()->camera.at(double(time)).pixelSize;
        });
  }
  tally.others.push_back(double(isNear.size()));
  tally.far += int(std::ranges::count_if(isNear, [](const auto &label) { return !label.second; }));
  const auto worthOf = [&](const Showings &showings) {
    return totalWorth(index.instance(), showings, first.rules());
  };
  const auto ofName = [&](Showings showings) {
    std::erase_if(showings, [&](const Showing &showing) { return nameAt(showing.presence) != name; });
    return showings;
  };
  // What the edit takes from its own label is a cost that no plan could avoid.
  const double ownLoss = std::max(0.0, worthOf(ofName(first.showings())) - worthOf(ofName(next.showings())));
  tally.losses.push_back(100 * (1 - (worthOf(next.showings()) + ownLoss) / worthOf(first.showings())));
}

QString medianAndMost(std::vector<double> values, int digits) {
  std::ranges::sort(values);
  return fixed(values[values.size() / 2], digits) + ", " + fixed(values.back(), digits);
}

void editFilm(const QString &title, QVariantMap parameters) {
  parameters.insert({{"PLACES", 1}, {"RETURN_AFTER", 2}, {"ACTIVITIES", test::scratchPath(title + ".gpkg")}});
  const Stopwatch planning;
  const test::PlannedFilm film("labelroute", parameters);
  const double planned = planning.seconds();
  const Stopwatch again;
  const test::Call same("labelroute", test::with(parameters, {{"PREVIOUS", film.labels->id()},
                                                              {"ACTIVITIES", "TEMPORARY_OUTPUT"}}));
  print(QString("%1: %2 showings planned in %3 s, and again with KEEP in %4 s with %5 changed")
            .arg(title, QString::number(film.first->showings().size()), fixed(planned, 1),
                 fixed(again.seconds(), 1), same["CHANGED"].toString()));
  Random random(1);
  EditTally all;
  const auto row = [&](const QString &kind, const EditTally &tally) {
    print(QStringList{
        kind, medianAndMost(tally.others, 0), QString::number(tally.far), medianAndMost(tally.losses, 2),
        QString("%1 of %2").arg(tally.refused).arg(tally.others.size()), medianAndMost(tally.seconds, 2)}
              .join(" | "));
  };
  for (int kind = 0; const char *name : {"show", "hide now", "hide always", "side", "move"}) {
    EditTally tally;
    for (int count = 0; count < kEditsOfEachKind; ++count)
      tallyEdit(film, randomEdit(Wish(kind), *film.first, random), tally);
    ++kind;
    row(name, tally);
    for (const auto values : {&EditTally::others, &EditTally::losses, &EditTally::seconds})
      std::ranges::copy(tally.*values, std::back_inserter(all.*values));
    all.far += tally.far;
    all.refused += tally.refused;
  }
  row("all", all);
}

QgsVectorLayer *labeledPoints(const QString &uri) {
  QgsVectorLayer *points = open(uri);
  QgsPalLayerSettings settings = test::labelSettings("name", 13);
  settings.placement = compat::LabelPlacement::AroundPoint;
  settings.dist = 3;
  settings.setDataDefinedProperties({});
  test::setLabeling(points, settings);
  return points;
}

} // namespace

void edits() {
  print("edit | other labels changed: median, most | far ones | total lost % | reported | seconds to revise "
        "and write");
  for (const auto &[town, route] : {std::pair("monaco", 9), std::pair("helsinki", 1)}) {
    QgsVectorLayer *roads = open(town + QString(".gpkg|layername=roads"));
    test::setLabeling(roads, test::streetSettings());
    editFilm(
        town + QString(" drive"),
        test::with(routeParameters(town, route),
                   {{"LAYERS",
                     QStringList{labeledPoints(town + QString(".gpkg|layername=pois|subset=basic=1"))->id(),
                                 roads->id()}},
                    {"WEIGHT", QVariant()},
                    {"DURATION", 30}}));
  }
  editFilm("helsinki, all points",
           test::with(routeParameters("helsinki", 12),
                      {{"LAYERS", labeledPoints("helsinki.gpkg|layername=pois")->id()}}));
}

} // namespace tl::benchmark
