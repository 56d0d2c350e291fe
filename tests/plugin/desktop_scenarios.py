"""What a user does in the QGIS window. QGIS runs this with --code, and TL_SCENARIO names the function."""

import glob
import os
import sys
import time
import traceback
from pathlib import Path

import qgis.utils
from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsPointXY, QgsProcessingFeedback,
                       QgsProcessingModelAlgorithm, QgsProject, QgsRectangle, QgsVectorLayer)
from qgis.gui import QgsMapCanvasItem
from qgis.PyQt.QtCore import QEvent, QEventLoop, QPoint, QPointF, QRect, QSize, Qt, QTimer
from qgis.PyQt.QtGui import QColor, QHelpEvent, QImage, QMouseEvent, QPainter
from qgis.PyQt.QtWidgets import QAbstractScrollArea, QAction, QCheckBox, QDialog, QDockWidget, QPushButton, QToolTip

iface = qgis.utils.iface
window, canvas, project = iface.mainWindow(), iface.mapCanvas(), QgsProject.instance()
controller = canvas.temporalController()
SCOPES = ("TitleLabel", "CopyrightLabel", "ScaleBar", "NorthArrow", "Image")


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(1000 * seconds), loop.quit)
    loop.exec_()


def wait_until(condition):
    for _ in range(1200):
        if condition():
            return
        wait(0.05)
    raise TimeoutError


def settle():
    wait(0.3)
    wait_until(lambda: not canvas.isDrawing())


def screenshot(name, widget=window):
    os.makedirs(os.environ["TL_SCREENSHOTS"], exist_ok=True)
    widget.grab().save(os.path.join(os.environ["TL_SCREENSHOTS"], name + ".png"))


def layer_with(field):
    return next(layer for layer in project.mapLayers().values() if layer.fields().lookupField(field) >= 0)


def follow_box():
    return window.findChild(QCheckBox, "temporalLabelingFollow")


def check_frame(frame):
    """The canvas is where the keyframes say, and shows the labels that are active then."""
    controller.setCurrentFrameNumber(frame)
    settle()
    keyframes = list(layer_with("pixel_size").getFeatures())
    now = (canvas.temporalRange().begin().toMSecsSinceEpoch() / 1000 - keyframes[0]["epoch_s"])
    now = round(now / keyframes[0]["time_rate"], 3)
    assert abs(now - frame / 25) < 0.01 * now + 0.001, now
    before, after = next(pair for pair in zip(keyframes, keyframes[1:]) if pair[1]["time_s"] > now)
    share = (now - before["time_s"]) / (after["time_s"] - before["time_s"])
    x, y, rotation = (before[name] + share * (after[name] - before[name]) for name in ("x", "y", "rotation"))
    assert canvas.center().distance(QgsPointXY(x, y)) < 0.1
    assert abs((canvas.rotation() - rotation + 180) % 360 - 180) < 0.1
    labels = layer_with("start_why")
    drawn = canvas.labelingResults().labelsWithinRect(canvas.extent())
    planned = {row["src_layer"] for row in labels.getFeatures()}
    assert not planned & {project.mapLayer(label.layerID).name() for label in drawn}
    active = {row.id() for row in labels.getFeatures() if row["start_s"] <= now < row["end_s"]}
    assert active and {label.featureId for label in drawn if label.layerID == labels.id()} == active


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
        dialog.reject()

    titles = []
    QTimer.singleShot(1000, close)
    window.findChild(QAction, "temporalLabelingLabelRoute").trigger()
    wait_until(lambda: titles)
    assert "label a route" in titles[0].lower(), titles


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


