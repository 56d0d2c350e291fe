#include "plugin/tour_editor.h"

#include "plugin/algorithm_dialog.h"
#include "plugin/child_widget.h"
#include "processing/animation/map_camera.h"
#include "processing/input/values/values.h"
#include "processing/qgis/messages.h"

#include <qgsbookmarkmanager.h>
#include <qgsmapcanvas.h>

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QGridLayout>
#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QTableWidget>

namespace tl {
namespace {

enum Column {
  NameColumn,
  FlightColumn,
  HoldColumn,
  StartTimeColumn,
  EndTimeColumn,
  CaptionColumn,
  TiltColumn,
  ColumnCount
};

/// Returns why the times of these views make no clock, or an empty text if they do.
QString faultOfTimes(const std::vector<SavedView> &views) {
  try {
    storyOfViews(views);
    return {};
  } catch (const QgsProcessingException &error) {
    return error.what();
  }
}

/// Returns nothing if the text is no tilt that a camera can have. An empty cell looks straight down.
std::optional<double> tiltTypedAs(QString text) {
  text = text.remove(QChar(u'°')).trimmed();
  const std::optional<double> tilt = text.isEmpty() ? 0 : parseNumber(text);
  return tilt && *tilt >= 0 && *tilt <= kMostTilt ? tilt : std::nullopt;
}

QString tenthsOf(Time time) {
  return QString::number(std::round(10 * toSeconds(time)) / 10);
}

QString totalOf(const TourDraft &draft) {
  if (draft.holds.empty())
    return {};
  const QString total = Text::tr("The tour takes %1 s.").arg(tenthsOf(draft.holds.back().end));
  return draft.keepsCrs ? total
                        : total + ' ' +
                              Text::tr("The film needs another CRS than the project's, so its views will "
                                       "differ from the frame on the canvas.");
}

} // namespace

TourEditor::TourEditor(QgsMapCanvas &canvas, std::function<void()> freeCanvas,
                       const std::function<void()> &plan, QWidget *parent)
    : QWidget(parent), mCanvas(canvas), mFreeCanvas(std::move(freeCanvas)), mShape(child<QComboBox>(this)),
      mSafeArea(child<QDoubleSpinBox>(this)), mTable(child<QTableWidget>(0, int(ColumnCount), this)),
      mTotal(child<QLabel>(this)), mFault(child<QLabel>(this)), mGuide(child<FrameGuide>(canvas)),
      mPreview(
          canvas,
          [this] {
            mPreviewButton->setChecked(false);
            showTilt(tiltOfChosenStop());
          },
          [this](double tilt) { showTilt(tilt); }) {
  mTable->setObjectName("temporalLabelingStops");
  mTable->setHorizontalHeaderLabels({Text::tr("Stop"), Text::tr("Flight\n(s)"), Text::tr("Hold\n(s)"),
                                     Text::tr("Time"), Text::tr("End\ntime"), Text::tr("Caption"),
                                     Text::tr("Tilt\n(°)")});
  mTable->horizontalHeaderItem(TiltColumn)
      ->setToolTip(
          Text::tr("How far the camera looks ahead, from 0 for straight down to 60. The frame on the canvas "
                   "shows the ground that the chosen stop's tilt takes in, and a new view gets that tilt."));
  mTable->horizontalHeaderItem(CaptionColumn)
      ->setToolTip(Text::tr("A card beside the stop shows this text during the hold."));
  mTable->horizontalHeaderItem(StartTimeColumn)
      ->setToolTip(Text::tr("Where the clock is as the hold begins, such as 1850, 44 BC or 2024-05-01. With "
                            "none, the clock runs evenly through the stop."));
  mTable->horizontalHeaderItem(EndTimeColumn)
      ->setToolTip(Text::tr("The clock runs on to this time during the hold. With none, it waits."));
  mTable->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
  mTable->setSelectionBehavior(QAbstractItemView::SelectRows);
  mTable->setSelectionMode(QAbstractItemView::SingleSelection);
  mTable->setToolTip(Text::tr("Double-click a cell to change it. Seconds in italics are worked out, and an "
                              "emptied cell gets those back."));
  // The caption is what most stops need after their name, and a narrow panel shows only the first columns.
  mTable->horizontalHeader()->moveSection(CaptionColumn, NameColumn + 1);
  // The tilt is shown before the times, which few tours have, so that it is in sight in a narrow panel.
  QHeaderView *header = mTable->horizontalHeader();
  header->moveSection(header->visualIndex(TiltColumn), header->visualIndex(StartTimeColumn));
  mTable->horizontalHeader()->setSectionResizeMode(CaptionColumn, QHeaderView::Interactive);
  mTable->setColumnWidth(CaptionColumn,
                         mTable->horizontalHeader()->sectionSizeHint(CaptionColumn) + fontMetrics().height());
  mTable->setWordWrap(false);
  mGuide->hide();
  mTotal->setObjectName("temporalLabelingTourTotal");
  mTotal->setWordWrap(true);
  mFault->setObjectName("temporalLabelingStopsFault");
  mFault->setTextFormat(Qt::PlainText);
  mFault->setWordWrap(true);
  auto *page = child<QVBoxLayout>(this);
  auto *grid = child<QGridLayout>();
  page->addLayout(makeFrameChoice());
  page->addLayout(grid, 1);
  const auto addButton = [&](const QString &title, int row, int column, int columns,
                             const std::function<void()> &action) {
    auto *button = child<QPushButton>(title, this);
    connect(button, &QPushButton::clicked, this, action);
    grid->addWidget(button, row, column, 1, columns);
    return button;
  };
  addButton(Text::tr("Add this view"), 0, 0, 3, [this] {
    mViews.push_back(viewOfCanvas());
    save(int(mViews.size()) - 1);
  });
  grid->addWidget(mTable, 1, 0, 1, 3);
  auto *remarks = child<QVBoxLayout>();
  remarks->addWidget(mTotal);
  remarks->addWidget(mFault);
  grid->addLayout(remarks, 2, 0, 1, 3);
  mForOneStop = {addButton(Text::tr("Up"), 3, 0, 1, [this] { moveStop(-1); }),
                 addButton(Text::tr("Down"), 3, 1, 1, [this] { moveStop(1); }),
                 addButton(Text::tr("Delete"), 3, 2, 1,
                           [this] {
                             mViews.erase(mViews.begin() + mTable->currentRow());
                             save(mTable->currentRow());
                           }),
                 addButton(Text::tr("Go to"), 4, 0, 1,
                           [this] {
                             mFreeCanvas();
                             if (const std::optional<View> view =
                                     viewOnCanvas(mViews[mTable->currentRow()], mDraft.viewSize, mCanvas))
                               showOnCanvas(*view, mCanvas);
                           }),
                 addButton(Text::tr("Replace"), 4, 1, 1, [this] {
                   SavedView &view = mViews[mTable->currentRow()];
                   view.extent = viewOfCanvas().extent;
                   view.rotation = mCanvas.rotation();
                   view.isComposed = true;
                   view.keepsScale = true;
                   save(mTable->currentRow());
                 })};
  mForOneStop.back()->setToolTip(Text::tr("Gives the chosen stop the view of the canvas."));
  mPreviewButton = addButton(Text::tr("Preview"), 4, 2, 1, [this] { togglePreview(); });
  mPreviewButton->setCheckable(true);
  mForTour = {mPreviewButton, addButton(Text::tr("Label this tour…"), 5, 0, 3, [this, plan] {
                mPreview.stop();
                plan();
              })};
  connect(mTable, &QTableWidget::cellChanged, this, [this](int row, int column) { takeCell(row, column); });
  connect(mTable, &QTableWidget::currentCellChanged, this, [this] { followChoice(); });
  // The bookmarks can be changed in QGIS's own panel too.
  mReload.setSingleShot(true);
  connect(&mReload, &QTimer::timeout, this, [this] { load(); });
  const auto reloadSoon = [this] { mReload.start(0); };
  const QgsBookmarkManager *bookmarks = QgsProject::instance()->bookmarkManager();
  for (const auto signal : {&QgsBookmarkManager::bookmarkAdded, &QgsBookmarkManager::bookmarkRemoved,
                            &QgsBookmarkManager::bookmarkChanged})
    connect(bookmarks, signal, this, reloadSoon);
  connect(QgsProject::instance(), &QgsProject::readProject, this, reloadSoon);
  connect(QgsProject::instance(), &QgsProject::cleared, this, reloadSoon);
  connect(QgsProject::instance(), &QgsProject::crsChanged, this, reloadSoon);
  connect(QgsProject::instance(), &QgsProject::cleared, this, [this] { mPreview.stop(); });
  load();
}

TourEditor::~TourEditor() {
  std::unique_ptr<FrameGuide>(mGuide.data()).reset();
}

QLayout *TourEditor::makeFrameChoice() {
  mShape->setObjectName("temporalLabelingShape");
  mShape->addItems(frameShapeNames());
  mShape->setToolTip(Text::tr("The shape of the film. A stop takes in what the frame on the canvas shows."));
  mSafeArea->setObjectName("temporalLabelingSafeArea");
  mSafeArea->setRange(0, kWidestSafeArea);
  mSafeArea->setDecimals(1);
  mSafeArea->setPrefix(Text::tr("Safe "));
  mSafeArea->setSuffix("%");
  mSafeArea->setKeyboardTracking(false);
  mSafeArea->setToolTip(Text::tr("The safe area. No label stands between the dashed line and the edge."));
  const auto store = [this] {
    TourFrame{.shape = mShape->currentIndex(), .safeArea = mSafeArea->value()}.store();
    load();
  };
  connect(mShape, qOverload<int>(&QComboBox::currentIndexChanged), this, store);
  connect(mSafeArea, qOverload<double>(&QDoubleSpinBox::valueChanged), this, store);
  auto *row = child<QHBoxLayout>();
  row->addWidget(mShape, 1);
  row->addWidget(mSafeArea);
  return row;
}

void TourEditor::showEvent(QShowEvent *) {
  // A film that the canvas follows has a frame of its own, and would not let the user compose a view.
  mFreeCanvas();
  load();
  if (mGuide)
    mGuide->show();
}

void TourEditor::hideEvent(QHideEvent *) {
  if (mGuide)
    mGuide->hide();
}

void TourEditor::load() {
  const TourFrame frame = TourFrame::ofProject();
  mViews = savedViewsOf(*QgsProject::instance(), kTourGroup);
  mDraft = TourDraft::of(frame);
  const QSignalBlocker quietShape(mShape);
  const QSignalBlocker quietSafeArea(mSafeArea);
  const QSignalBlocker quietTable(mTable);
  mShape->setCurrentIndex(frame.shape);
  mSafeArea->setValue(frame.safeArea);
  if (mGuide)
    mGuide->setFrame(mDraft.viewSize, mSafeArea->value() / 100);
  mTable->setRowCount(int(mViews.size()));
  for (int row = 0; row < int(mViews.size()); ++row)
    showStop(row);
  mTotal->setText(totalOf(mDraft));
  const QString fault = faultOfTimes(mViews);
  mFault->setText(fault.isEmpty() ? mDraft.fault : fault);
  mFault->setHidden(mFault->text().isEmpty());
  followChoice();
}

void TourEditor::showStop(int row) {
  const SavedView &view = mViews[row];
  const auto showCell = [&](Column column, const QString &text, bool isWorkedOut = false) {
    if (!mTable->item(row, column))
      mTable->setItem(row, column, child<QTableWidgetItem>());
    QFont font = mTable->font();
    font.setItalic(isWorkedOut);
    mTable->item(row, column)->setFont(font);
    mTable->item(row, column)->setText(text);
  };
  const auto showSeconds = [&](Column column, std::optional<double> typed, std::optional<Time> planned) {
    if (typed)
      showCell(column, QString::number(*typed));
    else
      showCell(column, planned ? tenthsOf(*planned) : Text::tr("auto"), /*isWorkedOut=*/true);
  };
  const bool isPlanned = row < std::ssize(mDraft.holds);
  showCell(NameColumn, view.name);
  showCell(CaptionColumn, view.caption);
  if (row == 0)
    showCell(FlightColumn, {});
  else
    showSeconds(FlightColumn, view.flight, isPlanned ? std::optional(mDraft.flightTo(row)) : std::nullopt);
  showSeconds(HoldColumn, view.hold, isPlanned ? std::optional(mDraft.holds[row].length()) : std::nullopt);
  showCell(StartTimeColumn, view.time);
  showCell(EndTimeColumn, view.endTime);
  showCell(TiltColumn, view.tilt > 0 ? QString::number(view.tilt) : QString());
}

void TourEditor::save(int chosen) {
  saveViews(*QgsProject::instance(), kTourGroup, mViews);
  load();
  mTable->setCurrentCell(std::min(chosen, int(mViews.size()) - 1), std::max(0, mTable->currentColumn()));
  followChoice();
}

void TourEditor::followChoice() {
  for (QPushButton *button : std::as_const(mForOneStop))
    button->setEnabled(mTable->currentRow() >= 0 && mTable->currentRow() < int(mViews.size()));
  for (QPushButton *button : std::as_const(mForTour))
    button->setEnabled(!mViews.empty());
  showTilt(tiltOfChosenStop());
}

double TourEditor::tiltOfChosenStop() const {
  const int row = mTable->currentRow();
  return row >= 0 && row < std::ssize(mViews) ? mViews[row].tilt : 0;
}

void TourEditor::showTilt(double tilt) {
  if (mGuide)
    mGuide->setTilt(tilt);
}

SavedView TourEditor::viewOfCanvas() const {
  const QgsMapSettings &map = mCanvas.mapSettings();
  const QSizeF frame = frameOnCanvas(mDraft.viewSize, mCanvas);
  const Point size = Point{frame.width(), frame.height()} * map.mapUnitsPerPixel();
  int number = int(mViews.size());
  QString name;
  while (name.isEmpty() || std::ranges::count(mViews, name, &SavedView::name) > 0) {
    ++number;
    name = Text::tr("View %1").arg(number);
  }
  SavedView view{
      .name = name,
      .extent = {rectangleAround({mCanvas.center().x(), mCanvas.center().y()}, size), map.destinationCrs()},
      .rotation = map.rotation()};
  view.isComposed = true;
  view.keepsScale = true;
  view.tilt = tiltOfChosenStop();
  return view;
}

void TourEditor::takeCell(int row, int column) {
  const QString text = mTable->item(row, column)->text();
  const std::optional<double> number = parseNumber(text);
  // A number that is out of range is ignored, so the cell gets its earlier value back.
  const bool isAllowed = !number || (*number >= 0 && *number <= kMostSecondsOfStop);
  if (column == NameColumn)
    mViews[row].name = text;
  else if (column == StartTimeColumn)
    mViews[row].time = text.trimmed();
  else if (column == EndTimeColumn)
    mViews[row].endTime = text.trimmed();
  else if (column == CaptionColumn)
    mViews[row].caption = text.trimmed();
  else if (column == TiltColumn)
    mViews[row].tilt = tiltTypedAs(text).value_or(mViews[row].tilt);
  else if (column == HoldColumn && isAllowed)
    mViews[row].hold = number;
  else if (isAllowed)
    mViews[row].flight = number;
  save(row);
}

void TourEditor::moveStop(int by) {
  const int row = mTable->currentRow();
  const int other = std::clamp(row + by, 0, int(mViews.size()) - 1);
  std::swap(mViews[row], mViews[other]);
  save(other);
}

void TourEditor::togglePreview() {
  if (!mPreviewButton->isChecked()) {
    mPreview.stop();
    return;
  }
  mFreeCanvas();
  mPreview.start(mViews, mDraft);
}

} // namespace tl
