"""Clicks on a tilted film find what is seen under the mouse."""

import math
import os

from qgis.core import QgsPointXY
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtWidgets import QAction

from scenarios.editing import on_canvas, part, reason_at
from scenarios.session import canvas, controller, follow_box, iface, layer_with, project, screenshot, settle, wait_until

TILT = 55


def seen_at(ground, view, right=0, up=0):
    """Returns the canvas's coordinates at which a place is seen in a still view, moved by pixels of the film."""
    size, eye = view["pixel_size"], 1.5 * view["height_px"]
    x, y = (ground.x() - view["x"]) / size, (ground.y() - view["y"]) / size
    shrink = eye / (eye + y * math.sin(math.radians(TILT)))
    return QgsPointXY(view["x"] + (x * shrink + right) * size,
                      view["y"] + (y * math.cos(math.radians(TILT)) * shrink + up) * size)


def on_a_dot_and_its_label():
    import processing
    iface.addProject(os.environ["TL_PROJECT"])
    settle()
    processing.runAndLoadResults("temporallabeling:labeltimeline", {
        "LAYERS": ["places"], "EXTENT": "499600,500400,4999750,5000250", "DURATION": 4, "TILT": TILT, "SOLVER": 2,
        "MAX_ACTIVE": 10, "ACTIVITIES": "TEMPORARY_OUTPUT", "CAMERA": "TEMPORARY_OUTPUT"})
    wait_until(lambda: follow_box().isChecked() and part(QAction, "Pick").isEnabled())
    iface.messageBar().clearWidgets()
    controller.setCurrentFrameNumber(50)
    settle()
    part(QAction, "Pick").trigger()
    view = next(layer_with("pixel_size").getFeatures())
    rows = [row for row in layer_with("start_why").getFeatures() if row["start_s"] <= 2 < row["end_s"]]
    # The tilt moves this label farthest from where the flat map has it.
    row = max(rows, key=lambda own: abs(own.geometry().asPoint().y() - view["y"]))
    anchor = row.geometry().asPoint()
    label = seen_at(anchor, view, row["box_left"] + row["box_width"] / 2, row["box_bottom"] + row["box_height"] / 2)
    assert (on_canvas(anchor) - on_canvas(seen_at(anchor, view))).manhattanLength() > 30

    reason = reason_at(on_canvas(label))
    assert f"“{row['text']}” is shown" in reason, (row["text"], reason)
    screenshot("tilted-click")
    outline = next(item.asGeometry() for item in canvas.scene().items()
                   if isinstance(item, QgsRubberBand) and item.numberOfVertices())
    assert outline.centroid().asPoint().distance(label) < view["pixel_size"]

    places = project.mapLayersByName("places")[0]
    dot = canvas.mapSettings().layerToMapCoordinates(places, places.getFeature(row["src_fid"]).geometry().asPoint())
    reason = reason_at(on_canvas(seen_at(dot, view)))
    assert f"“{row['text']}” is shown" in reason, (row["text"], reason)
