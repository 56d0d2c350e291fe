#include "plugin/tour_editor.h"

#include "plugin/child_widget.h"
#include "processing/animation/map_camera.h"
#include "processing/film/camera/usual_hold.h"
#include "processing/input/values/values.h"
#include "processing/qgis/messages.h"

#include <qgsbookmarkmanager.h>
#include <qgsmapcanvas.h>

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

} // namespace

TourEditor::TourEditor(QgsMapCanvas &canvas, std::function<void()> freeCanvas,
                       const std::function<void()> &plan, QWidget *parent)
    : QWidget(parent), mCanvas(canvas), mFreeCanvas(std::move(freeCanvas)),
      mTable(child<QTableWidget>(0, int(ColumnCount), this)), mFault(child<QLabel>(this)),
      mPreview(canvas, [this] { mPreviewButton->setChecked(false); }) {
  mTable->setObjectName("temporalLabelingStops");
  mTable->setHorizontalHeaderLabels({Text::tr("Stop"), Text::tr("Flight\n(s)"), Text::tr("Hold\n(s)"),
                                     Text::tr("Time"), Text::tr("End\ntime"), Text::tr("Caption")});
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
  mTable->setToolTip(
      Text::tr("Double-click a cell to change it. A flight with no number takes its own time."));
  mFault->setObjectName("temporalLabelingStopsFault");
  mFault->setTextFormat(Qt::PlainText);
  mFault->setWordWrap(true);
  auto *grid = child<QGridLayout>(this);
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
  grid->addWidget(mFault, 2, 0, 1, 3);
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
                                     viewOnCanvas(mViews[mTable->currentRow()], mCanvas))
                               showOnCanvas(*view, mCanvas);
                           }),
                 addButton(Text::tr("Replace"), 4, 1, 1, [this] {
                   SavedView &view = mViews[mTable->currentRow()];
                   view.extent = viewOfCanvas().extent;
                   view.rotation = mCanvas.rotation();
                   view.isComposed = true;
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
  connect(mTable, &QTableWidget::currentCellChanged, this, [this] { enableButtons(); });
  // The bookmarks can be changed in QGIS's own panel too.
  mReload.setSingleShot(true);
  connect(&mReload, &QTimer::timeout, this, [this] { load(); });
  const auto reloadSoon = [this] { mReload.start(0); };
  const QgsBookmarkManager *bookmarks = QgsProject::instance()->bookmarkManager();
  for (const auto signal : {&QgsBookmarkManager::bookmarkAdded, &QgsBookmarkManager::bookmarkRemoved,
                            &QgsBookmarkManager::bookmarkChanged})
    connect(bookmarks, signal, this, reloadSoon);
  connect(QgsProject::instance(), &QgsProject::readProject, this, reloadSoon);
  connect(QgsProject::instance(), &QgsProject::cleared, this, [this] { mPreview.stop(); });
  load();
}

void TourEditor::load() {
  mViews = savedViewsOf(*QgsProject::instance(), kTourGroup);
  const QSignalBlocker quiet(mTable);
  mTable->setRowCount(int(mViews.size()));
  for (int row = 0; row < int(mViews.size()); ++row) {
    const SavedView &view = mViews[row];
    // No flight leads to the first stop.
    QString flight;
    if (row > 0)
      flight = view.flight ? QString::number(*view.flight) : Text::tr("auto");
    const QStringList cells{
        view.name, flight,       QString::number(view.hold.value_or(toSeconds(usualHoldFor(view.caption)))),
        view.time, view.endTime, view.caption};
    for (int column = 0; column < cells.size(); ++column) {
      if (!mTable->item(row, column))
        mTable->setItem(row, column, child<QTableWidgetItem>());
      mTable->item(row, column)->setText(cells[column]);
    }
  }
  mFault->setText(faultOfTimes(mViews));
  mFault->setHidden(mFault->text().isEmpty());
  enableButtons();
}

void TourEditor::save(int chosen) {
  saveViews(*QgsProject::instance(), kTourGroup, mViews);
  load();
  mTable->setCurrentCell(std::min(chosen, int(mViews.size()) - 1), std::max(0, mTable->currentColumn()));
  enableButtons();
}

void TourEditor::enableButtons() {
  for (QPushButton *button : std::as_const(mForOneStop))
    button->setEnabled(mTable->currentRow() >= 0 && mTable->currentRow() < int(mViews.size()));
  for (QPushButton *button : std::as_const(mForTour))
    button->setEnabled(!mViews.empty());
}

SavedView TourEditor::viewOfCanvas() const {
  const QgsMapSettings &map = mCanvas.mapSettings();
  const Point size =
      Point{double(map.outputSize().width()), double(map.outputSize().height())} * map.mapUnitsPerPixel();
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
  mPreview.start(mViews);
}

} // namespace tl
