#pragma once

#include "tests/support/combinations/script.h"
#include "tests/support/combinations/stored_rows.h"

/// The rows of `EDITS`, and whether a plan keeps them.
namespace tl::test::combinations {

struct DrawnEdit {
  QString action;
  QString text;
  Span span = Span::always();
  QString side = {};
};

using DrawnEdits = std::vector<DrawnEdit>;

/// About some of these rows' labels, mostly at times when they are in view.
inline DrawnEdits drawEdits(Dice dice, const StoredRows &candidates) {
  DrawnEdits edits;
  for (int count = candidates.empty() ? 0 : dice.oneOf({0, 1, 2, 4}); count > 0; --count) {
    const StoredRow about = dice.oneOf(candidates);
    DrawnEdit edit{.action = dice.oneOf({"show", "hide", "place"}), .text = about.text};
    if (dice.chance(0.7)) {
      const Time start = about.span.start + dice.below(about.span.length());
      edit.span = {start, start + dice.oneOf({100, 1000, 3000})};
    }
    if (edit.action == "place")
      edit.side = dice.oneOf({"left", "right", "above", "below"});
    edits.push_back(edit);
  }
  return edits;
}

/// What an author can guess of the presences before the first plan.
inline StoredRows guessedPresencesOf(const Script &script) {
  StoredRows rows;
  for (const Source &source : script.sources) {
    for (const Thing &thing : source.things)
      rows.push_back({.text = thing.name, .span = {0, 7000}, .box = {}});
  }
  return rows;
}

inline QString tableOf(const DrawnEdits &edits) {
  QString text = "action,text,start_s,end_s,side\n";
  for (const DrawnEdit &edit : edits) {
    const auto cell = [&](Time time) {
      return edit.span == Span::always() ? QString() : QString::number(toSeconds(time), 'f', 3);
    };
    text +=
        QStringList{edit.action, edit.text, cell(edit.span.start), cell(edit.span.end), edit.side}.join(',');
    text += '\n';
  }
  return text;
}

inline bool isShownWheneverInView(const DrawnEdit &edit, const StoredRows &presences,
                                  const StoredRows &showings) {
  std::vector<Span> shown;
  for (const StoredRow &showing : rowsNamed(edit.text, showings))
    shown.push_back(showing.span);
  const SpanSet hidden = complement(merged(shown), edit.span);
  return std::ranges::all_of(rowsNamed(edit.text, presences), [&](const StoredRow &presence) {
    return intersection(complement(presence.idle, presence.span), hidden).empty();
  });
}

/// The side of a line or an area is a half of it, which is left to `validate`.
inline bool isOnItsSide(const DrawnEdit &edit, const StoredRows &showings, const Script &script) {
  static const QMap<QString, Point> kSides{
      {"left", {-1, 0}}, {"right", {1, 0}}, {"above", {0, 1}}, {"below", {0, -1}}};
  const bool isPoint = std::ranges::any_of(script.sources, [&](const Source &source) {
    return std::ranges::any_of(source.things, [&](const Thing &thing) {
      return thing.shape == Shape::Point && thing.name.toLower() == edit.text.toLower();
    });
  });
  return !isPoint ||
         std::ranges::all_of(rowsNamed(edit.text, showings, edit.span), [&](const StoredRow &row) {
           return dot(row.box.centre(), kSides[edit.side]) > 0;
         });
}

/// A sentence for each edit that neither holds nor is named by a warning.
inline QStringList lostEdits(const DrawnEdits &edits, const Script &script, const StoredRows &presences,
                             const StoredRows &showings, const QString &warnings) {
  QStringList faults;
  for (std::size_t index = 0; index < edits.size(); ++index) {
    const DrawnEdit &edit = edits[index];
    const bool holds = edit.action == "hide"   ? rowsNamed(edit.text, showings, edit.span).empty()
                       : edit.action == "show" ? isShownWheneverInView(edit, presences, showings)
                                               : isOnItsSide(edit, showings, script);
    // The header is the first row.
    const QString row = QString("Row %1 of “edits").arg(index + 2);
    if (!holds && !warnings.contains(row))
      faults << QString("Lost edit: row %1, %2 “%3”, does not hold, and the log does not name it.")
                    .arg(QString::number(index + 2), edit.action, edit.text);
  }
  return faults;
}

} // namespace tl::test::combinations