def dialogs():
    """Each algorithm's three dialogs open; one runs in the background, in a batch, and once for each feature."""
    import processing
    from processing.gui.AlgorithmExecutor import executeIterating
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
    from processing.tools.dataobjects import createContext
    iface.addProject(os.environ["TL_PROJECT"])
    provider = QgsApplication.processingRegistry().providerById("temporallabeling")
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(os.path.join(qgis.utils.pluginDirectory("temporal_labeling"), "models", "film_a_trip.model3"))
    assert model.validate() == (True, [])
    assert len(provider.algorithms()) == 8
    for algorithm in provider.algorithms():
        for dialog in (processing.createAlgorithmDialog(algorithm.id()), ModelerParametersDialog(algorithm, model),
                       BatchAlgorithmDialog(algorithm.create(), window)):
            dialog.show()
            dialog.hide()

    def results():
        return [layer for layer in project.mapLayers().values() if layer.fields().lookupField("start_why") >= 0]

    inputs = {"LAYERS": [project.mapLayersByName(name)[0].id() for name in ("places", "districts")],
              "ROUTE": project.mapLayersByName("route")[0].id(), "SOLVER": 3}
    dialog = processing.createAlgorithmDialog("temporallabeling:labelroute", inputs)
    dialog.show()
    dialog.runAlgorithm()
    wait_until(lambda: follow_box().isChecked())
    dialog.hide()
    check_frame(200)

    film = os.path.join(os.environ["TL_SCRATCH"], "film.mp4")
    dialog = processing.createAlgorithmDialog("temporallabeling:exportanimation", {
        "ACTIVITIES": results()[0].id(), "CAMERA": layer_with("pixel_size").id(), "TO": 0.2, "VIDEO": film})
    dialog.runAlgorithm()
    wait_until(lambda: os.path.exists(film))

    algorithm = provider.algorithm("labelroute")
    batch = BatchAlgorithmDialog(algorithm.create(), window)
    while batch.mainWidget().batchRowCount() < 2:
        batch.mainWidget().addRow()
    files = [os.path.join(os.environ["TL_SCRATCH"], f"batch{row}.gpkg") for row in range(2)]
    for row, file in enumerate(files):
        panel, context = batch.mainWidget(), createContext()
        for name, value in {**inputs, "SPEED": 30 + row}.items():
            panel.wrappers[row][panel.parameter_to_column[name]].setParameterValue(value, context)
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["ACTIVITIES"]).setValue(file)
    batch.runAlgorithm()
    wait_until(lambda: all(os.path.exists(file) for file in files))

    feedback = QgsProcessingFeedback()
    each = {**inputs, "ACTIVITIES": os.path.join(os.environ["TL_SCRATCH"], "each.gpkg")}
    assert executeIterating(algorithm, each, "ROUTE", createContext(feedback), feedback)
    assert len(glob.glob(os.path.join(os.environ["TL_SCRATCH"], "each_*.gpkg"))) == 6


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
    for row in range(rows.maximum() + 1):
        rows.setValue(row)
        for x in range(170, view.width(), 20):
            QgsApplication.sendEvent(view, QHelpEvent(QEvent.ToolTip, QPoint(x, 4), view.mapToGlobal(QPoint(x, 4))))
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
    wait(0.5)
    screenshot("restyled")
    assert magenta() > 50


def with_dialog(name, use):
    """Presses a button of the panel, and uses the dialog that opens."""
    def step():
        dialog = next(w for w in QgsApplication.topLevelWidgets() if isinstance(w, QDialog) and w.isVisible())
        try:
            results.append(use(dialog))
        except Exception:
            print(traceback.format_exc())
        dialog.reject()

    results = []
    QTimer.singleShot(1000, step)
    panel = window.findChild(QDockWidget, "temporalLabelingPanel")
    next(button for button in panel.findChildren(QPushButton) if button.text().startswith(name)).click()
    settle()
    return results[0]


def run_dialog(dialog, **changes):
    """Returns the parameters that it had at first."""
    before = dialog.createProcessingParameters()
    dialog.setParameters(changes)
    dialog.runAlgorithm()
    wait_until(dialog.wasExecuted)
    settle()
    return before


