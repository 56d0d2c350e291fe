"""A route on a vector-tile basemap, with no other layers to label."""

import os
import subprocess
from pathlib import Path

from qgis.core import (QgsMapBoxGlStyleConversionContext, QgsMapBoxGlStyleConverter, QgsProject, QgsUnitTypes,
                       QgsVectorLayer, QgsVectorTileLayer)
from qgis.PyQt.QtWidgets import QAction

from scenarios.planning import run_dialog, with_dialog
from scenarios.session import (canvas, check_frame, drawn_labels, follow_box, iface, play_saved, project, screenshot,
                               settle, wait_until, window)


def town_tiles(folder):
    maker = Path(__file__).parents[3] / "resources/example/make_tiles.py"
    subprocess.run([os.environ["TL_PYTHON"], "-B", maker, folder], check=True)
    tiles = QgsVectorTileLayer(f"type=mbtiles&url={folder}/town-tiles.mbtiles", "Town")
    units, converter = QgsMapBoxGlStyleConversionContext(), QgsMapBoxGlStyleConverter()
    units.setTargetUnit(QgsUnitTypes.RenderMillimeters)
    units.setPixelSizeConversionFactor(25.4 / 96)
    converter.convert((folder / "town-tiles.json").read_text(), units)
    tiles.setRenderer(converter.renderer())
    tiles.setLabeling(converter.labeling())
    return tiles


def add_town(folder):
    tiles = town_tiles(folder)
    route = QgsVectorLayer(f"{folder}/town.gpkg|layername=route", "route")
    project.addMapLayer(tiles)
    project.addMapLayer(route)
    project.setCrs(route.crs())
    settle()
    canvas.setExtent(route.extent())
    canvas.refresh()
    settle()
    return tiles.id()


def drawn_by(layer_id):
    settle()
    return [label for label in drawn_labels() if label.layerID == layer_id]


def route_on_tiles():
    folder = Path(os.environ["TL_PROJECT"]).parent
    tiles = add_town(folder)
    assert drawn_by(tiles)
    window.findChild(QAction, "temporalLabelingShowPanel").trigger()

    def plan(dialog):
        screenshot("basemap-dialog", dialog)
        return run_dialog(dialog, DURATION=20, TIME_LIMIT=2, ACTIVITIES=str(folder / "on-tiles.gpkg"),
                          CAMERA=str(folder / "on-tiles-camera.gpkg"))

    offered = with_dialog("temporalLabelingLabelRoute", plan)
    assert offered["BASEMAP"] == tiles and not offered["LAYERS"], offered
    wait_until(lambda: follow_box().isChecked())
    check_frame(200)
    screenshot("basemap-playing")

    saved = str(folder / "on-tiles.qgz")
    assert project.write(saved)
    elsewhere = QgsProject()
    assert elsewhere.read(saved) and elsewhere.mapLayer(tiles).labeling().type() == "basic"
    elsewhere.clear()
    iface.newProject()
    play_saved(saved)
    follow_box().click()
    assert drawn_by(tiles)

    follow_box().click()
    project.removeMapLayer(tiles)
    check_frame(100)
