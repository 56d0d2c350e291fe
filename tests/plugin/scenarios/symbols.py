"""Points whose symbols come and go with their labels, on the canvas."""

import os
import zipfile

from qgis.core import QgsMarkerSymbol, QgsPointXY, QgsProject, QgsProperty, QgsSingleSymbolRenderer
from qgis.PyQt.QtCore import QPointF, QRect
from qgis.PyQt.QtGui import QColor

from scenarios.session import (canvas, check_frame, controller, drawn_labels, follow_box, iface, layer_with, play_saved,
                               project, screenshot, settle, wait_until)

DOT = QColor("#ff00ff")


def places():
    return project.mapLayersByName("places")[0]


def dots_and_points():
    """Returns the ids of the places that have a dot on the canvas, and of all that lie well inside the film's view."""
    picture = canvas.viewport().grab().toImage()
    middle = QRect(0, 0, 580, 340)
    middle.moveCenter(picture.rect().center())
    settings = canvas.mapSettings()
    pixels = {place.id(): QPointF(settings.mapToPixel().transform(
        settings.layerToMapCoordinates(places(), place.geometry().asPoint())).toQPointF()).toPoint()
        for place in places().getFeatures()}
    inside = {place for place, pixel in pixels.items() if middle.contains(pixel)}
    return {place for place in inside if picture.pixelColor(pixels[place]) == DOT}, inside


def check_dots():
    """The places that are named have a dot, and no other has one, unless it lies under one of theirs."""
    now = controller.currentFrameNumber() / 25
    named = {row["src_fid"] for row in layer_with("start_why").getFeatures() if row["start_s"] <= now < row["end_s"]}
    dots, inside = dots_and_points()
    reach = 6 * canvas.mapUnitsPerPixel()

    def on_map(place):
        return canvas.mapSettings().layerToMapCoordinates(places(), places().getFeature(place).geometry().asPoint())

    nameless = {place for place in inside if all(on_map(place).distance(on_map(other)) > reach for other in named)}
    assert named & inside and nameless, (named, inside)
    assert named & inside <= dots, (named & inside) - dots
    assert not dots & nameless, dots & nameless


def come_with_labels():
    import processing
    scratch = os.environ["TL_SCRATCH"]
    iface.addProject(os.environ["TL_PROJECT"])
    places().setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(
        {"color": DOT.name(), "size": "9", "size_unit": "Pixel", "outline_style": "no"})))
    # On a paused canvas, QGIS may put the label of a layer that is not planned over a dot.
    for name in ("districts", "roads", "areas"):
        project.mapLayersByName(name)[0].setLabelsEnabled(False)
    settle()
    processing.runAndLoadResults("temporallabeling:labelroute", {
        "LAYERS": ["places"], "ROUTE": "route", "DURATION": 20, "PRESET": 3, "TILT": 0, "TEXT_SCALE": 1,
        "SOLVER": 2, "TIME_LIMIT": 60, "VIEW_WIDTH": 640, "VIEW_HEIGHT": 400,
        **{name: os.path.join(scratch, f"{name}.gpkg") for name in ("ACTIVITIES", "CAMERA")}})
    wait_until(lambda: follow_box().isChecked())
    iface.messageBar().clearWidgets()
    canvas.setFixedSize(740, 470)
    check_frame(200)
    screenshot("symbols-paused", canvas)
    check_dots()

    # The film runs so slowly that it stays at this frame, while sprites take over from QGIS.
    controller.setFramesPerSecond(0.01)
    controller.playForward()
    settle()
    wait_until(lambda: all(label.layerID != layer_with("start_why").id() for label in drawn_labels()))
    screenshot("symbols-playing", canvas)
    check_dots()
    controller.pause()
    controller.setFramesPerSecond(25)

    saved = os.path.join(scratch, "symbols.qgz")
    assert project.write(saved)
    elsewhere = QgsProject()
    assert elsewhere.read(saved)
    assert elsewhere.mapLayer(places().id()).renderer().symbol().color() == DOT
    assert elsewhere.layerTreeRoot().findLayer(places().id()).isVisible()
    elsewhere.clear()
    iface.newProject()
    play_saved(saved)
    check_dots()

    follow_box().click()
    settle()
    assert places() in canvas.layers() and places().renderer().symbol().color() == DOT


