"""Writes the example town's census and its QGIS project, alder-census.qgz, into a folder.

Usage: make_census.py FOLDER, after make_project.py has written the town there.
"""

import sys
from pathlib import Path

from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsFillSymbol, QgsGraduatedSymbolRenderer,
                       QgsPalLayerSettings, QgsProject, QgsProperty, QgsReferencedRectangle, QgsRendererRange,
                       QgsSingleSymbolRenderer, QgsSymbolLayer, QgsVectorLayer, QgsVectorLayerSimpleLabeling,
                       QgsVirtualLayerDefinition)
from qgis.PyQt.QtGui import QColor

import census
from make_project import CRS, decorate, fill, lettering, store, stroke

JOIN = ("SELECT districts.geometry, districts.name, census.year, census.residents "
        "FROM districts JOIN census ON census.district = districts.name")
TITLE = "Alder Quay  ·  residents[% ' in ' || year(@map_start_time) %][% '  ·  ' || nullif(@stop_name, '') %]"
# Even the deepest shade is light enough for dark text.
SHADES = ("#fffbe6", "#fff3c4", "#feeaa5", "#fedf8b", "#fed179", "#fdc16b", "#fdb062", "#fb9e5e", "#f98c5e", "#f67a63")
RESIDENTS_PER_SHADE = 1000
LIGHT = "color_rgba(255, 196, 61, if(name = @stop_name, 220 * @stop_fade, 0))"


def store_census(path: Path) -> None:
    path.unlink(missing_ok=True)
    store(path, "districts", "Polygon", "name:string", census.districts())
    store(path, "census", "None", "district:string year:integer residents:integer", census.counts())
    store(path, "visits", "Point", "name:string scale:integer year:integer", census.visits())


def joined(districts: QgsVectorLayer, counts: QgsVectorLayer) -> QgsVectorLayer:
    """Returns what Layer ▸ Add Layer ▸ Add/Edit Virtual Layer would make: a row for each district and year."""
    definition = QgsVirtualLayerDefinition()
    for layer in (districts, counts):
        definition.addSource(layer.name(), layer.id())
    definition.setQuery(JOIN)
    return QgsVectorLayer(definition.toString(), "residents", "virtual")


def style_by_residents(layer: QgsVectorLayer) -> None:
    ranges = []
    for index, shade in enumerate(SHADES):
        least, most = index * RESIDENTS_PER_SHADE, (index + 1) * RESIDENTS_PER_SHADE
        symbol = QgsFillSymbol.createSimple({"color": shade, "outline_color": "#4a3b35", "outline_width": "2",
                                             "outline_width_unit": "Pixel"})
        ranges.append(QgsRendererRange(least, most, symbol, f"{least} to {most}"))
    layer.setRenderer(QgsGraduatedSymbolRenderer("residents", ranges))
    settings = lettering(r"name || '\n' || format_number(residents, 0)", 28, "'#2f2622'")
    # In newer QGIS, QgsPalLayerSettings.OverPoint belongs to another enum, so the placement's own is asked.
    settings.placement, settings.centroidWhole = type(settings.placement).OverPoint, True
    settings.multilineAlign = QgsPalLayerSettings.MultiCenter
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def light_up_when_visited(layer: QgsVectorLayer) -> None:
    symbol = QgsFillSymbol.createSimple({"outline_color": "#4a3b35", "outline_width": "2",
                                         "outline_width_unit": "Pixel"})
    symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.PropertyFillColor, QgsProperty.fromExpression(LIGHT))
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))


def write_project(folder: Path) -> None:
    project = QgsProject.instance()
    project.setCrs(QgsCoordinateReferenceSystem(CRS))
    project.setBackgroundColor(QColor("#f1eee7"))

    def stored(file: str, table: str, name: str) -> QgsVectorLayer:
        return QgsVectorLayer(f"{folder / file}|layername={table}", name)

    def add(layer: QgsVectorLayer, visible: bool) -> QgsVectorLayer:
        project.addMapLayer(layer, False)
        project.layerTreeRoot().insertLayer(0, layer).setItemVisibilityChecked(visible)
        return layer

    districts, counts, _ = (add(stored("census.gpkg", name, name), False) for name in ("districts", "census", "visits"))
    light_up_when_visited(districts)
    style_by_residents(add(joined(districts, counts), True))
    river = add(stored("town.gpkg", "areas", "river"), True)
    river.setSubsetString("kind = 'water'")
    river.setRenderer(QgsSingleSymbolRenderer(fill("#a9d1e6")))
    roads = add(stored("town.gpkg", "roads", "roads"), True)
    roads.setRenderer(QgsSingleSymbolRenderer(stroke("white", 4)))
    roads.setOpacity(0.4)
    decorate(project, TITLE)
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(roads.extent(), project.crs()))
    if not project.write(str(folder / "alder-census.qgz")):
        sys.exit(f"Cannot write the project: {project.error()}")
    project.clear()


def main() -> None:
    folder = Path(sys.argv[1]).resolve()
    application = QgsApplication([], False)
    application.initQgis()
    store_census(folder / "census.gpkg")
    write_project(folder)
    application.exitQgis()


if __name__ == "__main__":
    main()
