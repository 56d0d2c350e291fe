"""The canvas beside the exported film."""

import os

from qgis.core import QgsRectangle
from qgis.PyQt.QtCore import QRect, QSize
from qgis.PyQt.QtGui import QColor, QImage

from scenarios.session import (canvas, check_frame, controller, follow_box, iface, layer_with, project, screenshot,
                               settle, wait, wait_until, window)

SCOPES = ("TitleLabel", "CopyrightLabel", "ScaleBar", "NorthArrow", "Image")


def differing_pixels(first, second):
    """Those that are far from all of the other picture's within a pixel, on either side."""
    def cells(image):
        image = image.convertToFormat(QImage.Format_Grayscale8)
        # The bytes that pad a line hold whatever was in memory.
        return b"".join(image.constScanLine(y).asstring(image.width()) for y in range(image.height()))

    assert first.size() == second.size(), (first.size(), second.size())
    a, b, width = cells(first), cells(second), first.width()

    def is_stray(value, other, at):
        near = [other[at + down * width + right] for down in (-1, 0, 1) for right in (-1, 0, 1)]
        return not min(near) - 60 <= value <= max(near) + 60

    return sum(is_stray(a[at], b, at) or is_stray(b[at], a, at)
               for at in range(width + 1, len(a) - width - 1) if abs(a[at] - b[at]) > 60)


def canvas_is_film():
    """The canvas has the planned scale at any size, and QGIS's own decorations are those of the export."""
    import processing
    scratch = os.environ["TL_SCRATCH"]
    logo = QImage(60, 30, QImage.Format_RGB32)
    logo.fill(QColor("red"))
    logo.save(os.path.join(scratch, "logo.png"))
    iface.addProject(os.environ["TL_PROJECT"])
    settle()
    processing.runAndLoadResults("temporallabeling:labelroute", {
        "LAYERS": ["places", "districts", "roads", "areas"], "ROUTE": "route", "DURATION": 20, "PLACES": 1,
        "SOLVER": 2, "TIME_LIMIT": 1, "VIEW_WIDTH": 640, "VIEW_HEIGHT": 400,
        **{name: os.path.join(scratch, f"{name}.gpkg") for name in ("ACTIVITIES", "CAMERA")}})
    wait_until(lambda: follow_box().isChecked())
    iface.messageBar().clearWidgets()
    planned = next(layer_with("pixel_size").getFeatures())["pixel_size"] * 96 / 0.0254
    for size in (QSize(500, 330), QSize(1000, 700), QSize(740, 470)):
        canvas.setFixedSize(size)
        check_frame(0)
        assert abs(canvas.scale() / planned - 1) < 1e-4, (canvas.scale(), planned)
        shown = 640 * planned * 0.0254 / 96 / canvas.mapUnitsPerPixel()
        assert 0.85 * size.width() < shown < size.width(), (size, shown)
        screenshot(f"canvas-{size.width()}", canvas)
    assert abs(canvas.mapSettings().outputDpi() - 96) < 0.01

    def exported(frame, **more):
        processing.run("temporallabeling:exportanimation", {
            "ACTIVITIES": layer_with("start_why"), "CAMERA": layer_with("pixel_size"), "FROM": frame / 25,
            "TO": frame / 25 + 0.01, "FADE": 0, "FRAMES": os.path.join(scratch, "frames"), **more})
        return QImage(os.path.join(scratch, "frames", "frame_000000.png"))

    def compare(frame, name):
        """The canvas takes the planned view's place, as its decorations sit at its own edges."""
        controller.setCurrentFrameNumber(frame)
        settle()
        centre, size, turn, now = canvas.center(), canvas.mapUnitsPerPixel(), canvas.rotation(), canvas.temporalRange()
        follow_box().click()
        canvas.setFixedSize(QSize(640, 400) + canvas.size() - canvas.viewport().size())
        wait(0.7)
        canvas.setMagnificationFactor(2)
        canvas.setMagnificationFactor(96 * 2 / canvas.mapSettings().outputDpi())
        canvas.setRotation(turn)
        canvas.setExtent(QgsRectangle.fromCenterAndSize(centre, 640 * size, 400 * size), True)
        canvas.setTemporalRange(now)
        canvas.refresh()
        settle()
        own, ours = canvas.grab(canvas.viewport().geometry()).toImage(), exported(frame)
        own.save(os.path.join(os.environ["TL_SCREENSHOTS"], f"{name}-canvas.png"))
        ours.save(os.path.join(os.environ["TL_SCREENSHOTS"], f"{name}-export.png"))
        assert differing_pixels(own, ours) < 30, differing_pixels(own, ours)
        canvas.setFixedSize(740, 470)
        follow_box().click()

    for scope in SCOPES:
        project.writeEntryBool(scope, "/Enabled", False)
    window.projectRead.emit()
    check_frame(150)
    view = QRect(0, 0, 640, 400)
    view.moveCenter(canvas.viewport().rect().center())
    own, ours = canvas.viewport().grab(view).toImage(), exported(150, MARKER=True, TRAIL=True)
    own.save(os.path.join(os.environ["TL_SCREENSHOTS"], "view-canvas.png"))
    ours.save(os.path.join(os.environ["TL_SCREENSHOTS"], "view-export.png"))
    inner = QRect(3, 3, 634, 394)
    assert differing_pixels(own.copy(inner), ours.copy(inner)) < 30, differing_pixels(own.copy(inner), ours.copy(inner))

    for turn, unit in enumerate(("MM", "Pixel", "Percentage")):
        for index, scope in enumerate(SCOPES):
            project.writeEntryBool(scope, "/Enabled", True)
            for key, value in {"Placement": (index + 2 * turn) % 6, "MarginUnit": unit, "MarginH": 8, "MarginV": 6,
                               "Style": 1 + turn, "ImagePath": os.path.join(scratch, "logo.png")}.items():
                project.writeEntry(scope, "/" + key, value)
        project.writeEntry("TitleLabel", "/Label", "Alder Quay\n[% format_date(@map_start_time, 'HH:mm:ss') %]")
        window.projectRead.emit()
        # Without a margin round the view, QGIS draws no label that slides in.
        for layer in project.mapLayers().values():
            project.layerTreeRoot().findLayer(layer).setItemVisibilityChecked(layer.name() == "route")
        layer_with("start_why").setScaleBasedVisibility(True)
        layer_with("start_why").setMinimumScale(1)
        compare(100 + 130 * turn, f"decorations-{unit}")
