#include "processing/labels/measure/scene_builder.h"

#include "core/events/keyframe_tree.h"
#include "core/model/disjoint_sets.h"
#include "processing/input/source/tile_things.h"
#include "processing/labels/measure/basemap_labels.h"
#include "processing/labels/measure/handovers.h"
#include "processing/labels/names/name_sites.h"

namespace tl {
namespace {

/// Tiles often have several points for one thing, such as its outline's and its entrance's. So a basemap's
/// name is not repeated within so many pixels. More leaves out true neighbours of one name.
constexpr double kPixelsBetweenNamesakes = 250;

/// Empty for a label that may be repeated anywhere, such as a house number.
QString sharedNameOf(const RuleLabel &label, const MeasuredScene &measured) {
  const QString name = label.isOfBasemap && !label.name
                           ? plainNameOf(measured.captions[label.caption].steps.front().text)
                           : QString();
  return name.isEmpty() || (name.front().isDigit() && name.size() < 6) ? QString() : name;
}

/// For the footprints of one anchor, whose `look` until now was their caption's index.
void storeLooks(std::span<Footprint> footprints, std::vector<Lettering> letterings, int firstPlace,
                MeasuredScene &measured) {
  letterings.resize(footprints.size());
  const int first = int(measured.looks.size());
  for (std::size_t i = 0; i < footprints.size(); ++i)
    measured.looks.push_back(
        {footprints[i].look, footprints[i].lifetime, firstPlace, std::move(letterings[i])});
  reserveHandovers(footprints);
  for (int look = first; Footprint & footprint : footprints)
    footprint.look = look++;
}

void addNames(std::vector<Name> names, MeasuredScene &measured, const KeyframeTree &tree,
              const Control &control) {
  for (SitedName &name : sitesOf(std::move(names), tree, control)) {
    std::vector<SceneLabel> namesakes;
    for (std::vector<NameSite> &sites : name.labels) {
      std::vector<Footprint> &footprints =
          namesakes.emplace_back(SceneLabel{{}, name.repeat, name.pausesForNamesakes}).footprints;
      for (NameSite &site : sites) {
        std::vector<Lettering> letterings;
        for (NameShape &shape : site.shapes) {
          footprints.push_back(std::move(shape.footprint));
          letterings.push_back(std::move(shape.lettering));
        }
        storeLooks(std::span(footprints).last(site.shapes.size()), std::move(letterings), site.firstPlace,
                   measured);
      }
    }
    measured.scene.addName(std::move(namesakes));
  }
}

/// Lines are one street if they have one text, and rules that take over from each other anywhere.
void nameStreets(std::vector<Name> &names, const MeasuredScene &measured) {
  DisjointSets rules(int(measured.rules.size()));
  const auto captionOf = [&](const NameLook &look) -> const Caption & {
    return measured.captions[look.footprint.look];
  };
  for (const Name &name : names) {
    for (const NameLook &look : name.looks)
      rules.join(captionOf(name.looks.front()).rule, captionOf(look).rule);
  }
  for (Name &name : names) {
    const Caption &fullest = captionOf(*std::ranges::max_element(
        name.looks, {}, [&](const NameLook &look) { return captionOf(look).steps.front().text.size(); }));
    const QString &text = fullest.steps.front().text;
    name.street = name.isOneWithNamesakes ? ' ' + plainNameOf(text)
                                          : QString::number(rules.root(fullest.rule)) + ' ' + text;
  }
}

} // namespace

void SceneBuilder::subordinateBasemap(double factor, const MeasuredScene &measured,
                                      const KeyframeTree &tree) {
  weighBelowOwnLabels(mLabels, factor);
  silenceDoubles(mLabels, measured.captions, tree);
}

void SceneBuilder::moveInto(MeasuredScene &measured, const KeyframeTree &tree, const Control &control) {
  const bool joins = mLooks == Looks::Joined;
  std::vector<std::vector<int>> chains;
  if (joins)
    chains = chainsOf(mLabels, measured.captions);
  for (int label = 0; !joins && label < std::ssize(mLabels); ++label)
    chains.push_back({label});
  std::vector<Name> names;
  std::map<QString, std::vector<SceneLabel>> namesakes;
  for (const std::vector<int> &chain : chains) {
    control.throwIfCancelled();
    if (chain.size() > 1)
      alignChain(chain, mLabels, measured.captions);
    if (const std::shared_ptr<Name> first = mLabels[chain.front()].name)
      names.push_back({first->shape, {}, {}, first->padding, joins, mLabels[chain.front()].isOfBasemap});
    const QString sharedName = sharedNameOf(mLabels[chain.front()], measured);
    SceneLabel whole;
    for (const int index : chain) {
      RuleLabel label = std::move(mLabels[index]);
      for (std::size_t band = 0; band < label.footprints.size(); ++band) {
        Footprint &footprint = label.footprints[band];
        footprint.look = label.caption;
        if (label.name)
          names.back().looks.emplace_back(label.name->looks[band]).footprint = std::move(footprint);
        else
          whole.footprints.push_back(std::move(footprint));
      }
    }
    storeLooks(whole.footprints, {}, 0, measured);
    if (!sharedName.isEmpty())
      namesakes[sharedName].push_back({std::move(whole.footprints), {kPixelsBetweenNamesakes}});
    else if (!whole.footprints.empty())
      measured.scene.addLabel(std::move(whole));
  }
  for (auto &[name, labels] : namesakes)
    measured.scene.addName(std::move(labels));
  mLabels.clear();
  nameStreets(names, measured);
  addNames(std::move(names), measured, tree, control);
}

} // namespace tl
