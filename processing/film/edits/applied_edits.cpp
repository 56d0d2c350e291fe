#include "processing/film/edits/applied_edits.h"

#include "core/model/earning_times.h"
#include "processing/film/edits/making_way.h"
#include "processing/film/edits/row_meaning.h"
#include "processing/run/plugin_folder.h"

namespace tl {
namespace {

constexpr int kMostBlockersNamed = 3;
/// An edit that is no row has one of these numbers.
constexpr int kNumberOfStop = -1;
constexpr int kNumberOfMustShow = -2;
constexpr int kMostMustShowsReported = 20;

/// MUST_SHOW holds well enough for this share of a label's time in view. The rest is mostly spent at the
/// edge.
constexpr double kShareThatCountsAsWhole = 0.85;

QString spansWords(const SpanSet &spans) {
  QStringList words;
  for (const Span span : spans)
    words << Text::tr("from %1 to %2 s")
                 .arg(toSeconds(span.start), 0, 'f', 1)
                 .arg(toSeconds(span.end), 0, 'f', 1);
  return words.join(", ");
}

} // namespace

AppliedEdits::AppliedEdits(std::shared_ptr<const LabelIndex> index, EditRows rows, const Options &options,
                           const Showings &kept, const Control &control)
    : mIndex(std::move(index)), mRows(std::move(rows)), mOptions(options) {
  std::vector<Edit> edits =
      options.namesStops ? editsToShow(&PlannedLabel::atStop, kNumberOfStop) : std::vector<Edit>();
  std::vector<Edit> mustShows = mustShowEdits();
  std::ranges::move(editsToMakeWay(mustShows, mIndex->instance(), options.rules, obstacleOfMakingWay()),
                    std::back_inserter(edits));
  std::ranges::move(mustShows, std::back_inserter(edits));
  for (RowMeaning &meaning : meaningsOf(mRows, *mIndex, options.rules, control)) {
    mProblems.push_back(meaning.problem);
    if (meaning.edit)
      edits.push_back(std::move(*meaning.edit));
  }
  auto [instance, verdicts] = applyEditsWithin(options.timeLimit, mIndex->instance(), edits, options.rules,
                                               workerPath().toStdString(), kept, control);
  mInstance = std::move(instance);
  noteVerdicts(verdicts, edits);
  for (std::size_t row = 0; row < mRows.size(); ++row) {
    if (mRows[row].about == LabelFacts())
      mWarnings << Text::tr("%1 names no label, and so is about all of them.").arg(mRows[row].title);
    if (!mProblems[row].isEmpty())
      mWarnings
          << Text::tr("%1, about “%2”, %3.").arg(mRows[row].title, mRows[row].subject(), mProblems[row]);
  }
}

void AppliedEdits::noteVerdicts(const std::vector<Verdict> &verdicts, const std::vector<Edit> &edits) {
  QStringList ofMustShow;
  for (std::size_t i = 0; i < edits.size(); ++i) {
    if (verdicts[i].kind == Verdict::Kind::Holds || edits[i].number == obstacleOfMakingWay())
      continue;
    if (const EditRow *row = rowOfObstacle(edits[i].number))
      mProblems[row - mRows.data()] = wordsFor(verdicts[i], edits);
    else if (edits[i].number == kNumberOfMustShow)
      ofMustShow << warningOfMustShow(edits[i], verdicts[i], edits);
    else
      mWarnings << warningOfStop(edits[i], verdicts[i], edits);
  }
  ofMustShow.removeAll({});
  mWarnings.removeAll({});
  mWarnings << ofMustShow.mid(0, kMostMustShowsReported);
  if (ofMustShow.size() > kMostMustShowsReported)
    mWarnings << Text::tr("MUST_SHOW does not fully hold in %1 cases, of which the first %2 are listed.")
                     .arg(ofMustShow.size())
                     .arg(kMostMustShowsReported);
}

QString AppliedEdits::warningOfStop(const Edit &edit, const Verdict &verdict,
                                    const std::vector<Edit> &edits) const {
  const bool yieldsToRow = verdict.winner >= 0 && rowOfObstacle(edits[verdict.winner].number);
  if (yieldsToRow)
    return {};
  const QString warning = Text::tr("Naming the stop “%1” %2 %3.")
                              .arg(mIndex->labels().labelName(edit.names[0][0]),
                                   spansWords({edit.span.value_or(Span())}), wordsFor(verdict, edits));
  const bool isTooBrief = verdict.kind == Verdict::Kind::CannotHold &&
                          verdict.hindrance.kind == Hindrance::Kind::InViewTooBriefly;
  return isTooBrief ? warning + ' ' + Text::tr("Give it a longer HOLD.") : warning;
}

QString AppliedEdits::warningOfMustShow(const Edit &edit, const Verdict &verdict,
                                        const std::vector<Edit> &edits) const {
  if (verdict.kind == Verdict::Kind::HoldsInPart &&
      double(lengthOf(verdict.held)) >=
          kShareThatCountsAsWhole * double(timeInViewOf(edit, mIndex->instance())))
    return {};
  return Text::tr("MUST_SHOW for “%1” %2 %3.")
      .arg(mIndex->labels().labelName(edit.names[0][0]), edit.span ? spansWords({*edit.span}) : QString(),
           wordsFor(verdict, edits))
      .simplified();
}

const EditRow *AppliedEdits::rowOfObstacle(int obstacle) const {
  const auto row = obstacle - mIndex->labels().obstacleNames.size();
  return row >= 0 && row < std::ssize(mRows) ? &mRows[row] : nullptr;
}

int AppliedEdits::obstacleOfMakingWay() const {
  return int(mIndex->labels().obstacleNames.size() + std::ssize(mRows));
}

QString AppliedEdits::nameOfObstacle(int obstacle) const {
  return obstacle == obstacleOfMakingWay() ? QStringLiteral("MUST_SHOW")
                                           : mIndex->labels().obstacleNames.value(obstacle);
}

std::vector<Edit> AppliedEdits::editsToShow(SpanSet PlannedLabel::*times, int number) const {
  std::map<std::pair<Span, QString>, std::vector<int>> labelsOfShows;
  const Instance &instance = mIndex->instance();
  for (int label = 0; label < instance.labelCount(); ++label) {
    if (instance.presencesOf(label).empty())
      continue;
    for (const Span span : mIndex->presence(instance.presencesOf(label).front()).*times)
      labelsOfShows[{span, mIndex->nameOf(label)}].push_back(label);
  }
  std::vector<Edit> edits;
  edits.reserve(labelsOfShows.size());
  for (const auto &[show, labels] : labelsOfShows)
    edits.push_back({.action = Edit::Action::Show, .names = {labels}, .span = show.first, .number = number});
  return edits;
}

std::vector<Edit> AppliedEdits::mustShowEdits() const {
  const Instance &instance = mIndex->instance();
  std::vector<Edit> edits = editsToShow(&PlannedLabel::mustShow, kNumberOfMustShow);
  const auto isInView = [&](const Edit &edit) {
    return std::ranges::any_of(edit.names.front(), [&](int label) {
      return std::ranges::any_of(instance.presencesOf(label), [&](int presence) {
        return instance.presences()[presence].span.overlaps(edit.span.value_or(Span()));
      });
    });
  };
  std::erase_if(edits, std::not_fn(isInView));
  // An edit for the whole film has no span, and so may make way for an obstacle.
  for (Edit &edit : edits) {
    if (edit.span && edit.span->contains(instance.extent()))
      edit.span.reset();
  }
  // The edits are sorted by rising weight, since the later of two edits wins where they cannot both hold.
  std::ranges::stable_sort(edits, {}, [&](const Edit &edit) {
    return instance.visits()[instance.visitOf(instance.presencesOf(edit.names[0][0]).front())].weight;
  });
  return edits;
}

QString AppliedEdits::wordsFor(const Verdict &verdict, const std::vector<Edit> &edits) const {
  const EditRow *winner = verdict.winner < 0 ? nullptr : rowOfObstacle(edits[verdict.winner].number);
  switch (verdict.kind) {
  case Verdict::Kind::HoldsInPart:
    if (verdict.hindrance.kind == Hindrance::Kind::InTheWay)
      return Text::tr("is sure to hold only %1, as %2 at other times")
          .arg(spansWords(verdict.held), wordsFor(verdict.hindrance));
    return Text::tr("is sure to hold only %1, as a label keeps its place while it is shown, and not every "
                    "place stays in view and free for longer")
        .arg(spansWords(verdict.held));
  case Verdict::Kind::Overruled: {
    QString words = winner ? Text::tr("cannot hold together with row %1, which wins").arg(winner->number)
                           : Text::tr("cannot hold together with naming the next stop");
    if (verdict.winner >= 0 && edits[verdict.winner].number == kNumberOfMustShow)
      words = Text::tr("cannot hold together with MUST_SHOW for “%1”, which wins")
                  .arg(mIndex->labels().labelName(edits[verdict.winner].names[0][0]));
    if (mOptions.rules.maxActive > 0)
      words += Text::tr(", while MAX_ACTIVE is %1 and MIN_DURATION is %2 s")
                   .arg(QString::number(mOptions.rules.maxActive),
                        QString::number(toSeconds(mOptions.rules.minDuration)));
    return words;
  }
  case Verdict::Kind::CannotHold:
    return Text::tr("cannot hold: %1")
        .arg(
            verdict.hindrance.kind == Hindrance::Kind::NoCause
                ? Text::tr("MODEL, MAX_ACTIVE or a pause does not allow it, or its labels overlap each other")
                : wordsFor(verdict.hindrance));
  case Verdict::Kind::NotJudged:
    return Text::tr("is left out: it finds no room beside the other rows, and TIME_LIMIT leaves no time to "
                    "look for some. "
                    "Raise that, or ask for fewer labels");
  case Verdict::Kind::Holds:
    break;
  }
  return {};
}

QString AppliedEdits::wordsFor(const Hindrance &hindrance) const {
  QStringList blockers;
  for (const int obstacle : hindrance.obstacles) {
    const EditRow *row = rowOfObstacle(obstacle);
    if (row && row->action == Edit::Action::Hide)
      return Text::tr("an edit hides it");
    if (!row)
      blockers << Text::tr("the obstacle “%1”").arg(nameOfObstacle(obstacle));
  }
  for (const int label : hindrance.labels) {
    const bool isPinned =
        mIndex->instance().presences()[mIndex->instance().presencesOf(label).front()].pinned;
    blockers << (isPinned ? Text::tr("the pinned label “%1”") : Text::tr("the label “%1”"))
                    .arg(mIndex->labels().labelName(label));
  }
  blockers.removeDuplicates();
  const QString names =
      blockers.isEmpty() ? Text::tr("an edit of its place")
                         : QLocale(QLocale::English).createSeparatedList(blockers.mid(0, kMostBlockersNamed));
  const QString seconds = QString::number(toSeconds(mOptions.rules.minDuration));
  const QString shortest = mOptions.rules.readingSpeed > 0
                               ? Text::tr("%1 s or the time that it takes to read").arg(seconds)
                               : Text::tr("%1 s").arg(seconds);
  switch (hindrance.kind) {
  case Hindrance::Kind::InViewTooBriefly:
    return Text::tr("it has too little time, as it is in view for less than the shortest showing, %1")
        .arg(shortest);
  case Hindrance::Kind::InTheWay:
    return (blockers.size() > 1 ? Text::tr("%1 are in its way") : Text::tr("%1 is in its way")).arg(names);
  case Hindrance::Kind::TooLittleTime:
    return Text::tr("it has too little time, as its room beside %1 lasts less than the shortest showing, %2")
        .arg(names, shortest);
  case Hindrance::Kind::Pause:
    return Text::tr("it has too little time, as it must pause for %1 s between two showings")
        .arg(toSeconds(mOptions.rules.pause()));
  case Hindrance::Kind::Limit:
    if (mOptions.rules.maxActive == 1)
      return Text::tr("another label is shown already, and only one is allowed at a time");
    return Text::tr("%1 labels are shown already, which is the most that is allowed")
        .arg(mOptions.rules.maxActive);
  case Hindrance::Kind::NoCause:
    return Text::tr("it has room for a while, but would come or go for no reason that a viewer can see, or "
                    "for too little gain");
  case Hindrance::Kind::NotInView:
    break;
  }
  return Text::tr("the label is not in view then");
}

} // namespace tl
