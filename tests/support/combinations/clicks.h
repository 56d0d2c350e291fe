#pragma once

#include "core/model/violations.h"
#include "tests/support/combinations/dice.h"
#include "tests/support/planned_film.h"

namespace tl::test::combinations {

/// Returns the row of a click on some label at some moment, if the menu has that entry there.
inline std::optional<EditRow> drawClick(Dice &dice, const Film &film) {
  const auto presence = int(dice.below(film.instance().size()));
  const Span span = film.instance().presences()[presence].span;
  const FilmMoment moment(film, span.start + dice.below(span.length()));
  const PlannedLabel &label = film.index().presence(presence);
  const Subject subject{.facts = LabelFacts::of(label, label.lookAt(moment.time())),
                        .anchor = label.anchor.at(moment.time())};
  switch (dice.below(5)) {
  case 0:
    return gestures::showNow(subject, moment);
  case 1:
    return gestures::hideNow(subject, moment);
  case 2:
    return gestures::hideAlways(subject, moment);
  case 3:
    return gestures::putAside(subject, sideNames()[dice.below(8)].second, moment);
  default:
    return gestures::moveTo(subject, moment.centreOf(label) + Point{30, -10}, moment);
  }
}

inline QStringList showingsAsTexts(const PlannedLabels &showings) {
  QStringList texts;
  for (const PlannedLabel &showing : showings)
    texts << QString("%1 at %2 from %3 to %4")
                 .arg(idOf(showing.id))
                 .arg(showing.place)
                 .arg(showing.span.start)
                 .arg(showing.span.end);
  texts.sort();
  return texts;
}

/// Opens a stored film in the panel, makes some clicks, undoes and redoes them, and returns what went wrong.
inline QStringList faultsOfClicks(Dice dice, QgsVectorLayer &labels, QgsVectorLayer &camera, QString &log) {
  constexpr int kClicks = 3;
  const QStringList planned = storedRowsOf(labels);
  PanelSession panel(&labels, &camera);
  const EditSession &session = panel.session;
  if (!session.film() && !whyRowsCannotBeReplaced(labels).isEmpty())
    return {};
  if (!session.film())
    return {"Failed opening in the panel: " + session.status()};
  const bool isEditable = session.whyNotEditable().isEmpty();
  for (int click = 0; click < kClicks; ++click) {
    if (const std::optional<EditRow> edit = drawClick(dice, *session.film())) {
      panel.add(*edit);
      log += QString("A click on “%1”: %2\n").arg(edit->subject(), session.status());
    }
  }
  const QStringList edited = storedRowsOf(labels);
  if (!isEditable)
    return edited == planned ? QStringList()
                             : QStringList{"Damaged labels: the panel said that it cannot edit them."};
  QStringList faults;
  const Film &film = *session.film();
  if (showingsAsTexts(readPlannedLabels(featuresOf(&labels))) != showingsAsTexts(film.shownLabels()))
    faults << "Lost click: the layer does not have the showings that the panel has.";
  if (!violationsOf(film.instance(), film.showings(), film.rules()).empty())
    faults << "Invalid plan after the clicks.";
  for (int click = 0; click < kClicks; ++click)
    panel.undo();
  if (storedRowsOf(labels) != planned)
    faults << "Lost rows: Undo does not give back the very rows.";
  for (int click = 0; click < kClicks; ++click)
    panel.redo();
  if (storedRowsOf(labels) != edited)
    faults << "Lost rows: Redo does not give back the very rows.";
  return faults;
}

} // namespace tl::test::combinations
