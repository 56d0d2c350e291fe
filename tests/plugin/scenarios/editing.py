"""A film comes back with notes, which are worked through on the canvas and in the panel."""

import os
import time

from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (QAbstractScrollArea, QAction, QApplication, QLabel, QLineEdit, QListWidget, QMenu,
                                 QPushButton, QTabWidget)

from scenarios.planning import run_dialog, with_dialog
from scenarios.session import (canvas, check_frame, controller, drawn_labels, follow_box, iface, layer_with, project,
                               screenshot, settle, wait, wait_until, window)

FRAME, NOW = 300, 12


def part(kind, name):
    return window.findChild(kind, "temporalLabeling" + name)


def showings():
    return {(row["key"], row["start_s"], row["end_s"], row["place"]) for row in layer_with("start_why").getFeatures()}


def shown_now():
    return {row["key"]: row for row in layer_with("start_why").getFeatures() if row["start_s"] <= NOW < row["end_s"]}


def on_canvas(point):
    return canvas.getCoordinateTransform().transform(QgsPointXY(point)).toQPointF().toPoint()


def is_central(position):
    return (position - canvas.viewport().rect().center()).manhattanLength() < 330


def middle_of(row):
    """Of the label as QGIS has drawn it."""
    drawn = [label for label in drawn_labels()
             if label.layerID == layer_with("start_why").id() and label.featureId == row.id()]
    return on_canvas(drawn[len(drawn) // 2].labelRect.center())


def click(position):
    QTest.mouseClick(canvas.viewport(), Qt.LeftButton, Qt.NoModifier, position)


def revised(act):
    """Does an edit, and waits for the new picture. Returns the keys of the labels that changed."""
    before, drawn = showings(), []
    canvas.mapCanvasRefreshed.connect(lambda: drawn.append(time.monotonic()))
    start = time.monotonic()
    act()
    wait_until(lambda: drawn and "changed" in part(QLabel, "Outcome").text())
    print(f"figure: {drawn[0] - start:.2f} s to the new picture. {part(QLabel, 'Outcome').text()}")
    check_frame(FRAME)
    return {showing[0] for showing in before ^ showings()}


def from_menu(position, name):
    click(position)
    menu, action = part(QMenu, "Menu"), part(QAction, name)
    assert menu.isVisible() and action.isEnabled(), (name, part(QLabel, "Reason").text())
    return revised(lambda: QTest.mouseClick(menu, Qt.LeftButton, Qt.NoModifier, menu.actionGeometry(action).center()))


def reason_at(position):
    click(position)
    part(QMenu, "Menu").hide()
    return part(QLabel, "Reason").text()


def wait_for_instance():
    wait_until(lambda: follow_box().isChecked() and part(QAction, "Pick").isEnabled())
    iface.messageBar().clearWidgets()
    check_frame(FRAME)


def plan():
    import processing
    iface.addProject(os.environ["TL_PROJECT"])
    settle()
    processing.runAndLoadResults("temporallabeling:labelroute", {
        "LAYERS": ["places", "districts", "roads"], "ROUTE": "route", "DURATION": 30, "PLACES": 1, "PACE": 3,
        "PADDING": 6, "SOLVER": 2, "TIME_LIMIT": 120,
        # Streets weigh more than places, so that one of them is named near the middle with any fonts.
        "WEIGHT": "if(num_points($geometry) > 1, 3, 1)",
        **{name: os.path.join(os.environ["TL_SCRATCH"], f"{name}.gpkg") for name in ("ACTIVITIES", "CAMERA")}})
    wait_for_instance()


def show_a_hidden_place():
    part(QAction, "Pick").trigger()
    places = project.mapLayersByName("places")[0]
    spots = {place.id(): on_canvas(canvas.mapSettings().layerToMapCoordinates(places, place.geometry().asPoint()))
             for place in places.getFeatures()}
    named = {row["src_fid"] for row in shown_now().values() if row["src_layer"] == "places"}
    fid, spot = next((fid, spot) for fid, spot in spots.items()
                     if is_central(spot) and fid not in named and "in its way" in reason_at(spot))
    click(spot)
    wait(0.3)
    window.screen().grabWindow(0).save(os.path.join(os.environ["TL_SCREENSHOTS"], "edit-why.png"))
    part(QMenu, "Menu").hide()
    changed = from_menu(spot, "ShowNow")
    key = next(own for own, row in shown_now().items() if (row["src_layer"], row["src_fid"]) == (places.name(), fid))
    assert key in changed and len(changed) < 12, changed
    assert "is shown from" in part(QLabel, "Reason").text()
    screenshot("edit-shown")
    return key


def central_row(layer, unless, condition=lambda row: True):
    """The frame's clock is rounded, so a label that comes or goes within a moment of NOW is passed over."""
    return next(row for key, row in sorted(shown_now().items())
                if row["src_layer"] == layer and key not in unless and condition(row)
                and row["start_s"] < NOW - 0.2 and row["end_s"] > NOW + 0.2 and is_central(middle_of(row)))


def hide_from_the_panel(row):
    part(QLineEdit, "Search").setText(row["text"].upper())
    view = part(QAbstractScrollArea, "Timeline").viewport()
    QTest.mouseClick(view, Qt.LeftButton, Qt.NoModifier, QPoint(20, 32))
    assert row["text"] in part(QLabel, "Reason").text(), part(QLabel, "Reason").text()
    QTest.mouseClick(view, Qt.LeftButton, Qt.NoModifier, QPoint(view.width() - 3, 8))
    assert controller.currentFrameNumber() > 740
    check_frame(FRAME)
    changed = revised(part(QAction, "HideAlways").trigger)
    assert row["key"] in changed, (row["text"], row["key"], changed)
    assert "an edit hides it" in part(QLabel, "Reason").text(), part(QLabel, "Reason").text()
    part(QLineEdit, "Search").clear()
    return changed


def hide_one_whose_room_stays_free(unless):
    """Removing an edit takes no room back from another label, so only such a label is sure to come again."""
    names = [place["name"] for place in project.mapLayersByName("places")[0].getFeatures()]
    tried = set(unless)
    while True:
        # The panel's search finds a namesake too, and may list it first.
        row = central_row("places", tried, lambda row: names.count(row["text"]) == 1)
        if hide_from_the_panel(row) == {row["key"]}:
            return row
        revised(part(QAction, "Undo").trigger)
        tried.add(row["key"])


def move_with_qgis(row):
    window.findChild(QAction, "mActionMoveLabel").trigger()
    start, anchor = middle_of(row), on_canvas(row.geometry().asPoint())
    goal = anchor + (anchor - start)
    click(start)
    QApplication.sendEvent(canvas.viewport(), QMouseEvent(QEvent.MouseMove, QPointF(goal), Qt.NoButton, Qt.NoButton,
                                                          Qt.NoModifier))
    assert row["key"] in revised(lambda: click(goal))
    assert (middle_of(shown_now()[row["key"]]) - goal).manhattanLength() < 15
    assert not layer_with("start_why").auxiliaryLayer() and not layer_with("start_why").isEditable()


def five_notes():
    import processing
    plan()
    first = showings()
    done = {show_a_hidden_place()}

    street = central_row("roads", done)
    assert street["key"] in from_menu(middle_of(street), "HideNow") - shown_now().keys()

    right = central_row("places", done, lambda row: row["box_left"] > -10)
    from_menu(middle_of(right), "Put left")
    left = shown_now()[right["key"]]
    assert middle_of(left).x() < on_canvas(left.geometry().asPoint()).x() - 10
    done.add(left["key"])

    unwanted = hide_one_whose_room_stays_free(done)
    assert unwanted["key"] not in {showing[0] for showing in showings()}
    move_with_qgis(central_row("places", done, lambda row: abs(row["box_left"] + row["box_width"] / 2) > 20))
    screenshot("edit-five")

    final = showings()
    for _ in range(5):
        revised(part(QAction, "Undo").trigger)
    assert showings() == first and not part(QAction, "Undo").isEnabled()
    for _ in range(5):
        part(QAction, "Redo").trigger()
    wait_until(lambda: showings() == final)

    saved = os.path.join(os.environ["TL_SCRATCH"], "noted.qgz")
    assert project.write(saved)
    iface.newProject()
    iface.addProject(saved)
    wait_for_instance()
    assert part(QListWidget, "Edits").count() == 5 == layer_with("action").featureCount()
    assert showings() == final and not part(QLabel, "Outcome").text(), part(QLabel, "Outcome").text()
    tabs = part(QListWidget, "Edits").parent().parent().parent()
    assert isinstance(tabs, QTabWidget)
    tabs.setCurrentIndex(1)
    screenshot("edit-list")

    def again(dialog):
        screenshot("edit-plan-again", dialog)
        run_dialog(dialog)
        screenshot("edit-log", dialog)
        return dialog.results()

    assert with_dialog("temporalLabelingPlanAgain", again)["CHANGED"] == 0 and showings() == final
    wait_for_instance()
    processing.run("temporallabeling:exportanimation", {
        "ACTIVITIES": layer_with("start_why"), "CAMERA": layer_with("pixel_size"), "FROM": NOW, "TO": NOW + 0.01,
        "FRAMES": os.path.join(os.environ["TL_SCREENSHOTS"], "edit-film")})

    part(QListWidget, "Edits").setCurrentRow(3)
    revised(part(QPushButton, "RemoveEdit").click)
    assert unwanted["key"] in {showing[0] for showing in showings()} and layer_with("action").featureCount() == 4
