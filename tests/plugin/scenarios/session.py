"""The QGIS window, and the steps that all scenarios take in it."""

import os

import qgis.utils
from qgis.core import QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.PyQt.QtWidgets import QApplication, QCheckBox, QDialog

iface = qgis.utils.iface
window, canvas, project = iface.mainWindow(), iface.mapCanvas(), QgsProject.instance()
controller = canvas.temporalController()


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(1000 * seconds), loop.quit)
    loop.exec_()


def wait_until(condition, seconds=60):
    for _ in range(20 * seconds):
        if condition():
            return
        wait(0.05)
    raise TimeoutError


def settle():
    wait(0.3)
    wait_until(lambda: not canvas.isDrawing())


def when_dialog_waits(use):
    """Uses the next dialog once its own event loop runs. One that is closed before that would open again."""
    def look():
        if window.thread().loopLevel() > level:
            use(next(one for one in QApplication.topLevelWidgets() if isinstance(one, QDialog) and one.isVisible()))
        else:
            QTimer.singleShot(100, look)

    level = window.thread().loopLevel()
    QTimer.singleShot(1000, look)


def screenshot(name, widget=window):
    os.makedirs(os.environ["TL_SCREENSHOTS"], exist_ok=True)
    widget.grab().save(os.path.join(os.environ["TL_SCREENSHOTS"], name + ".png"))


def layer_with(field):
    return next(layer for layer in project.mapLayers().values()
                if hasattr(layer, "fields") and layer.fields().lookupField(field) >= 0)


def follow_box():
    return window.findChild(QCheckBox, "temporalLabelingFollow")


def clock_of(keyframe):
    """It waits during an opening, so the first keyframe does not tell it."""
    return keyframe["epoch_s"] + keyframe["time_rate"] * keyframe["time_s"]


def drawn_labels():
    return canvas.labelingResults().labelsWithinRect(canvas.extent())


def check_frame(frame):
    """The canvas is where the keyframes say, and shows the labels that are active then."""
    controller.setCurrentFrameNumber(frame)
    settle()
    keyframes = list(layer_with("pixel_size").getFeatures())
    clock = canvas.temporalRange().begin().toMSecsSinceEpoch() / 1000
    before, after = next(pair for pair in zip(keyframes, keyframes[1:]) if clock_of(pair[1]) > clock)
    seconds = after["time_s"] - before["time_s"]
    now = round(before["time_s"] + seconds * (clock - clock_of(before)) / (clock_of(after) - clock_of(before)), 3)
    assert abs(now - frame / 25) < 0.01 * now + 0.001, now
    share = (now - before["time_s"]) / seconds
    x, y, rotation = (before[name] + share * (after[name] - before[name]) for name in ("x", "y", "rotation"))
    assert canvas.center().distance(QgsPointXY(x, y)) < 0.1
    assert abs((canvas.rotation() - rotation + 180) % 360 - 180) < 0.1
    labels = layer_with("start_why")
    active = {row.id() for row in labels.getFeatures() if row["start_s"] <= now < row["end_s"]}
    assert active
    # The canvas is also idle between an earlier picture and the start of this one.
    wait_until(lambda: {label.featureId for label in drawn_labels() if label.layerID == labels.id()} == active)
    planned = {row["src_layer"] for row in labels.getFeatures()}
    assert not planned & {project.mapLayer(label.layerID).name() for label in drawn_labels()}


def play_saved(path):
    iface.addProject(path)
    wait_until(lambda: follow_box().isChecked())
    check_frame(300)
    screenshot("reopened")
