#include "tests/benchmarks/benchmark.h"
#include "tests/support/installation.h"

namespace tl::benchmark {

double peakMebibytes(const QString &algorithm, const QStringList &arguments, double *seconds,
                     const QString &build) {
  static std::map<QString, test::Installation> installations;
  const auto [found, isNew] = installations.try_emplace(build, "measured-" + QFileInfo(build).fileName());
  test::Installation &qgis = found->second;
  const bool installed = !isNew || qgis.installFromBuild(build);
  const Stopwatch watch;
  if (!installed ||
      !qgis.run("/usr/bin/time",
                QStringList{"-f", "peak %M", test::kQgisProcess, "run", "temporallabeling:" + algorithm} +
                    (arguments.contains("--") ? QStringList() : QStringList{"--"}) + arguments))
    qFatal("%s", qUtf8Printable(qgis.output()));
  if (seconds)
    *seconds = watch.seconds();
  return qgis.output().section("peak ", -1).toDouble() / 1024;
}

} // namespace tl::benchmark

int main(int argc, char **argv) {
  using namespace tl::benchmark;
  const std::vector<std::pair<QString, void (*)()>> parts{
      {"solvers", solvers},     {"levels", tileLevels}, {"maplibre", tilt},      {"tilt", tiltCosts},
      {"exact", exact},         {"events", events},     {"labeling", labeling},  {"flicker", flicker},
      {"streets", streets},     {"dives", dives},       {"cameras", cameras},    {"deep", deepDive},
      {"export", exporting},    {"layout", layouts},    {"canvas", canvas},      {"scale", scale},
      {"routes", routes},       {"crowds", crowds},     {"thinning", thinning},  {"search", search},
      {"release", release},     {"basemaps", basemaps}, {"tiles", basemapCosts}, {"edits", edits},
      {"films", films},         {"waiting", waiting},   {"proofs", proofs},      {"gaps", gaps},
      {"steady", steadiness},   {"holds", holds},       {"gliding", gliding},    {"reading", reading},
      {"presets", presetFilms}, {"calm", changeCosts},  {"periods", periods},    {"focus", focus},
      {"follow", follow},       {"floating", floating}, {"tails", tails},        {"tilted", tiltedPicture}};
  const QStringList wanted(argv + 1, argv + argc);
  tl::test::withQgis(argc, argv, [&] {
    if (tl::test::sharedData("").isEmpty()) {
      print("The benchmarks need ../shared/data.");
      return 1;
    }
    int ran = 0;
    for (const auto &[name, part] : parts) {
      if (wanted.isEmpty() || wanted.contains(name)) {
        print("\n## " + name);
        part();
        QgsProject::instance()->clear();
        ++ran;
      }
    }
    return ran < wanted.size() ? 2 : 0;
  });
}