def loop_of_work():
    """Plan, play, change a style, plan again and export; and plan again after reopening."""
    import processing

    def ours():
        return sorted(layer.name() for layer in project.mapLayers().values()
                      if layer.fields().lookupField("camera_id") >= 0)

    def replan(dialog):
        screenshot("plan-again", dialog)
        return run_dialog(dialog, DURATION=20)

    def export(dialog):
        screenshot("export", dialog)
        return run_dialog(dialog, TO=0.2, TRAIL=True, VIDEO=film)

    iface.addProject(os.environ["TL_PROJECT"])
    settle()
    places = project.mapLayersByName("places")[0]
    files = {name: os.path.join(os.environ["TL_SCRATCH"], f"{name}.gpkg") for name in ("ACTIVITIES", "CAMERA")}
    dialog = processing.createAlgorithmDialog("temporallabeling:labelroute", {
        "LAYERS": [places.id()], "ROUTE": project.mapLayersByName("route")[0].id(), "DURATION": 30, "MARKER_SIZE": 24,
        "WEIGHT": "if(name = '\\'); 1/0', 9, weight)", "TIME_LIMIT": 1, **files})
    dialog.show()
    first = run_dialog(dialog)
    dialog.hide()
    wait_until(lambda: follow_box().isChecked())
    controller.playForward()
    wait_until(lambda: controller.currentFrameNumber() > 10)
    controller.pause()
    names = ours()

    rules = places.labeling().clone()
    rules.rootRule().children()[1].settings().fieldName = "upper(name)"
    places.setLabeling(rules)
    again = with_dialog("Plan Again", replan)
    assert all(again[name] == first[name] for name in ("ROUTE", "DURATION", "WEIGHT", "PLACES", "RETURN_AFTER")), again
    assert again["ACTIVITIES"].sink.staticValue() == files["ACTIVITIES"] and len(again["LAYERS"]) == 1
    assert ours() == names and abs(controller.totalFrameCount() - 500) < 5, (ours(), controller.totalFrameCount())
    check_frame(200)
    assert any(label.labelText.isupper() and label.layerID == layer_with("start_why").id()
               for label in canvas.labelingResults().labelsWithinRect(canvas.extent()))
    iface.messageBar().clearWidgets()
    settle()
    screenshot("planned-again")

    film = os.path.join(os.environ["TL_SCRATCH"], "film.mp4")
    offered = with_dialog("Export", export)
    assert offered["ACTIVITIES"] == layer_with("start_why").id() and offered["MARKER"] and os.path.exists(film), offered

    saved = os.path.join(os.environ["TL_SCRATCH"], "loop.qgz")
    assert project.write(saved)
    iface.newProject()
    play_saved(saved)
    temporary = {name: "TEMPORARY_OUTPUT" for name in files}
    assert with_dialog("Plan Again", lambda dialog: run_dialog(dialog, DURATION=10, **temporary))["DURATION"] == 20
    assert len(ours()) == 2 and layer_with("start_why").providerType() == "memory", ours()
    check_frame(100)