def check_boats(boats, color):
    """Each boat in view is between its fixes in this colour, and its earlier fixes are not drawn."""
    picture = canvas.viewport().grab().toImage()
    settings = canvas.mapSettings()
    now = canvas.temporalRange().begin().toMSecsSinceEpoch()
    tracks = {}
    for fix in boats.getFeatures():
        pixel = settings.mapToPixel().transform(settings.layerToMapCoordinates(boats, fix.geometry().asPoint()))
        tracks.setdefault(fix["name"], []).append((fix["time"].toMSecsSinceEpoch(), pixel))
    places_now = []
    for fixes in tracks.values():
        for (start, a), (end, b) in zip(fixes, fixes[1:]):
            if start <= now < end and end - start <= 300_000:
                share = (now - start) / (end - start)
                places_now.append(QgsPointXY(a.x() + share * (b.x() - a.x()), a.y() + share * (b.y() - a.y())))

    def has_color(pixel):
        return picture.pixelColor(round(pixel.x()), round(pixel.y())) == color

    # A name may lie over another's boat.
    assert sum(map(has_color, places_now)) >= 0.8 * len(places_now) > 0, places_now
    for fixes in tracks.values():
        assert not any(has_color(pixel) for _, pixel in fixes if min(map(pixel.distance, places_now)) > 12)


def move_with_tails():
    import processing
    scratch = os.environ["TL_SCRATCH"]
    iface.addProject(os.environ["TL_PROJECT"])
    boats = project.mapLayersByName("boats")[0]
    project.layerTreeRoot().findLayer(boats).setItemVisibilityChecked(True)
    arrow = QgsMarkerSymbol.createSimple({"name": "arrow", "color": DOT.name(), "size": "22", "size_unit": "Pixel",
                                          "outline_style": "no"})
    arrow.setDataDefinedAngle(QgsProperty.fromExpression("@track_heading"))
    boats.setRenderer(QgsSingleSymbolRenderer(arrow))
    settle()
    processing.runAndLoadResults("temporallabeling:labeltimeline", {
        "LAYERS": ["boats"], "EXTENT": "boats", "TRACK_ID": "name", "MAX_PAUSE": 300, "TAIL": 2, "DURATION": 20,
        "MAX_ACTIVE": 3, "SOLVER": 2, "TIME_LIMIT": 1, "VIEW_WIDTH": 640, "VIEW_HEIGHT": 400,
        **{name: os.path.join(scratch, f"{name}.gpkg") for name in ("ACTIVITIES", "CAMERA")}})
    wait_until(lambda: follow_box().isChecked())
    iface.messageBar().clearWidgets()
    canvas.setFixedSize(740, 470)
    check_frame(255)
    screenshot("tails-paused", canvas)
    check_boats(boats, DOT)

    controller.setFramesPerSecond(0.01)
    controller.playForward()
    boats.renderer().symbol().setColor(QColor("#00aa00"))
    boats.triggerRepaint()
    settle()
    screenshot("tails-playing", canvas)
    check_boats(boats, QColor("#00aa00"))

    saved = os.path.join(scratch, "tails.qgz")
    assert project.write(saved)
    with zipfile.ZipFile(saved) as archive:
        stored = archive.read("tails.qgs")
    assert b'name="temporal_labeling_zoom"' in stored
    assert b'name="temporal_labeling_moving"' not in stored
    assert b'name="temporal_labeling_overlay"' not in stored
    settle()
    assert canvas.expressionContextScope().hasVariable("temporal_labeling_moving")
    follow_box().click()
    assert not canvas.expressionContextScope().hasVariable("temporal_labeling_moving")
