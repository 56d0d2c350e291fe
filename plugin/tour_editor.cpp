#include "plugin/tour_editor.h"

#include "plugin/child_widget.h"
#include "processing/animation/map_camera.h"
#include "processing/input/values/values.h"
#include "processing/qgis/messages.h"

#include <qgsbookmarkmanager.h>
#include <qgsmapcanvas.h>

#include <QGridLayout>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>

namespace tl {
namespace {

enum Column { NameColumn, FlightColumn, HoldColumn };

/// No flight or hold may last longer than this.
constexpr double kMostSecondsOfStop = 1e6;

} // namespace

TourEditor::TourEditor(QgsMapCanvas &canvas, std::function<void()> freeCanvas,
                       const std::function<void()> &plan, QWidget *parent)
    : QWidget(parent), mCanvas(canvas), mFreeCanvas(std::move(freeCanvas)),
      mTable(child<QTableWidget>(0, 3, this)) {
  mTable->setObjectName("temporalLabelingStops");
  mTable->setHorizontalHeaderLabels({Text::tr("Stop"), Text::tr("Flight (s)"), Text::tr("Hold (s)")});
  mTable->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
  mTable->horizontalHeader()->setSectionResizeMode(NameColumn, QHeaderView::Stretch);
  mTable->setSelectionBehavior(QAbstractItemView::SelectRows);
  mTable->setSelectionMode(QAbstractItemView::SingleSelection);
  mTable->setToolTip(
      Text::tr("Double-click a cell to change it. A flight with no number takes its own time."));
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
  mForOneStop = {addButton(Text::tr("Up"), 2, 0, 1, [this] { moveStop(-1); }),
                 addButton(Text::tr("Down"), 2, 1, 1, [this] { moveStop(1); }),
                 addButton(Text::tr("Delete"), 2, 2, 1,
                           [this] {
                             mViews.erase(mViews.begin() + mTable->currentRow());
                             save(mTable->currentRow());
                           }),
                 addButton(Text::tr("Go to"), 3, 0, 1,
                           [this] {
                             mFreeCanvas();
                             if (const std::optional<View> view = onCanvas(mViews[mTable->currentRow()]))
                               showView(*view);
                           }),
                 addButton(Text::tr("Replace"), 3, 1, 1, [this] {
                   SavedView &view = mViews[mTable->currentRow()];
                   view.extent = viewOfCanvas().extent;
                   view.rotation = mCanvas.rotation();
                   view.isComposed = true;
                   save(mTable->currentRow());
                 })};
  mForOneStop.back()->setToolTip(Text::tr("Gives the chosen stop the view of the canvas."));
  mPreviewButton = addButton(Text::tr("Preview"), 3, 2, 1, [this] { preview(); });
  mPreviewButton->setCheckable(true);
  mForTour = {mPreviewButton, addButton(Text::tr("Label this tour…"), 4, 0, 3, plan)};
  connect(mTable, &QTableWidget::cellChanged, this, [this](int row, int column) { takeCell(row, column); });
  connect(mTable, &QTableWidget::currentCellChanged, this, [this] { enableButtons(); });
  mPreviewFrames.setInterval(kUsualFrame);
  connect(&mPreviewFrames, &QTimer::timeout, this, [this] { showPreviewFrame(); });
  // The bookmarks can be changed in QGIS's own panel too.
  mReload.setSingleShot(true);
  connect(&mReload, &QTimer::timeout, this, [this] { load(); });
  const auto reloadSoon = [this] { mReload.start(0); };
  const QgsBookmarkManager *bookmarks = QgsProject::instance()->bookmarkManager();
  for (const auto signal : {&QgsBookmarkManager::bookmarkAdded, &QgsBookmarkManager::bookmarkRemoved,
                            &QgsBookmarkManager::bookmarkChanged})
    connect(bookmarks, signal, this, reloadSoon);
  connect(QgsProject::instance(), &QgsProject::readProject, this, reloadSoon);
  connect(QgsProject::instance(), &QgsProject::cleared, this, [this] { mPreview.reset(); });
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
    const QStringList cells{view.name, flight,
                            QString::number(view.hold.value_or(toSeconds(TourStop().hold)))};
    for (int column = 0; column < cells.size(); ++column) {
      if (!mTable->item(row, column))
        mTable->setItem(row, column, child<QTableWidgetItem>());
      mTable->item(row, column)->setText(cells[column]);
    }
  }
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

std::optional<View> TourEditor::onCanvas(const SavedView &view) const {
  const QgsMapSettings &map = mCanvas.mapSettings();
  try {
    const QgsRectangle extent =
        QgsCoordinateTransform(view.extent.crs(), map.destinationCrs(), QgsProject::instance())
            .transformBoundingBox(view.extent);
    const double pixelSize =
        std::max(extent.width() / map.outputSize().width(), extent.height() / map.outputSize().height());
    if (extent.isFinite() && pixelSize > 0)
      return View{.centre = {extent.center().x(), extent.center().y()},
                  .rotation = view.rotation,
                  .pixelSize = pixelSize};
    return std::nullopt;
  } catch (const QgsCsException &) {
    return std::nullopt;
  }
}

void TourEditor::showView(const View &view) {
  const QSizeF size = mCanvas.mapSettings().outputSize();
  mCanvas.setRotation(std::remainder(view.rotation, 360));
  mCanvas.setExtent(rectangleAround(view.centre, Point{size.width(), size.height()} * view.pixelSize),
                    /*magnified=*/true);
  mCanvas.refresh();
}

void TourEditor::preview() {
  mPreview.reset();
  mPreviewFrames.start();
  if (!mPreviewButton->isChecked())
    return;
  mFreeCanvas();
  std::vector<TourStop> stops;
  for (const SavedView &saved : mViews) {
    const auto timeOf = [](double seconds) {
      return fromSeconds(std::clamp(seconds, 0.0, kMostSecondsOfStop));
    };
    if (const std::optional<View> view = onCanvas(saved))
      stops.push_back({.view = *view,
                       .hold = saved.hold ? timeOf(*saved.hold) : TourStop().hold,
                       .flight = saved.flight ? std::optional(timeOf(*saved.flight)) : std::nullopt});
  }
  try {
    if (!stops.empty())
      mPreview = buildTour(stops, mCanvas.mapSettings().outputSize().width(),
                           mCanvas.mapSettings().outputSize().height())
                     .camera;
  } catch (const std::exception
               &) { // NOLINT(bugprone-empty-catch): the button springs back, and planning tells why.
  }
  mPreviewTime.start();
}

void TourEditor::showPreviewFrame() {
  // A slow map skips frames, and keeps the pace.
  if (mPreview && mCanvas.isDrawing())
    return;
  const Time time = mPreviewTime.elapsed();
  if (mPreview)
    showView(mPreview->at(double(time)));
  if (!mPreview || time > mPreview->period().end) {
    mPreviewFrames.stop();
    mPreviewButton->setChecked(false);
  }
}

} // namespace tl
