#pragma once

#include "core/model/edit.h"
#include "processing/film/model/label_facts.h"
#include "processing/input/tables/table_source.h"

namespace tl {

/// A row of EDITS. `docs/editing.md` explains the members as columns.
struct EditRow {
  /// Says which of a key's labels, and for a `Place` which of its places, is meant: the nearest.
  struct Pointer {
    Point lonLat;
    std::optional<Point> centre = {}; ///< This is the label's middle, in pixels from its anchor.

    bool operator==(const Pointer &) const = default;
  };

  Edit::Action action = Edit::Action::Show;
  LabelFacts about; ///< A member that is empty matches any label.
  std::optional<Span> span = {};
  std::optional<Point> side = {}; ///< Each of x and y is -1, 0 or 1, with y up.
  std::optional<int> place = {};
  std::optional<Pointer> pointer = {};
  std::optional<Time> shownAt = {};
  QString note = {};
  qint64 number = 0;
  QString title = {}; ///< Messages call it so, as in "Row 2 of “notes.csv”".
  /// Whether the row is from the panel's table, where the note is the text that the label had.
  bool noteIsText = false;

  /// Whether the row is about one name, and not about a whole layer or all labels.
  bool isAboutOneName() const { return !(about.key + about.text + about.feature + about.track).isEmpty(); }
  /// Returns the user's words for the labels that the row is about.
  QString subject() const;
};

using EditRows = std::vector<EditRow>;

/// Returns each side with the name that it has in the table.
const std::array<std::pair<const char *, Point>, 8> &sideNames();

/// Fails at a row that cannot be understood, unless `faults` is given. That then gets a sentence about each
/// such row, and the row is left out. Warnings go to `run`, if there is one.
EditRows readEdits(TableSource &source, const Control &control, const Run *run,
                   QStringList *faults = nullptr);

QgsFields editFields();
QgsAttributes cellsOf(const EditRow &row);

} // namespace tl
