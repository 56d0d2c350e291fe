"""A tilted film on the canvas."""

import os
import time
from pathlib import Path

from qgis.core import QgsMapBoxGlStyleConversionContext, QgsMapBoxGlStyleConverter, QgsUnitTypes, QgsVectorLayer
from qgis.core import QgsVectorTileLayer
from qgis.PyQt.QtCore import QRect
from qgis.PyQt.QtGui import QImage

from scenarios.preview import differing_pixels
from scenarios.session import (canvas, controller, drawn_labels, follow_box, iface, layer_with, project, screenshot,
                               settle, wait, wait_until)


def after_next_picture(action):
    """Does something, and waits until the canvas has drawn and come to rest."""
    pictures = []

    def count():
        pictures.append(time.monotonic())

    canvas.mapCanvasRefreshed.connect(count)
    action()
    wait_until(lambda: pictures and time.monotonic() - pictures[-1] > 1)
    canvas.mapCanvasRefreshed.disconnect(count)
    return len(pictures)


def canvas_is_film():
    import processing
    scratch = os.environ["TL_SCRATCH"]
    iface.addProject(os.environ["TL_PROJECT"])
    for scope in ("TitleLabel", "CopyrightLabel", "ScaleBar", "NorthArrow", "Image"):
        project.writeEntryBool(scope, "/Enabled", False)
    settle()
    processing.runAndLoadResults("temporallabeling:labelroute", {
        "LAYERS": ["places", "districts", "roads", "areas"], "ROUTE": "route", "DURATION": 20, "PLACES": 1,
        "SOLVER": 2, "TIME_LIMIT": 1, "VIEW_WIDTH": 640, "VIEW_HEIGHT": 400, "TILT": 55,
        **{name: os.path.join(scratch, f"{name}.gpkg") for name in ("ACTIVITIES", "CAMERA")}})
    wait_until(lambda: follow_box().isChecked())
    iface.messageBar().clearWidgets()
    after_next_picture(lambda: controller.setCurrentFrameNumber(100))
    screenshot("tilted-paused")
    # The canvas is so high that the window's own title and scale bar lie outside the frame.
    after_next_picture(lambda: canvas.setFixedSize(740, 540))

    def shown():
        view = QRect(0, 0, 640, 400)
        view.moveCenter(canvas.viewport().rect().center())
        return canvas.viewport().grab(view).toImage()

    def difference_from_export():
        # The controller's steps are rounded, so the frame's number does not tell its time exactly.
        keyframe = list(layer_with("pixel_size").getFeatures())[-1]
        clock = canvas.temporalRange().begin().toMSecsSinceEpoch() / 1000
        seconds = round((clock - keyframe["epoch_s"]) / keyframe["time_rate"], 3)
        processing.run("temporallabeling:exportanimation", {
            "ACTIVITIES": layer_with("start_why"), "CAMERA": layer_with("pixel_size"), "FROM": seconds,
            "TO": seconds + 0.01, "FADE": 0, "MARKER": True, "TRAIL": True, "FRAMES": os.path.join(scratch, "frames")})
        exported = QImage(os.path.join(scratch, "frames", "frame_000000.png"))
        exported.save(os.path.join(os.environ["TL_SCREENSHOTS"], "tilted-export.png"))
        shown().save(os.path.join(os.environ["TL_SCREENSHOTS"], "tilted-canvas.png"))
        inner = QRect(3, 3, 634, 394)
        return differing_pixels(shown().copy(inner), exported.copy(inner))

    assert difference_from_export() < 30, difference_from_export()

    def play():
        controller.playForward()
        wait(3)
        screenshot("tilted-running", canvas)
        controller.pause()

    assert after_next_picture(play) > 5
    assert difference_from_export() < 30, difference_from_export()

    # The picture follows a layer's new style, and a layer that is switched off.
    areas = project.mapLayersByName("areas")[0]
    for change in (lambda: (areas.setOpacity(0.1), areas.triggerRepaint()),
                   lambda: project.layerTreeRoot().findLayer(project.mapLayersByName("roads")[0])
                   .setItemVisibilityChecked(False)):
        before = shown()
        after_next_picture(change)
        assert shown() != before
        assert difference_from_export() < 30, difference_from_export()

    # A paused picture is drawn anew for a closer look, and the next frame fits the canvas again.
    after_next_picture(canvas.zoomIn)
    screenshot("tilted-zoomed", canvas)
    after_next_picture(controller.next)
    assert difference_from_export() < 30, difference_from_export()

    # Following may stop while a picture is being drawn.
    controller.playForward()
    wait(0.5)
    after_next_picture(follow_box().click)
    assert not canvas.isFrozen()
    assert drawn_labels()
    screenshot("tilted-stopped", canvas)


def frame_rate():
    """For the benchmark: how many pictures a second the canvas draws of a film on a basemap."""
    tiles = QgsVectorTileLayer("type=mbtiles&url=" + os.environ["TL_TILES"], "Basemap")
    units, converter = QgsMapBoxGlStyleConversionContext(), QgsMapBoxGlStyleConverter()
    units.setTargetUnit(QgsUnitTypes.RenderMillimeters)
    units.setPixelSizeConversionFactor(25.4 / 96)
    converter.convert(Path(os.environ["TL_TILES"]).with_suffix(".json").read_text(), units)
    tiles.setRenderer(converter.renderer())
    project.addMapLayer(tiles if not os.environ.get("TL_ROADS") else QgsVectorLayer(os.environ["TL_ROADS"], "roads"))
    for name in ("TL_CAMERA", "TL_LABELS"):
        project.addMapLayer(QgsVectorLayer(os.environ[name], name))
    wait_until(lambda: follow_box().isChecked())
    after_next_picture(lambda: controller.setCurrentFrameNumber(250))
    drawn = []
    # The flat canvas also says that it is refreshed when it has given a picture up.
    (canvas.mapCanvasRefreshed if canvas.isFrozen() else canvas.renderComplete).connect(lambda *_: drawn.append(1))
    started, work = time.monotonic(), time.process_time()
    controller.playForward()
    wait(10)
    print(f"pictures a second: {len(drawn) / (time.monotonic() - started):.1f}")
    print(f"processor milliseconds a picture: {1000 * (time.process_time() - work) / max(1, len(drawn)):.0f}")
    screenshot("monaco-" + ("tilted" if canvas.isFrozen() else "flat"))
