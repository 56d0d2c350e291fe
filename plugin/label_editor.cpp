#include "plugin/label_editor.h"

#include "plugin/child_widget.h"
#include "plugin/editing/gestures.h"
#include "plugin/editing/picking.h"
#include "plugin/editing/reasons.h"

#include <qgsapplication.h>
#include <qgsfilterlineedit.h>
#include <qgsproject.h>

#include <QCheckBox>
#include <QToolBar>
#include <QToolButton>
#include <QVBoxLayout>

namespace tl {
namespace {

/// Returns a label for each visit, with just what the timeline needs.
PlannedLabels visitsIn(const FilmLabels &labels) {
  PlannedLabels visits;
  for (const Instance::Visit &visit : labels.instance.visits()) {
    PlannedLabel &label = visits.emplace_back();
    label.id = labels.labelIds[visit.label];
    label.span = visit.span;
    label.looks.emplace_back().text = labels.labelName(visit.label);
  }
  return visits;
}

QLabel *plainLabel(const char *name, QWidget *parent) {
  auto *label = child<QLabel>(parent);
  label->setObjectName(name);
  label->setTextFormat(Qt::PlainText);
  label->setWordWrap(true);
  return label;
}

} // namespace

LabelEditor::LabelEditor(Playback &playback, std::function<void()> follow, QWidget *parent)
    : QWidget(parent), mPlayback(playback), mState(plainLabel("temporalLabelingReason", this)),
      mOutcome(plainLabel("temporalLabelingOutcome", this)),
      mTimeline(child<Timeline>(
          Timeline::Listener{[this](Time time) { mPlayback.timeControl().seek(time); },
                             [this](const TimelineRow &row, std::optional<QPoint> at) { pickRow(row, at); }},
          this)),
      mMenu(child<QMenu>(this)),
      mPickTool(playback.canvas(), {[this] { return mPlayback.isFollowing() ? moment() : std::nullopt; },
                                    [this] { return mPlayback.isFollowing() && mSession.isOpening(); },
                                    [this](Point pixels, QPoint onScreen) {
                                      if (const std::optional<FilmMoment> now = moment())
                                        select(subjectAt(pixels, *now, labeledLayers()), onScreen);
                                    },
                                    [this](const Subject &subject, Point pixels) {
                                      select(subject, {});
                                      apply([pixels](const Subject &own, const FilmMoment &now) {
                                        return gestures::moveTo(own, pixels, now);
                                      });
                                    }}),
      mSession([this](EditSession::Event event) { hear(event); }),
      mList(child<EditList>(
          mSession, [this](Time time) { mPlayback.timeControl().seek(time); }, this)),
      mImproveBar(child<ImproveBar>(mSession, this)) {
  auto *search = child<QgsFilterLineEdit>(this);
  search->setObjectName("temporalLabelingSearch");
  search->setShowSearchIcon(true);
  search->setPlaceholderText(Text::tr("Search labels"));
  connect(search, &QLineEdit::textChanged, this, [this](const QString &text) { mTimeline->search(text); });
  auto *onlyShown = child<QCheckBox>(Text::tr("On screen"), this);
  onlyShown->setObjectName("temporalLabelingOnlyShown");
  onlyShown->setToolTip(Text::tr("Lists only the labels that are shown at this moment."));
  connect(onlyShown, &QCheckBox::toggled, this, [this](bool isOn) { mTimeline->listOnlyShown(isOn); });
  auto *filters = child<QHBoxLayout>();
  filters->addWidget(search, 1);
  filters->addWidget(onlyShown);
  auto *column = child<QVBoxLayout>(this);
  column->setContentsMargins({});
  column->addWidget(makeTools(std::move(follow)));
  column->addLayout(filters);
  column->addWidget(mTimeline, 1);
  // Below the timeline, so that its rows stay under the mouse when these grow.
  column->addWidget(mState);
  column->addWidget(mOutcome);
  column->addWidget(mImproveBar);
  hear(EditSession::Event::StatusChanged);
}

QAction *LabelEditor::addGesture(QMenu &menu, const QString &name, const QString &title,
                                 const Gesture &gesture) {
  QAction *action = menu.addAction(title, this, [this, gesture] { apply(gesture); });
  action->setObjectName("temporalLabeling" + name);
  mGestures.emplace_back(action, gesture);
  return action;
}

QWidget *LabelEditor::makeTools(std::function<void()> follow) {
  auto *tools = child<QToolBar>(this);
  tools->setIconSize({18, 18});
  mPick = tools->addAction(QgsApplication::getThemeIcon("/mActionChangeLabelProperties.svg"),
                           Text::tr("Click a label, or the feature of a hidden one, on the map"), this,
                           [this, follow = std::move(follow)](bool isOn) {
                             if (isOn && !mPlayback.isFollowing())
                               follow();
                             if (isOn)
                               mPlayback.canvas().setMapTool(&mPickTool);
                             else
                               mPlayback.canvas().unsetMapTool(&mPickTool);
                           });
  mPick->setObjectName("temporalLabelingPick");
  mPick->setCheckable(true);
  mPickTool.setAction(mPick);
  mMenu->setObjectName("temporalLabelingMenu");
  addGesture(*mMenu, "ShowNow", Text::tr("Show Now"), gestures::showNow);
  addGesture(*mMenu, "HideNow", Text::tr("Hide Now"), gestures::hideNow);
  addGesture(*mMenu, "HideAlways", Text::tr("Hide Always"), gestures::hideAlways);
  mMenu->addSeparator();
  for (const auto &[name, side] : sideNames())
    addGesture(*mMenu, QStringLiteral("Put ") + name, Text::tr("Put %1").arg(Text::tr(name)),
               [own = side](const Subject &subject, const FilmMoment &now) {
                 return gestures::putAside(subject, own, now);
               });
  connect(mMenu, &QMenu::aboutToShow, this, [this] { enableGestures(); });
  auto *edit = child<QToolButton>(tools);
  edit->setText(Text::tr("Edit Label"));
  edit->setToolTip(Text::tr("Show, hide or move the label that is chosen"));
  edit->setMenu(mMenu);
  edit->setPopupMode(QToolButton::InstantPopup);
  tools->addWidget(edit);
  mUndo = tools->addAction(QgsApplication::getThemeIcon("/mActionUndo.svg"), Text::tr("Undo the last edit"),
                           this, [this] { mSession.undo(); });
  mUndo->setObjectName("temporalLabelingUndo");
  mRedo = tools->addAction(QgsApplication::getThemeIcon("/mActionRedo.svg"), Text::tr("Redo"), this,
                           [this] { mSession.redo(); });
  mRedo->setObjectName("temporalLabelingRedo");
  tools->addSeparator();
  tools->addAction(mImproveBar->action());
  return tools;
}

std::optional<FilmMoment> LabelEditor::moment() const {
  return mSession.film() ? std::optional(FilmMoment(*mSession.film(), mPlayback.time())) : std::nullopt;
}

QList<QgsVectorLayer *> LabelEditor::labeledLayers() const {
  QList<QgsVectorLayer *> layers(mLabeledLayers.begin(), mLabeledLayers.end());
  layers.removeAll(nullptr);
  return layers;
}

void LabelEditor::enableGestures() {
  mPlayback.timeControl().pause();
  const std::optional<FilmMoment> now = moment();
  const QString why = now ? mSession.whyNotEditable() : QString();
  if (!why.isEmpty()) {
    mOutcome->setText(why);
    mOutcome->show();
  }
  for (const auto &[action, gesture] : mGestures)
    action->setEnabled(why.isEmpty() && now && mSubject && gesture(*mSubject, *now));
}

void LabelEditor::apply(const Gesture &gesture) {
  const std::optional<FilmMoment> now = moment();
  if (const std::optional<EditRow> row = now && mSubject ? gesture(*mSubject, *now) : std::nullopt)
    mSession.add(*row);
}

void LabelEditor::select(const std::optional<Subject> &subject, std::optional<QPoint> menuAt) {
  mSubject = subject;
  const std::optional<FilmMoment> now = moment();
  std::vector<int> labels = now && subject ? now->labelsOf(*subject) : std::vector<int>();
  // Among the labels of a street, the one that was clicked comes first.
  std::ranges::stable_sort(labels, std::greater(), [&](int label) {
    return now && subject && now->film().index().factsOf(label).front().id == subject->facts.id;
  });
  mTimeline->select(now && !labels.empty() ? now->film().labels().labelIds[labels.front()].toString()
                                           : QString());
  showMoment();
  if (menuAt && subject)
    mMenu->popup(*menuAt);
}

/// A click on a name goes to a time at which there is something to see of it.
void LabelEditor::pickRow(const TimelineRow &row, std::optional<QPoint> menuAt) {
  if (!holdsAt(row.presences, mPlayback.time()) && !row.presences.empty()) {
    const Span span = row.showings.empty() ? row.presences.front() : row.showings.front().span;
    mPlayback.timeControl().seek(span.start + span.length() / 2);
  }
  const Film *film = mSession.film();
  const int label = film ? int(film->labels().labelIds.indexOf(row.id.toInt())) : -1;
  if (label < 0)
    return mTimeline->select(row.id);
  const LabelIndex &index = film->index();
  select(Subject{index.factsOf(label).front(),
                 index.presence(index.instance().presencesOf(label).front()).anchor.at(mPlayback.time())},
         menuAt);
}

void LabelEditor::showMoment() {
  mTimeline->setTime(mPlayback.time());
  const std::optional<FilmMoment> now = moment();
  // A film that plays has no time to spare for reasons that nobody could read.
  const bool isExplained = now && mSubject && !mPlayback.timeControl().isRunning();
  mState->setText(isExplained ? stateOf(*mSubject, *now, labeledLayers())
                  : now       ? Text::tr("Click a label to edit it, or to see why it is not shown.")
                              : QString());
  mPickTool.mark(isExplained ? mSubject : std::nullopt);
}

void LabelEditor::load(QgsVectorLayer *camera, PlannedLabels presences) {
  mStoredPresences = std::move(presences);
  mSession.open(mPlayback.activities(), camera, mPlayback.cameraId());
  loadTimeline(false);
}

void LabelEditor::loadTimeline(bool marksChanges) {
  const Film *film = mSession.film();
  if (!film)
    return mTimeline->load(timelineRowsOf(mPlayback.showings(), mStoredPresences, mPlayback.period()),
                           mPlayback.period());
  const FilmLabels &labels = film->labels();
  std::vector<TimelineRow> rows = timelineRowsOf(film->shownLabels(), visitsIn(labels), mPlayback.period());
  QSet<QString> changed;
  for (const Change &change : marksChanges ? std::span(mSession.changes()) : std::span<const Change>())
    changed << labels.labelIds[change.label].toString();
  for (TimelineRow &row : rows)
    row.isChanged = changed.contains(row.id);
  mTimeline->load(std::move(rows), mPlayback.period());
}

void LabelEditor::hear(EditSession::Event event) {
  mOutcome->setText(mSession.status());
  mOutcome->setVisible(!mSession.status().isEmpty());
  mUndo->setEnabled(mSession.canUndo());
  mRedo->setEnabled(mSession.canRedo());
  mPick->setEnabled(mSession.film() != nullptr);
  mImproveBar->noteFilm();
  if (event == EditSession::Event::StatusChanged)
    return;
  if (event == EditSession::Event::Revised) {
    mPlayback.showRevised();
  } else {
    mSubject.reset();
    mLabeledLayers.clear();
    for (const QVariant &id : mSession.film()
                                  ? itemsOf(storedRequests::of(mPlayback.activities()).parameters["LAYERS"])
                                  : QVariantList())
      mLabeledLayers << QgsProject::instance()->mapLayer<QgsVectorLayer *>(id.toString());
  }
  loadTimeline(event == EditSession::Event::Revised);
  mList->refresh();
  showMoment();
}

} // namespace tl
