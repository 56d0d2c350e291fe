"""Films that QGIS alone would get wrong: at the edge of the map, and with values that its dialog drops."""

import json
import os
from pathlib import Path

from qgis.core import (QgsFillSymbol, QgsPalLayerSettings, QgsVectorLayer, QgsVectorLayerSimpleLabeling,
                       QgsVectorTileBasicRenderer, QgsVectorTileBasicRendererStyle, QgsVectorTileLayer,
                       QgsVectorTileWriter, QgsWkbTypes)
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QComboBox

from scenarios.planning import run_dialog, with_dialog
from scenarios.session import canvas, controller, follow_box, project, screenshot, settle, wait_until


def area(name, west, east):
    ring = [[west, 20], [east, 20], [east, 50], [west, 50], [west, 20]]
    return {"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}}


def write_world():
    """One country lies on the edge of a Pacific map, and one in the middle of its view."""
    folder = Path(os.environ["TL_SCRATCH"])
    countries = [area("Far shore", -20, 35), area("Near isle", -175, -168)]
    (folder / "land.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": countries}))
    (folder / "ports.csv").write_text("name,lon,lat\nWest,160,35\nEast,-145,35\n")
    return folder


def add_land(folder, name, colour):
    land = QgsVectorLayer(str(folder / "land.geojson"), name)
    land.renderer().setSymbol(QgsFillSymbol.createSimple({"color": colour}))
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.isExpression = "@layer_name || ' ' || name", True
    land.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    land.setLabelsEnabled(True)
    return project.addMapLayer(land)


def add_tiles(folder, land, colour):
    source = f"type=mbtiles&url={folder}/land.mbtiles"
    writer = QgsVectorTileWriter()
    writer.setDestinationUri(source)
    writer.setMaxZoom(1)
    writer.setLayers([QgsVectorTileWriter.Layer(land)])
    assert writer.writeTiles()
    style = QgsVectorTileBasicRendererStyle("land", land.name(), QgsWkbTypes.PolygonGeometry)
    style.setSymbol(QgsFillSymbol.createSimple({"color": colour}))
    renderer = QgsVectorTileBasicRenderer()
    renderer.setStyles([style])
    tiles = QgsVectorTileLayer(source, "tiles")
    tiles.setRenderer(renderer)
    return project.addMapLayer(tiles)


def wait_for_an_island(colour):
    """A band would fill the view's middle row from side to side."""
    def is_island():
        picture = canvas.grab().toImage()
        row = [picture.pixelColor(x, picture.height() // 2 + 25) for x in range(picture.width())]
        return 0.02 < row.count(QColor(colour)) / len(row) < 0.2
    settle()
    wait_until(is_island)


def plan_tour(folder):
    offered = with_dialog("temporalLabelingLabelTour", lambda dialog: run_dialog(
        dialog, STOPS=str(folder / "ports.csv"), STOP_SCALE="40000000", HOLD="1", DURATION=6, TIME_LIMIT=2,
        PRESENCES=str(folder / "presences.gpkg")))
    wait_until(lambda: follow_box().isChecked())
    controller.setCurrentFrameNumber(75)
    return offered


def over_the_pacific():
    folder = write_world()
    land = add_land(folder, "land", "#00aa00")
    plan_tour(folder)
    wait_for_an_island("#00aa00")
    screenshot("pacific")

    land.renderer().setSymbol(QgsFillSymbol.createSimple({"color": "#aa0000"}))
    land.triggerRepaint()
    wait_for_an_island("#aa0000")
    saved = str(folder / "pacific.qgs")
    assert project.write(saved)
    assert "temporal_labeling_stand_in" not in Path(saved).read_text()

    tiles = add_tiles(folder, land, "#0000aa")
    project.layerTreeRoot().findLayer(land).setItemVisibilityChecked(False)
    wait_for_an_island("#0000aa")
    project.layerTreeRoot().findLayer(land).setItemVisibilityChecked(True)
    project.removeMapLayer(tiles)
    wait_for_an_island("#aa0000")

    follow_box().click()
    assert land in canvas.layers()


def twin_layers():
    folder = write_world()
    hidden, upper, lower = (add_land(folder, name, "#00aa00") for name in ("hidden", "upper", "lower"))
    project.layerTreeRoot().findLayer(hidden).setItemVisibilityChecked(False)
    offered = plan_tour(folder)["LAYERS"]
    assert sorted(offered) == sorted([upper.id(), lower.id()]), offered
    named = {row["src_layer"] for row in QgsVectorLayer(str(folder / "presences.gpkg")).getFeatures()}
    assert named == {"upper", "lower"}, named

    # The plan's own layers come back, whichever are visible by then.
    project.layerTreeRoot().findLayer(hidden).setItemVisibilityChecked(True)
    project.layerTreeRoot().findLayer(upper).setItemVisibilityChecked(False)
    again = with_dialog("temporalLabelingPlanAgain", lambda dialog: dialog.createProcessingParameters())
    assert sorted(again["LAYERS"]) == sorted([upper.id(), lower.id()]), again["LAYERS"]


def time_by_expression():
    table = Path(os.environ["TL_SCRATCH"]) / "fairs.csv"
    table.write_text("name,lon,lat,held\nSpring fair,4,50,1\nWinter fair,5,51,11\n")
    expression = "make_date(2030, held, 1)"

    def type_and_run(dialog):
        dialog.setParameters({"LAYERS": [str(table)]})
        fields = next(box for box in dialog.findChildren(QComboBox) if "TIME_FIELD" in box.toolTip())
        fields.setEditText(expression)
        fields.lineEdit().editingFinished.emit()
        return run_dialog(dialog, DURATION=4)

    assert with_dialog("temporalLabelingLabelTimeline", type_and_run)["TIME_FIELD"] == expression
    wait_until(lambda: follow_box().isChecked())
    assert controller.temporalExtents().begin().date().year() == 2030
    again = with_dialog("temporalLabelingPlanAgain", lambda dialog: dialog.createProcessingParameters())
    assert again["TIME_FIELD"] == expression, again["TIME_FIELD"]
