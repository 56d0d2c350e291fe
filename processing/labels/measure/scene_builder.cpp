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
/// name is not repeated within this many pixels. A larger distance leaves out true neighbours of one name.
constexpr double kPixelsBetweenNamesakes = 250;

/// Returns the name that a label must not repeat nearby. It is empty for a label that may be repeated
/// anywhere, such as a house number.
QString sharedNameOf(const RuleLabel &label, const MeasuredScene &measured) {
  if (!label.isOfBasemap || label.name)
    return {};
  constexpr int kLongestHouseNumber = 5;
  const QString name = plainNameOf(measured.contents[label.content].steps.front().text);
  const bool isHouseNumber = !name.isEmpty() && name.front().isDigit() && name.size() <= kLongestHouseNumber;
  return isHouseNumber ? QString() : name;
}

/// A text that more features than this have is a kind of thing, such as “Bus stop”, and no name.
constexpr int kMostBearersOfName = 40;

/// Returns a label's text in a form that is equal for all its spellings. It is empty if the text is no name
/// that a second label would merely repeat: a number, a text that changes, or that of a moving point.
QString lastingNameOf(const LabelContent &content) {
  const QString &text = content.steps.front().text;
  const bool changes =
      std::ranges::any_of(content.steps, [&](const auto &step) { return step.text != text; });
  const QString name = plainNameOf(text);
  return changes || !content.trackId.isEmpty() || name.isEmpty() || !name.front().isLetter() ? QString()
                                                                                             : name;
}

/// Stores a look for each footprint of one anchor. A footprint's `look` is the index of its content before
/// the call, and that of the stored look afterwards.
void storeLooks(std::span<Footprint> footprints, std::vector<Lettering> letterings, int firstPlace,
                MeasuredScene &measured) {
  letterings.resize(footprints.size());
  const int first = int(measured.looks.size());
  for (std::size_t i = 0; i < footprints.size(); ++i)
    measured.looks.push_back({.content = footprints[i].look,
                              .during = footprints[i].lifetime,
                              .firstPlace = firstPlace,
                              .lettering = std::move(letterings[i])});
  reserveHandovers(footprints);
  for (std::size_t i = 0; i < footprints.size(); ++i)
    footprints[i].look = first + int(i);
}

/// These are the labels of the streets that have signs, by their keys.
using SignedStreets = std::map<QString, std::vector<SceneLabel>>;

/// Adds the names to the scene, together with the signs of their streets.
void addNames(std::vector<Name> names, SignedStreets signedStreets, MeasuredScene &measured,
              const KeyframeTree &tree, const Control &control) {
  for (SitedName &name : sitesOf(std::move(names), tree, control)) {
    std::vector<SceneLabel> namesakes;
    for (std::vector<NameSite> &sites : name.labels) {
      namesakes.push_back(
          {.footprints = {}, .repeat = name.repeat, .pausesForNamesakes = name.pausesForNamesakes});
      std::vector<Footprint> &footprints = namesakes.back().footprints;
      for (NameSite &site : sites) {
        std::vector<Lettering> letterings;
        for (NameShape &shape : site.shapes) {
          footprints.push_back(std::move(shape.footprint));
          letterings.push_back(std::move(shape.lettering));
        }
        storeLooks(std::span(footprints).last(site.shapes.size()), std::move(letterings), site.firstPlace,
                   measured);
      }
      // An area that is too small for its name gets places on leaders, but only round the first and best of
      // its sites.
      addFarPlaces(namesakes.back(), sites.empty() ? 0 : sites.front().shapes.size(), measured);
    }
    const bool hasLabel = !namesakes.empty() && !namesakes.front().footprints.empty();
    const auto street = signedStreets.find(
        hasLabel ? measured.contents[measured.looks[namesakes.front().footprints.front().look].content].key
                 : QString());
    if (street == signedStreets.end())
      measured.scene.addName(std::move(namesakes));
    else
      std::ranges::move(namesakes, std::back_inserter(street->second));
  }
  for (auto &[key, labels] : signedStreets)
    measured.scene.addName(std::move(labels));
}

/// Sets the `street` of each name. Lines are one street if they have the same text, and rules that take over
/// from each other anywhere.
void nameStreets(std::vector<Name> &names, const MeasuredScene &measured) {
  DisjointSets rules(int(measured.rules.size()));
  const auto contentOf = [&](const NameLook &look) -> const LabelContent & {
    return measured.contents[look.footprint.look];
  };
  for (const Name &name : names) {
    for (const NameLook &look : name.looks)
      rules.join(contentOf(name.looks.front()).rule, contentOf(look).rule);
  }
  for (Name &name : names) {
    const LabelContent &fullest = contentOf(*std::ranges::max_element(
        name.looks, {}, [&](const NameLook &look) { return contentOf(look).steps.front().text.size(); }));
    const QString &text = fullest.steps.front().text;
    name.street = name.isOneWithNamesakes ? ' ' + plainNameOf(text)
                                          : QString::number(rules.root(fullest.rule)) + ' ' + text;
  }
}

} // namespace

