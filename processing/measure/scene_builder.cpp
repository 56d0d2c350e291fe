#include "processing/measure/scene_builder.h"

#include "core/model/disjoint_sets.h"
#include "processing/measure/handovers.h"
#include "processing/names/name_sites.h"

namespace tl {
namespace {

/// Until now, the footprint's `look` was its caption's index.
Footprint withLook(Footprint footprint, MeasuredScene &measured, int firstPlace = 0,
                   Lettering lettering = {}) {
  measured.looks.push_back({footprint.look, footprint.lifetime, firstPlace, std::move(lettering)});
  footprint.look = int(measured.looks.size()) - 1;
  return footprint;
}

void addNames(std::vector<Name> names, MeasuredScene &measured, const KeyframeTree &tree,
              const Control &control) {
  for (SitedName &name : sitesOf(std::move(names), tree, control)) {
    std::vector<SceneLabel> namesakes;
    for (std::vector<NameSite> &sites : name.labels) {
      std::vector<Footprint> &footprints = namesakes.emplace_back(SceneLabel{{}, name.repeat}).footprints;
      for (NameSite &site : sites) {
        for (NameShape &shape : site.shapes)
          footprints.push_back(
              withLook(std::move(shape.footprint), measured, site.firstPlace, std::move(shape.lettering)));
        reserveHandovers(std::span(footprints).last(site.shapes.size()));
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
    name.street = QString::number(rules.root(fullest.rule)) + ' ' + fullest.steps.front().text;
  }
}

} // namespace

void SceneBuilder::moveInto(MeasuredScene &measured, const KeyframeTree &tree, const Control &control) {
  std::vector<std::vector<int>> chains =
      mJoinsLooks ? chainsOf(mLabels, measured.captions) : std::vector<std::vector<int>>();
  while (!mJoinsLooks && chains.size() < mLabels.size())
    chains.push_back({int(chains.size())});
  std::vector<Name> names;
  for (const std::vector<int> &chain : chains) {
    control.throwIfCancelled();
    if (chain.size() > 1)
      alignChain(chain, mLabels, measured.captions);
    if (const std::shared_ptr<Name> first = mLabels[chain.front()].name)
      names.push_back({first->shape, {}, {}, first->padding, mJoinsLooks});
    SceneLabel whole;
    for (const int index : chain) {
      RuleLabel label = std::move(mLabels[index]);
      for (std::size_t band = 0; band < label.footprints.size(); ++band) {
        Footprint &footprint = label.footprints[band];
        footprint.look = label.caption;
        if (label.name)
          names.back().looks.emplace_back(label.name->looks[band]).footprint = std::move(footprint);
        else
          whole.footprints.push_back(withLook(std::move(footprint), measured));
      }
    }
    reserveHandovers(whole.footprints);
    if (!whole.footprints.empty())
      measured.scene.addLabel(std::move(whole));
  }
  mLabels.clear();
  nameStreets(names, measured);
  addNames(std::move(names), measured, tree, control);
}

} // namespace tl
