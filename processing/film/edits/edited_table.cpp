#include "processing/film/edits/edited_table.h"

#include "processing/film/edits/sides.h"
#include "processing/run/plugin_folder.h"

namespace tl {
namespace {

constexpr int kMostBlockersNamed = 3;

QString spansWords(const SpanSet &spans) {
  QStringList words;
  for (const Span span : spans)
    words << Text::tr("from %1 to %2 s")
                 .arg(toSeconds(span.start), 0, 'f', 1)
                 .arg(toSeconds(span.end), 0, 'f', 1);
  return words.join(", ");
}

bool isEverInView(const std::vector<std::vector<int>> &names, Span span, const Instance &instance) {
  return std::ranges::any_of(names, [&](const std::vector<int> &labels) {
    return std::ranges::any_of(labels, [&](int label) {
      return std::ranges::any_of(instance.visitsOf(label),
                                 [&](int visit) { return instance.visits()[visit].span.overlaps(span); });
    });
  });
}

} // namespace

EditedTable::EditedTable(const LabelIndex &index, EditRows rows, Stops stops, const Rules &rules,
                         const Showings &kept, const Control &control)
    : mIndex(&index), mRows(std::move(rows)), mRules(rules), mProblems(mRows.size()) {
  std::vector<Edit> edits = stops == Stops::Named ? stopEdits() : std::vector<Edit>();
  for (std::size_t row = 0; row < mRows.size(); ++row) {
    control.throwIfCancelled();
    if (std::optional<Edit> edit = editOf(row))
      edits.push_back(std::move(*edit));
  }
  auto [instance, verdicts] =
      applyEdits(index.instance(), edits, rules, workerPath().toStdString(), kept, control);
  mInstance = std::move(instance);
  for (std::size_t i = 0; i < edits.size(); ++i) {
    const QString problem = wordsFor(verdicts[i], edits);
    const bool yieldsToRow = verdicts[i].winner >= 0 && rowOfObstacle(edits[verdicts[i].winner].number);
    if (const EditRow *row = rowOfObstacle(edits[i].number))
      mProblems[row - mRows.data()] = problem;
    else if (!problem.isEmpty() && !yieldsToRow)
      mWarnings << Text::tr("Naming the stop “%1” %2 %3.")
                       .arg(index.table().labelName(edits[i].names[0][0]),
                            spansWords({edits[i].span.value_or(Span())}), problem);
  }
  for (std::size_t row = 0; row < mRows.size(); ++row) {
    if (mRows[row].about == LabelFacts())
      mWarnings << Text::tr("%1 names no label, and so is about all of them.").arg(mRows[row].title);
    if (!mProblems[row].isEmpty())
      mWarnings
          << Text::tr("%1, about “%2”, %3.").arg(mRows[row].title, mRows[row].subject(), mProblems[row]);
  }
}

const EditRow *EditedTable::rowOfObstacle(int obstacle) const {
  const auto row = obstacle - mIndex->table().obstacleNames.size();
  return row >= 0 && row < std::ssize(mRows) ? &mRows[row] : nullptr;
}

std::optional<Edit> EditedTable::editOf(std::size_t row) {
  const EditRow &own = mRows[row];
  const std::vector<std::vector<int>> names = mIndex->namesIn(own);
  Edit edit{own.action, {}, own.span, {}, int(mIndex->table().obstacleNames.size() + row), own.shownAt};
  for (const std::vector<int> &name : names) {
    std::vector<int> labels = labelsPointedAt(own, name, *mIndex);
    const std::vector<int> places =
        own.action == Edit::Action::Place ? placesAskedFor(own, labels, *mIndex) : std::vector<int>();
    std::ranges::copy(places, std::back_inserter(edit.places));
    if (own.action != Edit::Action::Place || !places.empty())
      edit.names.push_back(std::move(labels));
  }
  std::ranges::sort(edit.places);
  if (names.empty())
    mProblems[row] = Text::tr("matches no label that comes into view. Check its spelling, and that its layer "
                              "is labeled at the film's scale");
  else if (!isEverInView(names, own.span.value_or(Span::always()), mIndex->instance()))
    mProblems[row] = Text::tr("cannot hold: the label is not in view then");
  else if (edit.names.empty())
    mProblems[row] = Text::tr(
        "cannot hold: the label has no such place. Plan with PLACES=1, and check the layer's placement");
  return mProblems[row].isEmpty() ? std::optional(edit) : std::nullopt;
}

std::vector<Edit> EditedTable::stopEdits() const {
  std::map<std::pair<Span, QString>, std::vector<int>> holds;
  const Instance &instance = mIndex->instance();
  for (int label = 0;
       mIndex->table().fields.lookupField(field::kAtStop) >= 0 && label < instance.labelCount(); ++label) {
    if (instance.presencesOf(label).empty())
      continue;
    for (const Span span : mIndex->rowOf(instance.presencesOf(label).front()).atStop)
      holds[{span, mIndex->nameOf(label)}].push_back(label);
  }
  std::vector<Edit> edits;
  edits.reserve(holds.size());
  for (const auto &[hold, labels] : holds)
    edits.push_back({Edit::Action::Show, {labels}, hold.first, {}, -1});
  return edits;
}

QString EditedTable::wordsFor(const Verdict &verdict, const std::vector<Edit> &edits) const {
  const EditRow *winner = verdict.winner < 0 ? nullptr : rowOfObstacle(edits[verdict.winner].number);
  switch (verdict.kind) {
  case Verdict::Kind::HoldsInPart:
    return Text::tr("is sure to hold only %1, as a label keeps its place while it is shown, and not every "
                    "place stays in view and free for longer")
        .arg(spansWords(verdict.held));
  case Verdict::Kind::Overruled: {
    QString words = winner ? Text::tr("cannot hold together with row %1, which wins").arg(winner->number)
                           : Text::tr("cannot hold together with naming the next stop");
    if (mRules.maxActive > 0)
      words += Text::tr(", while MAX_ACTIVE is %1 and MIN_DURATION is %2 s")
                   .arg(QString::number(mRules.maxActive), QString::number(toSeconds(mRules.minDuration)));
    return words;
  }
  case Verdict::Kind::CannotHold:
    return Text::tr("cannot hold: %1")
        .arg(
            verdict.hindrance.kind == Hindrance::Kind::NoCause
                ? Text::tr("MODEL, MAX_ACTIVE or a pause does not allow it, or its labels overlap each other")
                : wordsFor(verdict.hindrance));
  case Verdict::Kind::Holds:
    break;
  }
  return {};
}

QString EditedTable::wordsFor(const Hindrance &hindrance) const {
  QStringList blockers;
  for (const int obstacle : hindrance.obstacles) {
    const EditRow *row = rowOfObstacle(obstacle);
    if (row && row->action == Edit::Action::Hide)
      return Text::tr("an edit hides it");
    if (!row)
      blockers << Text::tr("the obstacle “%1”").arg(mIndex->table().obstacleNames[obstacle]);
  }
  for (const int label : hindrance.labels) {
    const bool isPinned =
        mIndex->instance().presences()[mIndex->instance().presencesOf(label).front()].pinned;
    blockers << (isPinned ? Text::tr("the pinned label “%1”") : Text::tr("the label “%1”"))
                    .arg(mIndex->table().labelName(label));
  }
  blockers.removeDuplicates();
  const QString names =
      blockers.isEmpty() ? Text::tr("an edit of its place")
                         : QLocale(QLocale::English).createSeparatedList(blockers.mid(0, kMostBlockersNamed));
  const QString shortest = QString::number(toSeconds(mRules.minDuration));
  switch (hindrance.kind) {
  case Hindrance::Kind::InViewTooBriefly:
    return Text::tr("it has too little time, as it is in view for less than the shortest showing, %1 s")
        .arg(shortest);
  case Hindrance::Kind::InTheWay:
    return (blockers.size() > 1 ? Text::tr("%1 are in its way") : Text::tr("%1 is in its way")).arg(names);
  case Hindrance::Kind::TooLittleTime:
    return Text::tr(
               "it has too little time, as its room beside %1 lasts less than the shortest showing, %2 s")
        .arg(names, shortest);
  case Hindrance::Kind::Pause:
    return Text::tr("it has too little time, as it must pause for %1 s between two showings")
        .arg(toSeconds(mRules.pause()));
  case Hindrance::Kind::Limit:
    return Text::tr("%1 labels are shown already, which is the most that is allowed").arg(mRules.maxActive);
  case Hindrance::Kind::NoCause:
    return Text::tr("it has room for a while, but would come or go for no reason that a viewer can see, or "
                    "for too little gain");
  case Hindrance::Kind::NotInView:
    break;
  }
  return Text::tr("the label is not in view then");
}

Scheduled EditedTable::scheduled(Showings showings) const {
  Scheduled result{std::move(showings), {}, {}};
  result.causes = causesOf(mInstance, result.showings, mRules);
  for (const EditRow &row : mRows)
    result.edits << QString::number(row.number);
  return result;
}

} // namespace tl