RuleLabel RuleLabel::during(Span span) const {
  RuleLabel cut = *this;
  for (std::ptrdiff_t band = std::ssize(footprints) - 1; band >= 0; --band) {
    cut.footprints[band].lifetime = intersection(footprints[band].lifetime, {span});
    if (!cut.footprints[band].lifetime.empty())
      continue;
    cut.footprints.erase(cut.footprints.begin() + band);
    if (!parts.empty())
      cut.parts.erase(cut.parts.begin() + band);
  }
  return cut;
}

void SceneBuilder::subordinateBasemap(double factor, const MeasuredScene &measured,
                                      const KeyframeTree &tree) {
  weighBelowOwnLabels(mLabels, factor);
  raiseStreetsOfRoute(mLabels, factor, measured);
  silenceDoubles(mLabels, measured.contents, tree);
}

void SceneBuilder::numberTexts(const MeasuredScene &measured) {
  std::map<QString, std::vector<RuleLabel *>> labelsOfText;
  for (RuleLabel &label : mLabels) {
    if (const QString name = lastingNameOf(measured.contents[label.content]); !name.isEmpty())
      labelsOfText[name].push_back(&label);
  }
  int number = 0;
  for (const auto &[text, labels] : labelsOfText) {
    // A street is many features, and yet has only a few labels.
    const auto bearers = std::ranges::count_if(labels, [](const RuleLabel *label) {
      return label->name ? label->name->shape.type() != compat::kLineGeometry : !label->isStreetSign;
    });
    if (bearers > kMostBearersOfName)
      continue;
    for (RuleLabel *label : labels) {
      for (Footprint &footprint : label->footprints)
        footprint.textId = number;
    }
    ++number;
  }
}

void SceneBuilder::moveInto(MeasuredScene &measured, const KeyframeTree &tree,
                            const FloatingOptions &floating, const Control &control) {
  const bool joins = mLooks == Looks::Joined;
  const QHash<QString, SpanSet> streetsOfRoute = streetsOfRouteIn(measured);
  std::erase_if(mLabels, [&](const RuleLabel &label) {
    return label.isStreetSign && !streetsOfRoute.contains(measured.contents[label.content].key);
  });
  const std::vector<std::vector<int>> groups = handoverGroupsOf(
      mLabels, measured.contents, [&](const RuleLabel &label) { return joins || label.isOfSeveralRows; });
  std::vector<SceneLabel> singleLabels;
  std::vector<Name> names;
  std::map<QString, std::vector<SceneLabel>> namesakes;
  SignedStreets signedStreets;
  for (const std::vector<int> &group : groups) {
    control.throwIfCancelled();
    if (group.size() > 1)
      alignHandoverGroup(group, mLabels, measured.contents);
    if (const std::shared_ptr<Name> first = mLabels[group.front()].name)
      names.push_back({.shape = first->shape,
                       .changingShapes = first->changingShapes,
                       .padding = first->padding,
                       .mayChangeShape = joins,
                       .isOneWithNamesakes = mLabels[group.front()].isOfBasemap,
                       .isWeighedBySize = first->isWeighedBySize});
    const QString sharedName = sharedNameOf(mLabels[group.front()], measured);
    const QString signedStreet = mLabels[group.front()].isStreetSign
                                     ? measured.contents[mLabels[group.front()].content].key
                                     : QString();
    SceneLabel whole;
    std::vector<RoomParts> parts;
    for (const int index : group) {
      RuleLabel label = std::move(mLabels[index]);
      label.parts.resize(label.footprints.size());
      std::ranges::move(label.parts, std::back_inserter(parts));
      for (std::size_t band = 0; band < label.footprints.size(); ++band) {
        Footprint &footprint = label.footprints[band];
        footprint.look = label.content;
        if (label.name)
          names.back().looks.emplace_back(label.name->looks[band]).footprint = std::move(footprint);
        else
          whole.footprints.push_back(std::move(footprint));
      }
    }
    storeLooks(whole.footprints, {}, 0, measured);
    for (std::size_t i = 0; i < whole.footprints.size(); ++i)
      measured.looks[whole.footprints[i].look].parts = std::move(parts[i]);
    if (!signedStreet.isEmpty())
      signedStreets[signedStreet].push_back(std::move(whole));
    else if (!sharedName.isEmpty())
      namesakes[sharedName].push_back(
          {.footprints = std::move(whole.footprints), .repeat = {.pixels = kPixelsBetweenNamesakes}});
    else if (!whole.footprints.empty())
      singleLabels.push_back(std::move(whole));
  }
  addFloatingPlaces(singleLabels, tree.camera(), floating, measured, control);
  for (SceneLabel &label : singleLabels) {
    addFarPlaces(label, label.footprints.size(), measured);
    measured.scene.addLabel(std::move(label));
  }
  for (auto &[name, labels] : namesakes)
    measured.scene.addName(std::move(labels));
  mLabels.clear();
  nameStreets(names, measured);
  addNames(std::move(names), std::move(signedStreets), measured, tree, control);
}

} // namespace tl