def differing_pixels(first, second):
    """Those that are far from all of the other picture's within a pixel, on either side."""
    def cells(image):
        image = image.convertToFormat(QImage.Format_Grayscale8)
        return image.constBits().asstring(image.sizeInBytes()), image.bytesPerLine()

    assert first.size() == second.size(), (first.size(), second.size())
    (a, width), (b, _) = cells(first), cells(second)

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
    for size in (QSize(500, 330), QSize(1000, 700)):
        canvas.setFixedSize(size)
        check_frame(0)
        assert abs(canvas.scale() / planned - 1) < 1e-4, (canvas.scale(), planned)
        screenshot(f"canvas-{size.width()}", canvas)
    assert abs(canvas.mapSettings().outputDpi() - 96) < 0.01

    def exported(frame):
        processing.run("temporallabeling:exportanimation", {
            "ACTIVITIES": layer_with("start_why"), "CAMERA": layer_with("pixel_size"), "FROM": frame / 25,
            "TO": frame / 25 + 0.01, "FADE": 0, "FRAMES": os.path.join(scratch, "frames")})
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
        canvas.setFixedSize(1000, 700)
        follow_box().click()

    check_frame(150)
    for scope in SCOPES:
        project.writeEntryBool(scope, "/Enabled", False)
    view = QRect(0, 0, 640, 400)
    view.moveCenter(canvas.viewport().rect().center())
    own, ours = canvas.viewport().grab(view).toImage(), exported(150)
    painter = QPainter(own)
    painter.drawImage(305, 185, ours, 305, 185, 30, 30)  # The marker.
    painter.end()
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
        drawn = canvas.labelingResults().labelsWithinRect(canvas.extent())
        active = {row.id() for row in labels.getFeatures() if row["start_s"] <= frame / 25 < row["end_s"]}
        assert active and {label.featureId for label in drawn if label.layerID == labels.id()} == active


def play_saved(path):
    iface.addProject(path)
    wait_until(lambda: follow_box().isChecked())
    check_frame(300)
    screenshot("reopened")


def saved_project():
    play_saved(os.environ["TL_PROJECT"])


def stored_projects():
    """The first release's projects, and one saved now while it follows temporary outputs."""
    import processing

    def places():
        return project.mapLayersByName("places")[0]

    iface.addProject(os.path.join(os.environ["TL_RELEASE"], "following.qgz"))
    wait_until(lambda: follow_box().isChecked())
    check_frame(25)
    assert not places().labelsEnabled()
    follow_box().click()
    assert places().labelsEnabled() and project.crs().authid() == "EPSG:32627" and canvas.rotation() == 0

    project.clear()
    iface.addProject(os.path.join(os.environ["TL_RELEASE"], "following-temporary.qgz"))
    wait_until(lambda: places().labelsEnabled())
    assert not follow_box().isChecked() and not project.entryList("temporal_labeling", "/")

    # WKT1 has no name for this projection.
    own = QgsCoordinateReferenceSystem("EPSG:8857")
    project.setCrs(own)
    saved = os.path.join(os.environ["TL_SCRATCH"], "temporary.qgz")
    processing.runAndLoadResults("temporallabeling:labelroute", {
        "LAYERS": ["places"], "ROUTE": "lane", "DURATION": 6, "CRS": "EPSG:32627",
        "ACTIVITIES": "TEMPORARY_OUTPUT", "CAMERA": "TEMPORARY_OUTPUT"})
    wait_until(lambda: follow_box().isChecked())
    assert project.write(saved) and not places().labelsEnabled()
    follow_box().click()
    assert project.crs() == own
    without_plugin = QgsProject()
    assert without_plugin.read(saved) and without_plugin.mapLayersByName("places")[0].labelsEnabled()
    without_plugin.clear()
    project.clear()
    iface.addProject(saved)
    wait_until(lambda: project.crs() == own)
    assert places().labelsEnabled() and not follow_box().isChecked() and canvas.rotation() == 0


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


def give_up():
    """A dialog that waits for an answer would hold QGIS for ever."""
    screenshot("stuck", QgsApplication.activeModalWidget() or window)
    traceback.print_stack(file=sys.stdout)
    sys.stdout.flush()
    os._exit(1)


def main():
    try:
        window.setGeometry(0, 0, 1680, 1050)
        settle()
        globals()[os.environ["TL_SCENARIO"]]()
        print("scenario passed")
    except Exception:
        screenshot("failure")
        print(traceback.format_exc())
    sys.stdout.flush()
    os._exit(0)


sys.stdout = sys.__stdout__
QTimer.singleShot(0, main)
QTimer.singleShot(int(os.environ.get("TL_PATIENCE", 240)) * 1000, give_up)
