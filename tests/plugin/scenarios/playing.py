"""Installing the plugin, and playing its results."""

import os
import time
from pathlib import Path

import qgis.utils
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsVectorLayer
from qgis.gui import QgsMapCanvasItem
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QColor, QHelpEvent, QMouseEvent
from qgis.PyQt.QtWidgets import QAbstractScrollArea, QAction, QDialog, QDockWidget, QScrollArea, QToolTip

from scenarios.session import (canvas, check_frame, controller, drawn_labels, follow_box, iface, layer_with, play_saved,
                               project, screenshot, settle, wait, wait_until, window)


def use_timeline():
    view = window.findChild(QAbstractScrollArea, "temporalLabelingTimeline").viewport()
    at = QPoint(view.width() - 30, 8)
    QgsApplication.sendEvent(view, QMouseEvent(QEvent.MouseButtonPress, QPointF(at), Qt.LeftButton, Qt.LeftButton,
                                               Qt.NoModifier))
    assert controller.currentFrameNumber() > controller.totalFrameCount() / 2
    tips = ""
    for y in range(4, view.height(), 8):
        QgsApplication.sendEvent(view, QHelpEvent(QEvent.ToolTip, QPoint(at.x(), y), view.mapToGlobal(at)))
        tips += QToolTip.text()
    QToolTip.hideText()
    assert "makes way for" in tips, tips


def look_at_dialog():
    def close():
        dialog = next(w for w in QgsApplication.topLevelWidgets() if isinstance(w, QDialog) and w.isVisible())
        screenshot("dialog", dialog)
        titles.append(dialog.windowTitle())
        # One long title would push the buttons at the right out of sight.
        hidden_widths.extend(area.horizontalScrollBar().maximum() for area in dialog.findChildren(QScrollArea)
                             if area.isVisible())
        dialog.reject()

    titles, hidden_widths = [], []
    QTimer.singleShot(1000, close)
    window.findChild(QAction, "temporalLabelingLabelRoute").trigger()
    wait_until(lambda: titles)
    assert "label a route" in titles[0].lower(), titles
    assert max(hidden_widths) == 0, hidden_widths


def whole_journey():
    import processing
    import pyplugin_installer
    from processing.core.ProcessingConfig import ProcessingConfig
    items = len([item for item in canvas.scene().items() if isinstance(item, QgsMapCanvasItem)])
    pyplugin_installer.instance().installFromZipFile(os.environ["TL_ZIP"])
    iface.addProject(os.environ["TL_PROJECT"])
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    canvas.zoomToFullExtent()
    settle()
    look_at_dialog()
    centre, mode = canvas.center(), controller.navigationMode()

    inputs = {"LAYERS": ["places", "districts"], "ROUTE": "route", "SPEED_FIELD": "maxspeed", "WEIGHT": "weight",
              "DURATION": 60, "VIEW_WIDTH": 960, "VIEW_HEIGHT": 540, "SOLVER": 1, "MODEL": 1}
    outputs = {name: os.path.join(os.environ["TL_SCRATCH"], f"{name}.gpkg") for name in ("ACTIVITIES", "CAMERA")}
    assert processing.runAndLoadResults("temporallabeling:labelroute", {**inputs, **outputs})["OPTIMAL"]
    wait_until(lambda: follow_box().isChecked())
    assert canvas.mapSettings().destinationCrs().authid() == "EPSG:32627"
    assert (controller.framesPerSecond(), abs(controller.totalFrameCount() - 1500) < 10) == (25, True)
    check_frame(0)
    controller.playForward()
    wait_until(lambda: controller.currentFrameNumber() > 25)
    screenshot("playing")
    controller.pause()
    check_frame(900)
    check_frame(640)
    iface.messageBar().clearWidgets()
    settle()
    screenshot("paused")
    use_timeline()

    saved = os.path.join(os.environ["TL_SCRATCH"], "saved.qgz")
    controller.playForward()
    assert project.write(saved)
    iface.newProject()
    assert not follow_box().isChecked()
    play_saved(saved)

    follow_box().click()
    settle()
    assert project.crs().authid() == "EPSG:4326" and canvas.rotation() == 0 and controller.navigationMode() == mode
    assert canvas.center().distance(centre) < 1e-6 and project.mapLayersByName("places")[0].labelsEnabled()
    follow_box().click()
    check_frame(100)
    assert "TEMPORAL_LABELING_FFMPEG" in ProcessingConfig.settings
    assert qgis.utils.unloadPlugin("temporal_labeling")
    settle()
    assert not QgsApplication.processingRegistry().providerById("temporallabeling")
    assert not window.findChild(QDockWidget, "temporalLabelingPanel")
    assert not window.findChild(QAction, "temporalLabelingLabelRoute")
    assert project.mapLayersByName("places")[0].labelsEnabled() and not project.entryList("temporal_labeling", "/")
    assert len([item for item in canvas.scene().items() if isinstance(item, QgsMapCanvasItem)]) == items

    added = iface.addVectorLayer(outputs["ACTIVITIES"] + "|layername=ACTIVITIES", "without the plugin", "ogr")
    assert added.labelsEnabled() and added.temporalProperties().isActive()

    # A newer copy arrives, and the old library stays loaded.
    metadata = Path(QgsApplication.qgisSettingsDirPath(), "python", "plugins", "temporal_labeling", "metadata.txt")
    metadata.write_text(metadata.read_text().replace("workerProtocol=", "workerProtocol=9"))
    assert qgis.utils.loadPlugin("temporal_labeling") and qgis.utils.startPlugin("temporal_labeling")
    assert "Restart QGIS" in iface.messageBar().currentItem().text()
    assert not QgsApplication.processingRegistry().providerById("temporallabeling")


