"""A fly-in and a vertical reel, made in the window as a new user would."""

import os

from qgis.core import QgsMarkerSymbol, QgsPointXY
from qgis.PyQt.QtGui import QColor, QImage
from qgis.PyQt.QtWidgets import QAction, QDockWidget, QPushButton, QTableWidget, QTabWidget

from scenarios.planning import run_dialog, with_dialog
from scenarios.session import (canvas, controller, follow_box, iface, layer_with, project, screenshot, settle, wait,
                               wait_until, window)

SCRATCH = os.environ["TL_SCRATCH"]


def press(title):
    panel = window.findChild(QDockWidget, "temporalLabelingPanel")
    next(button for button in panel.findChildren(QPushButton) if button.text() == title).click()


def show_stops():
    """Opens the panel's page for tours, and returns its table."""
    window.findChild(QAction, "temporalLabelingShowPanel").trigger()
    table = window.findChild(QTableWidget, "temporalLabelingStops")
    window.findChild(QDockWidget, "temporalLabelingPanel").findChild(QTabWidget).setCurrentWidget(table.parentWidget())
    return table


def look_at(x, y, scale, rotation=0):
    canvas.setRotation(rotation)
    canvas.setCenter(QgsPointXY(500_000 + x, 5_000_000 + y))
    canvas.zoomScale(scale)
    settle()


def go_to(seconds):
    controller.setCurrentFrameNumber(round(25 * seconds))
    settle()


def fly_in():
    iface.addProject(os.environ["TL_PROJECT"])
    table = show_stops()
    for view in ((-300, 150, 1500, 20), (0, 0, 8000), (900, 900, 900), (400, 0, 4000)):
        look_at(*view)
        press("Add this view")
    look_at(550, -450, 1500)
    press("Replace")
    table.setCurrentCell(2, 0)
    press("Delete")
    table.setCurrentCell(1, 0)
    press("Up")
    for row, column, text in ((0, 0, "The town"), (1, 0, "Linden Green"), (0, 2, "1"), (1, 1, "2,5"), (2, 1, "2"),
                              (2, 2, "-4")):
        table.item(row, column).setText(text)
    screenshot("tour-panel")

    saved = os.path.join(SCRATCH, "tour.qgz")
    assert project.write(saved)
    iface.newProject()
    wait(0.2)
    assert table.rowCount() == 0
    iface.addProject(saved)
    settle()
    cells = [[table.item(row, column).text() for column in range(3)] for row in range(table.rowCount())]
    assert cells == [["The town", "", "1"], ["Linden Green", "2.5", "2"], ["View 4", "2", "2"]], cells

    press("Preview")
    wait_until(lambda: abs(canvas.rotation() - 20) < 0.01)
    press("Preview")
    assert abs(canvas.scale() - 1500) < 5, canvas.scale()

    def plan(dialog):
        screenshot("tour-dialog", dialog)
        return run_dialog(dialog, TIME_LIMIT=2)

    offered = with_dialog("Label this tour", plan)
    assert len(offered["LAYERS"]) == 4 and offered["BOOKMARKS"] == "Tour", offered
    wait_until(lambda: follow_box().isChecked())
    assert abs(controller.totalFrameCount() - 9.5 * 25) < 2, controller.totalFrameCount()
    go_to(4)
    assert canvas.center().distance(QgsPointXY(499_700, 5_000_150)) < 0.1 and abs(canvas.rotation() - 20) < 0.01
    assert canvas.mapSettings().expressionContext().variable("stop_name") == "Linden Green"
    screenshot("tour-playing")


def vertical_reel():
    iface.addProject(os.environ["TL_PROJECT"])
    settle()

    def plan(dialog):
        screenshot("route-dialog", dialog)
        return run_dialog(dialog, FRAME=1, DURATION=10, OPENING=3, CLOSING=3, LOOK_AHEAD=0.2, TIME_LIMIT=2)

    offered = with_dialog("Plan Again", plan)
    assert project.mapLayer(offered["ROUTE"]).name() == "route" and offered["STEADY"] == 1, offered
    wait_until(lambda: follow_box().isChecked())
    assert controller.totalFrameCount() == 16 * 25, controller.totalFrameCount()
    distances = []
    for seconds in (0, 2, 8, 15):
        go_to(seconds)
        distances.append(canvas.mapSettings().expressionContext().variable("route_distance"))
        screenshot(f"reel-{seconds}")
    assert distances[:2] == [0, 0] and abs(2 * distances[2] / distances[3] - 1) < 0.02, distances

    def is_red(image):
        colors = (image.pixelColor(x, y) for x in range(0, image.width(), 5) for y in range(0, image.height(), 5))
        return sum(color == QColor("red") for color in colors) > 3

    marker = layer_with("pixel_size").renderer().rootRule().children()[0]
    marker.setSymbol(QgsMarkerSymbol.createSimple({"name": "square", "color": "red", "size": "9"}))
    layer_with("pixel_size").triggerRepaint()
    with_dialog("Plan Again", lambda dialog: run_dialog(dialog, DURATION=8))
    go_to(6)
    assert controller.totalFrameCount() == 14 * 25 and is_red(canvas.grab().toImage())
    frames = os.path.join(SCRATCH, "reel")
    with_dialog("Export", lambda dialog: run_dialog(dialog, FROM=6, TO=6.01, MARKER=True, FRAMES=frames,
                                                    VIDEO=os.path.join(SCRATCH, "reel.mp4")))
    frame = QImage(os.path.join(frames, "frame_000000.png"))
    assert (frame.width(), frame.height()) == (1080, 1920) and is_red(frame)
