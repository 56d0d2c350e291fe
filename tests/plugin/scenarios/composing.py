"""What the window shows while a film is composed, and what it keeps for the next version and the next export."""

import math
import os
from pathlib import Path

from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtGui import QImage
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (QAbstractScrollArea, QAction, QCheckBox, QComboBox, QDockWidget, QLabel, QLineEdit,
                                 QMenu, QTabWidget, QWidget)

from scenarios.directing import look_at, press, show_stops
from scenarios.editing import part
from scenarios.planning import run_dialog, with_dialog
from scenarios.session import (canvas, controller, drawn_labels, follow_box, iface, layer_with, project, screenshot,
                               settle, wait_until, window)

SCRATCH = Path(os.environ["TL_SCRATCH"])
FLIGHT, HOLD, CAPTION, TILT = 1, 2, 5, 6


def lit_columns():
    """Returns the first and the last column of the canvas's middle row that the frame's guide leaves bright."""
    settle()
    image = canvas.viewport().grab().toImage()
    rows = range(image.height() // 3, 2 * image.height() // 3)
    lit = [x for x in range(image.width()) if any(image.pixelColor(x, y).lightness() > 200 for y in rows)]
    return lit[0], lit[-1]


def check_tilt_cell(table, flat_width):
    """Tilts the last stop, whose frame then widens toward the back."""
    for typed, shown in (("40°", "40"), ("75", "40"), ("steep", "40"), ("", ""), ("55", "55")):
        table.item(2, TILT).setText(typed)
        assert table.item(2, TILT).text() == shown, (typed, table.item(2, TILT).text())
    left, right = lit_columns()
    screenshot("frame-guide-tilted")
    # A sixth of the frame above the middle, the ground in view is this much wider.
    assert abs((right - left) / flat_width - (1 + math.sin(math.radians(55)) / 9)) < 0.02, (left, right, flat_width)
    table.setCurrentCell(0, 0)
    left, right = lit_columns()
    assert right - left == flat_width


def frame_and_seconds():
    """The frame on the canvas and the seconds in the panel are those of the camera that is then planned."""
    iface.addProject(os.environ["TL_PROJECT"])
    table = show_stops()
    part(QComboBox, "Shape").setCurrentText("Vertical, 9:16")
    for view in ((0, 0, 8000), (900, 900, 900), (-300, 150, 1500)):
        look_at(*view)
        press("Add this view")
    table.item(2, CAPTION).setText("The market moves to Linden Green on the first Saturday of each month")
    left, right = lit_columns()
    screenshot("frame-guide")
    width, height = canvas.mapSettings().outputSize().width(), canvas.mapSettings().outputSize().height()
    assert abs(right - left - height * 9 / 16) < 3 and abs(left + right - width) < 3, (left, right, width, height)
    ground_width = (right - left) * canvas.mapUnitsPerPixel()
    check_tilt_cell(table, right - left)
    seconds = [float(table.item(row, column).text()) for row, column in
               ((0, HOLD), (1, FLIGHT), (1, HOLD), (2, FLIGHT), (2, HOLD))]
    total = part(QLabel, "TourTotal").text()

    offered = with_dialog("Label this tour", lambda dialog: run_dialog(dialog, TIME_LIMIT=1))
    assert (offered["FRAME"], offered["SAFE_AREA"]) == (1, 5), offered
    wait_until(lambda: follow_box().isChecked())
    keyframes = list(layer_with("pixel_size").getFeatures())
    last = keyframes[-1]
    assert abs(last["pixel_size"] * last["width_px"] / ground_width - 1) < 0.01
    assert (keyframes[0]["tilt"], last["tilt"]) == (0, 55)
    assert QgsPointXY(last["x"], last["y"]).distance(QgsPointXY(499_700, 5_000_150)) < 0.1
    assert total == f"The tour takes {round(last['time_s'], 1):g} s.", (total, last["time_s"])
    names = [row["stop"] or "" for row in keyframes]
    changes = [0] + [row["time_s"] for row, name, before in zip(keyframes[1:], names[1:], names) if name != before]
    planned = [end - start for start, end in zip(changes[:5], changes[1:5] + [last["time_s"]])]
    assert len(planned) == 5 and all(abs(a - b) < 0.1 for a, b in zip(planned, seconds)), (planned, seconds)

    window.findChild(QDockWidget, "temporalLabelingPanel").findChild(QTabWidget).setCurrentWidget(table.parentWidget())
    assert not follow_box().isChecked()
    assert lit_columns()[0] > 100 and part(QComboBox, "Shape").currentText() == "Vertical, 9:16"
    window.findChild(QDockWidget, "temporalLabelingPanel").hide()
    assert lit_columns()[0] == 0
    assert seconds[-1] > 4, "the caption needs longer than the usual hold"


def widget_for(dialog, name):
    return next(widget for widget in dialog.findChildren(QWidget)
                if f">{name}<" in widget.toolTip() and not isinstance(widget, QLabel))


def is_whole_in_view(widget):
    return widget.visibleRegion().boundingRect() == widget.rect()


def first_screens():
    """Each dialog opens with all that a first film needs in view, and fits a screen of 768 pixels."""
    iface.addProject(os.environ["TL_PROJECT"])
    settle()
    common = ["LAYERS", "BASEMAP", "PRESET", "DURATION", "FRAME"]
    for action, names in (("LabelRoute", common + ["ROUTE", "ORIENTATION", "OPENING"]),
                          ("LabelTour", common + ["STOPS", "STOP_CAPTION"]),
                          ("LabelTimeline", common + ["EXTENT", "FOLLOW", "TIME_FIELD", "END_FIELD"]),
                          ("Export", ["ACTIVITIES", "CAMERA", "SIZE", "FPS", "MARKER", "TRAIL", "CONTENT", "VIDEO"])):
        def look(dialog):
            screenshot(f"first-screen-{action}", dialog)
            return dialog.height(), [name for name in names if not is_whole_in_view(widget_for(dialog, name))]

        height, out_of_view = with_dialog("temporalLabeling" + action, look)
        assert height <= 730 and not out_of_view, (action, height, out_of_view)


def listed_reasons():
    """Clicks each line of the panel's list, and returns what the panel says about those labels."""
    view, reasons = part(QAbstractScrollArea, "Timeline").viewport(), set()
    for y in range(view.fontMetrics().height() + 10, view.height(), 8):
        QTest.mouseClick(view, Qt.LeftButton, Qt.NoModifier, QPoint(20, y))
        reasons.add(part(QLabel, "Reason").text())
    return reasons


def check_list_of_shown(labels, second):
    controller.setCurrentFrameNumber(25 * second)
    settle()
    shown = {row["text"] for row in labels.getFeatures() if row["start_s"] <= second < row["end_s"]}
    listed_reasons()
    reasons = listed_reasons()
    assert shown and all("is shown from" in reason for reason in reasons), reasons
    assert all(any(text in reason for reason in reasons) for text in shown), (shown, reasons)
    return shown


def texts_of(labels):
    return {row["text"] for row in labels.getFeatures()}


def hide_always(text, labels):
    wait_until(part(QAction, "Pick").isEnabled)
    part(QLineEdit, "Search").setText(text)
    QTest.mouseClick(part(QAbstractScrollArea, "Timeline").viewport(), Qt.LeftButton, Qt.NoModifier, QPoint(20, 32))
    part(QAction, "HideAlways").trigger()
    wait_until(lambda: text not in texts_of(labels))
    part(QLineEdit, "Search").clear()


def choose_film(labels):
    films = next(box for box in window.findChild(QDockWidget, "temporalLabelingPanel").findChildren(QComboBox)
                 if box.findData(labels.id()) >= 0)
    films.setCurrentIndex(films.findData(labels.id()))
    films.activated.emit(films.currentIndex())
    controller.setCurrentFrameNumber(125)
    wait_until(lambda: {label.layerID for label in drawn_labels()} & {labels.id()})


def plan_version(entry, **changes):
    """Returns the version's labels."""
    def finish(dialog):
        if entry.endswith("…"):
            run_dialog(dialog, **changes)
        wait_until(dialog.wasExecuted)

    before = set(project.mapLayers())
    action = next(action for action in part(QMenu, "Versions").actions() if action.text() == entry)
    action.setObjectName(entry)
    with_dialog(entry, finish)
    return next(layer for key, layer in project.mapLayers().items()
                if key not in before and layer.fields().lookupField("start_why") >= 0)


def export(**changes):
    """Returns what the dialog offered at first, and the video that it offers after the run."""
    return with_dialog("Export", lambda dialog: (run_dialog(dialog, TO=0.1, **changes),
                                                 dialog.createProcessingParameters()["VIDEO"]))


def size_of_frames(folder):
    frame = QImage(str(Path(folder) / "frame_000000.png"))
    return frame.width(), frame.height()


def versions():
    """A vertical version stands beside the wide film. Each is edited and exported, and neither harms the other."""
    import processing
    iface.addProject(os.environ["TL_PROJECT"])
    settle()
    project.setFileName(str(SCRATCH / "news.qgz"))
    files = {"ACTIVITIES": str(SCRATCH / "labels-4x4.gpkg"), "CAMERA": str(SCRATCH / "camera.gpkg")}
    processing.runAndLoadResults("temporallabeling:labelroute", {
        "LAYERS": ["places"], "ROUTE": "route", "DURATION": 10, "SCALE": 5000, "MAX_ACTIVE": 8, "SOLVER": 2,
        "TIME_LIMIT": 2, **files})
    wait_until(lambda: follow_box().isChecked() and part(QAction, "Pick").isEnabled())
    wide = layer_with("start_why")

    part(QCheckBox, "OnlyShown").click()
    assert check_list_of_shown(wide, 2) != check_list_of_shown(wide, 8)
    screenshot("only-shown")
    part(QCheckBox, "OnlyShown").click()
    assert any("is shown from" not in reason for reason in listed_reasons())

    names = [place["name"] for place in project.mapLayersByName("places")[0].getFeatures()]
    unique = {name for name in names if sum(name in other for other in names) == 1}
    hidden = min(texts_of(wide) & unique)
    hide_always(hidden, wide)
    rows = [row.attributes() for row in wide.getFeatures()]
    tall = plan_version("Vertical, 9:16")
    screenshot("version")
    assert Path(tall.source().split("|")[0]).name == "labels-4x4-9x16.gpkg", tall.source()
    assert hidden not in texts_of(tall)
    hide_always(min(texts_of(tall) & texts_of(wide) & unique), tall)
    assert [row.attributes() for row in wide.getFeatures()] == rows
    tables = [project.mapLayersByName(name)[0] for name in ("Label edits", "Label edits 9:16")]
    assert [table.featureCount() for table in tables] == [1, 2]

    offered, after = export(FPS=10, FRAMES=str(SCRATCH / "frames"))
    assert (offered["SIZE"], offered["VIDEO"]) == (2, str(SCRATCH / "news-9x16.mp4")), offered
    assert after == str(SCRATCH / "news-9x16-2.mp4") and size_of_frames(SCRATCH / "frames") == (1080, 1920), after

    choose_film(wide)
    hide_always(min(texts_of(wide) & unique), wide)
    assert [table.featureCount() for table in tables] == [2, 2]
    offered, _ = export(SIZE=1, VIDEO=str(SCRATCH / "late-2027.mp4"))
    assert (offered["FPS"], offered["TO"], offered["VIDEO"]) == (10, None, str(SCRATCH / "news.mp4")), offered
    assert size_of_frames(offered["FRAMES"]) == (1280, 720) and size_of_frames(SCRATCH / "frames") == (1080, 1920)

    # This version has an equal camera, which planning it again must not take from the wide film.
    wide_id = wide.id()
    plan_version("With Other Parameters…", MAX_ACTIVE=4, ACTIVITIES="TEMPORARY_OUTPUT", CAMERA="TEMPORARY_OUTPUT")
    layers = sorted(layer.name() for layer in project.mapLayers().values())
    with_dialog("Plan Again", lambda dialog: run_dialog(dialog, DURATION=6))
    assert sorted(layer.name() for layer in project.mapLayers().values()) == layers

    assert project.write()
    iface.newProject()
    iface.addProject(str(SCRATCH / "news.qgz"))
    settle()
    if not follow_box().isChecked():
        follow_box().click()
    choose_film(project.mapLayer(wide_id))
    offered = with_dialog("Export", lambda dialog: dialog.createProcessingParameters())
    assert (offered["SIZE"], offered["FPS"], offered["VIDEO"]) == (1, 10, str(SCRATCH / "late-2027-2.mp4")), offered
    scripted = processing.run("temporallabeling:exportanimation", {**files, "TO": 0.2, "FRAMES": "TEMPORARY_OUTPUT"})
    assert scripted["FRAME_COUNT"] == 5, scripted