def places_and_returns():
    """The panel explains returns, and a restyling shows while the animation runs."""
    import processing
    iface.addProject(os.environ["TL_PROJECT"])
    settle()
    processing.runAndLoadResults("temporallabeling:labelroute", {
        "LAYERS": ["places", "districts"], "ROUTE": "route", "WEIGHT": "weight", "DURATION": 30, "PLACES": 1,
        "RETURN_AFTER": 2, "TIME_LIMIT": 2, "ACTIVITIES": "TEMPORARY_OUTPUT", "CAMERA": "TEMPORARY_OUTPUT"})
    wait_until(lambda: follow_box().isChecked())
    check_frame(300)
    iface.messageBar().clearWidgets()
    settle()
    screenshot("places")
    timeline = window.findChild(QAbstractScrollArea, "temporalLabelingTimeline")
    view, rows = timeline.viewport(), timeline.verticalScrollBar()
    tips = set()
    for top in range(0, rows.maximum() + 1, rows.singleStep()):
        rows.setValue(top)
        for x in range(170, view.width(), 20):
            QgsApplication.sendEvent(view, QHelpEvent(QEvent.ToolTip, QPoint(x, 40), view.mapToGlobal(QPoint(x, 40))))
            tips.add(QToolTip.text())
    QToolTip.hideText()
    assert any("comes back at another place, as its pause is over" in tip for tip in tips), tips

    def magenta():
        image = canvas.grab().toImage()
        return sum(image.pixelColor(x, y).name() == "#ff00ff" for x in range(0, image.width(), 5)
                   for y in range(0, image.height(), 5))

    controller.playForward()
    wait(0.5)
    assert magenta() == 0
    labels = layer_with("start_why")
    rules = labels.labeling().clone()
    shield = next(rule for rule in rules.rootRule().children() if rule.description() == "places: Sights").settings()
    look = shield.format()
    look.background().setFillColor(QColor("#ff00ff"))
    shield.setFormat(look)
    labels.setLabeling(rules)
    labels.emitStyleChanged()
    wait_until(lambda: magenta() > 50)
    screenshot("restyled")
    assert controller.currentFrameNumber() < controller.totalFrameCount() - 2


def long_stop():
    """The clock runs fast through a stop, and the canvas keeps to the camera."""
    import processing
    iface.addProject(os.environ["TL_PROJECT"])
    settle()
    track = os.path.join(os.environ["TL_SCRATCH"], "track.csv")
    with open(track, "w") as file:
        file.write("time,lon,lat\n")
        for fix in range(60):
            file.write(f"{1_700_000_000 + 5 * fix + 30_000 * (fix >= 30)},{-21 + 2e-4 * (fix - (fix >= 30))},45.156\n")
    # The script drops this layer before the result is played.
    processing.runAndLoadResults("temporallabeling:labelroute", {
        "LAYERS": ["places"], "OBSTACLES": [QgsVectorLayer("Point?crs=EPSG:4326", "none", "memory")],
        "ROUTE": track, "RECORDED_TIMES": True, "DURATION": 12, "SOLVER": 3,
        "ACTIVITIES": "TEMPORARY_OUTPUT", "CAMERA": "TEMPORARY_OUTPUT"})
    wait_until(lambda: follow_box().isChecked())
    assert abs(controller.totalFrameCount() - 300) <= 1, controller.totalFrameCount()
    labels = layer_with("start_why")
    for frame, earliest, latest in ((50, 50, 70), (150, 1000, 29_000), (250, 30_220, 30_250)):
        controller.setCurrentFrameNumber(frame)
        settle()
        assert earliest < canvas.temporalRange().begin().toSecsSinceEpoch() - 1_700_000_000 < latest
        drawn = drawn_labels()
        active = {row.id() for row in labels.getFeatures() if row["start_s"] <= frame / 25 < row["end_s"]}
        assert active and {label.featureId for label in drawn if label.layerID == labels.id()} == active


def frame_rate():
    """For the benchmark: of the frames due in 20 seconds, the share whose map is drawn."""
    for name in ("TL_ROADS", "TL_POINTS", "TL_CAMERA", "TL_LABELS"):
        project.addMapLayer(QgsVectorLayer(os.environ[name], name))
    wait_until(lambda: follow_box().isChecked())
    controller.setCurrentFrameNumber(1500)
    settle()
    drawn = []
    canvas.renderComplete.connect(lambda _: drawn.append(1))
    started, work = time.monotonic(), time.process_time()
    controller.playForward()
    wait(20)
    print(f"share drawn: {len(drawn) / (25 * (time.monotonic() - started)):.3f}")
    print(f"timed: playback, processor milliseconds a frame: {1000 * (time.process_time() - work) / len(drawn)}")
    screenshot("helsinki")
