"""Processing's dialogs, and the panel's buttons that open them."""

import glob
import os
import traceback

import qgis.utils
from qgis.core import QgsApplication, QgsProcessingFeedback, QgsProcessingModelAlgorithm
from qgis.PyQt.QtWidgets import QAbstractSpinBox, QAction, QComboBox, QDockWidget, QPushButton

from scenarios.session import (check_frame, controller, drawn_labels, follow_box, iface, layer_with, play_saved,
                               project, screenshot, settle, wait_until, when_dialog_waits, window)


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
    for name in ("fly_in", "vertical_reel", "film_a_trip", "story", "race"):
        assert model.fromFile(os.path.join(qgis.utils.pluginDirectory("temporal_labeling"), "models", f"{name}.model3"))
        assert model.validate() == (True, [])
    assert len(provider.algorithms()) == 10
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


def presets():
    """The dialog starts at Screen, and each empty option shows the value that the preset gives it."""
    import processing
    iface.addProject(os.environ["TL_PROJECT"])
    dialog = processing.createAlgorithmDialog("temporallabeling:labelroute")
    dialog.resize(900, 900)
    dialog.show()
    settle()

    def widget(kind, name):
        return next(one for one in dialog.findChildren(kind) if f">{name}<" in one.toolTip())

    screenshot("dialog", dialog)
    assert widget(QComboBox, "PRESET").currentText() == "Screen: full but calm"
    assert widget(QAbstractSpinBox, "MAX_ACTIVE").text() == "Screen: 0"
    assert not any(">PACE<" in one.toolTip() for one in dialog.findChildren(QComboBox))
    dialog.setParameters({"PRESET": 2, "MIN_DURATION": 5})
    assert widget(QAbstractSpinBox, "TEXT_SCALE").text() == "Broadcast: 1.5"
    assert widget(QComboBox, "PLACES").currentText() == "Broadcast: As the layer's placement allows"
    given = dialog.createProcessingParameters()
    assert (given["PRESET"], given["MIN_DURATION"], given["TEXT_SCALE"], given["PLACES"]) == (2, 5, None, None), given
    advanced = widget(QAbstractSpinBox, "TEXT_SCALE").parentWidget()
    advanced.setProperty("collapsed", False)
    settle()
    screenshot("preset-values", advanced)
    dialog.hide()


def with_dialog(name, use):
    """Presses a button of the panel or an entry of the menu, and uses the dialog that opens."""
    def step(dialog):
        try:
            results.append(use(dialog))
        except Exception:
            print(traceback.format_exc())
        dialog.reject()

    results = []
    when_dialog_waits(step)
    panel = window.findChild(QDockWidget, "temporalLabelingPanel")
    if action := window.findChild(QAction, name):
        action.trigger()
    else:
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
    assert all(again[name] == first[name] for name in ("ROUTE", "DURATION", "WEIGHT", "PRESET", "RETURN_AFTER")), again
    assert again["ACTIVITIES"].sink.staticValue() == files["ACTIVITIES"] and len(again["LAYERS"]) == 1
    assert ours() == names and abs(controller.totalFrameCount() - 500) < 5, (ours(), controller.totalFrameCount())
    check_frame(200)
    assert any(label.labelText.isupper() and label.layerID == layer_with("start_why").id()
               for label in drawn_labels())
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
