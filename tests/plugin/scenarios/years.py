"""A layer with a row for each year, on the canvas."""

import os

from qgis.core import (QgsFeature, QgsFillSymbol, QgsGeometry, QgsPointXY, QgsProperty, QgsRectangle,
                       QgsSingleSymbolRenderer, QgsSymbolLayer, QgsVectorFileWriter, QgsVectorLayer)
from qgis.PyQt.QtGui import QColor

from scenarios.planning import run_dialog, with_dialog
from scenarios.session import canvas, controller, follow_box, iface, project, screenshot, settle, wait_until

FIRST_YEAR = -404
YEARS = 4
FRAMES_A_YEAR = 50


def add_region(path):
    """Adds a region that grows eastward by 100 metres a year, and whose rows are darker where two overlap."""
    rows = QgsVectorLayer("Polygon?crs=EPSG:3857&field=name:string&field=year:integer&field=until:integer",
                          "regions", "memory")
    for year in range(YEARS):
        row = QgsFeature(rows.fields())
        row.setAttributes(["Attica", FIRST_YEAR + year, 9999])
        row.setGeometry(QgsGeometry.fromRect(QgsRectangle(0, 0, 500 + 100 * year, 500)))
        rows.dataProvider().addFeature(row)
    QgsVectorFileWriter.writeAsVectorFormatV3(rows, path, project.transformContext(),
                                              QgsVectorFileWriter.SaveVectorOptions())
    layer = project.addMapLayer(QgsVectorLayer(path, "regions"))
    fill(layer, "0,0,255,128")
    return layer


def fill(layer, colour):
    symbol = QgsFillSymbol.createSimple({"outline_style": "no"})
    symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.PropertyFillColor, QgsProperty.fromValue(colour))
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    layer.triggerRepaint()


def strips_in(colour):
    """Returns how many of the strips that the years add are covered by just one row of this colour."""
    picture = canvas.viewport().grab().toImage()
    pixels = (canvas.getCoordinateTransform().transform(QgsPointXY(450 + 100 * year, 30)).toQPointF().toPoint()
              for year in range(YEARS))
    return sum(picture.pixelColor(pixel) == QColor(colour) for pixel in pixels)


def check_year(year, colour="#7f7fff"):
    controller.setCurrentFrameNumber(FRAMES_A_YEAR * year + FRAMES_A_YEAR // 2)
    settle()
    wait_until(lambda: strips_in(colour) == year + 1)


def borders_follow_the_plan():
    import processing
    scratch = os.environ["TL_SCRATCH"]
    regions = add_region(os.path.join(scratch, "regions.gpkg"))
    settle()
    processing.runAndLoadResults("temporallabeling:labeltimeline", {
        "LAYERS": [regions.id()], "LABEL": "name || ' ' || -year || ' BC'", "TRACK_ID": "name", "TIME_FIELD": "year",
        "DURATION": 8, "VIEW_WIDTH": 640, "VIEW_HEIGHT": 400,
        **{name: os.path.join(scratch, f"{name}.gpkg") for name in ("ACTIVITIES", "CAMERA")}})
    wait_until(lambda: follow_box().isChecked())
    iface.messageBar().clearWidgets()
    for year in (2, 0, 1):
        check_year(year)
    screenshot("years")
    assert not regions.temporalProperties().isActive()

    fill(regions, "255,0,0,128")
    check_year(1, "#ff7f7f")
    # Without its third row, the region keeps the border of the second year.
    regions.setSubsetString(f"year <> {FIRST_YEAR + 2}")
    controller.setCurrentFrameNumber(FRAMES_A_YEAR * 5 // 2)
    settle()
    wait_until(lambda: strips_in("#ff7f7f") == 2)
    regions.setSubsetString("")
    check_year(2, "#ff7f7f")

    saved = os.path.join(scratch, "years.qgz")
    assert project.write(saved)
    iface.newProject()
    iface.addProject(saved)
    wait_until(lambda: follow_box().isChecked())
    check_year(3, "#ff7f7f")

    # With an end that never comes, the rows lie over each other, and only the last strip has just one.
    with_dialog("temporalLabelingPlanAgain", lambda dialog: run_dialog(dialog, END_FIELD="until"))
    controller.skipToEnd()
    settle()
    wait_until(lambda: strips_in("#ff7f7f") == 1)

    regions = project.mapLayersByName("regions")[0]
    follow_box().click()
    assert regions in canvas.layers()
    assert not regions.temporalProperties().isActive()
    follow_box().click()
    project.removeMapLayer(regions)
    settle()
    assert strips_in("#ff7f7f") == 0
