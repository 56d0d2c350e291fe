"""Writes the example town and its QGIS project into a folder.

Usage: make_project.py FOLDER. Where the folder has labels.gpkg and camera.gpkg, they join the project, ready to play.
"""

import sys
from datetime import datetime
from pathlib import Path
from typing import Union

from qgis.core import (Qgis, QgsApplication, QgsCategorizedSymbolRenderer, QgsCoordinateReferenceSystem, QgsFeature,
                       QgsFillSymbol, QgsGeometry, QgsLabeling, QgsLineSymbol, QgsMarkerSymbol, QgsNullSymbolRenderer,
                       QgsPalLayerSettings, QgsPointXY, QgsProject, QgsProperty, QgsReadWriteContext,
                       QgsReferencedRectangle, QgsRendererCategory, QgsRuleBasedLabeling, QgsSingleSymbolRenderer,
                       QgsSymbol, QgsTextFormat, QgsUnitTypes, QgsVectorFileWriter, QgsVectorLayer,
                       QgsVectorLayerSimpleLabeling, QgsXmlUtils)
from qgis.PyQt.QtCore import QDateTime, QSizeF, Qt
from qgis.PyQt.QtGui import QColor, QFont
from qgis.PyQt.QtXml import QDomDocument

import town

# The town is made up, so it lies in the open sea.
CRS = "EPSG:32627"
ORIGIN = (500_000, 5_000_000)
COLORS = {"food": "#c2571a", "shop": "#6a4fa3", "sight": "#14708f"}
TITLE = ("Alder Quay  ·  [% format_date(@map_start_time, 'HH:mm:ss') %]"
         "[% '  ·  ' || format_number(@route_distance / 1000, 2) || ' km' %]"
         "[% '  ·  ' || nullif(@stop_name, '') %]")


def store(path: Path, name: str, kind: str, fields: str, rows: list[tuple[town.Line, list[object]]]) -> None:
    layer = QgsVectorLayer(f"{kind}?crs={CRS}" + "".join(f"&field={f}" for f in fields.split()), name, "memory")
    for line, values in rows:
        points = [QgsPointXY(ORIGIN[0] + x, ORIGIN[1] + y) for x, y in line]
        feature = QgsFeature()
        if points:
            feature.setGeometry(QgsGeometry.fromPointXY(points[0]) if kind == "Point" else
                                QgsGeometry.fromPolylineXY(points) if kind == "LineString" else
                                QgsGeometry.fromPolygonXY([points]))
        feature.setAttributes([QDateTime.fromSecsSinceEpoch(int(value.timestamp()), Qt.UTC)
                               if isinstance(value, datetime) else value for value in values])
        layer.dataProvider().addFeature(feature)
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName = "GPKG", name
    if path.exists():
        options.actionOnExistingFile = QgsVectorFileWriter.CreateOrOverwriteLayer
    result = QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), layer.transformContext(), options)
    if result[0] != QgsVectorFileWriter.NoError:
        sys.exit(f"Cannot write {path}: {result[1]}")


def store_town(path: Path) -> None:
    invented = town.invent()
    store(path, "areas", "Polygon", "kind:string name:string weight:integer", invented.areas)
    store(path, "roads", "LineString", "kind:string name:string weight:integer", invented.roads)
    store(path, "route", "LineString", "maxspeed:integer", invented.route)
    store(path, "places", "Point", "name:string kind:string weight:integer", invented.places)
    store(path, "districts", "Point", "name:string weight:integer", invented.districts)
    store(path, "stops", "Point", "name:string scale:integer", invented.stops)
    store(path, "events", "Point", "name:string begins:datetime ends:datetime", invented.events)
    store(path, "boats", "Point", "name:string time:datetime", invented.boats)


def fill(color: str) -> QgsSymbol:
    return QgsFillSymbol.createSimple({"color": color, "outline_style": "no"})


def stroke(color: str, metres: float) -> QgsSymbol:
    return QgsLineSymbol.createSimple({"color": color, "width": str(metres), "line_width_unit": "MapUnit",
                                       "capstyle": "round", "joinstyle": "round"})


def dot(color: str) -> QgsSymbol:
    return QgsMarkerSymbol.createSimple({"color": color, "size": "7", "size_unit": "Pixel", "outline_color": "white",
                                         "outline_width": "1", "outline_width_unit": "Pixel"})


def by_kind(symbols: dict[str, QgsSymbol]) -> QgsCategorizedSymbolRenderer:
    return QgsCategorizedSymbolRenderer("kind", [QgsRendererCategory(k, s, k) for k, s in symbols.items()])


def by_boat(names: list[str]) -> QgsCategorizedSymbolRenderer:
    """Gives each boat a colour of its own, and a triangle that points where it is going."""
    categories = []
    for number, name in enumerate(names):
        color = QColor.fromHsv(number * 137 % 360, 230, 150 + 35 * (number % 3))
        sail = QgsMarkerSymbol.createSimple({"name": "triangle", "color": color.name(), "size": "12",
                                             "size_unit": "Pixel", "outline_color": "white"})
        sail.setDataDefinedAngle(QgsProperty.fromExpression("@track_heading"))
        categories.append(QgsRendererCategory(name, sail, name))
    return QgsCategorizedSymbolRenderer("name", categories)


def lettering(text: str, pixels: int, color: str, spacing: float = 0) -> QgsPalLayerSettings:
    """`text` and `color` are expressions."""
    font = QFont("Open Sans", 10, QFont.DemiBold)
    font.setLetterSpacing(QFont.AbsoluteSpacing, spacing)
    look = QgsTextFormat()
    look.setFont(font)
    look.setSize(pixels)
    look.setSizeUnit(QgsUnitTypes.RenderPixels)
    look.buffer().setEnabled(True)
    look.buffer().setSize(3.5)
    look.buffer().setSizeUnit(QgsUnitTypes.RenderPixels)
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.isExpression = text, True
    settings.dist, settings.distUnits = 5, QgsUnitTypes.RenderPixels
    settings.setFormat(look)
    settings.dataDefinedProperties().setProperty(QgsPalLayerSettings.Color, QgsProperty.fromExpression(color))
    return settings


def on_shield(settings: QgsPalLayerSettings, color: str) -> QgsPalLayerSettings:
    look = settings.format()
    look.buffer().setEnabled(False)
    look.background().setEnabled(True)
    look.background().setFillColor(QColor(color))
    look.background().setSize(QSizeF(1.2, 0.1))
    look.background().setRadii(QSizeF(1, 1))
    settings.setFormat(look)
    settings.dist = 9
    return settings


def with_shadow(settings: QgsPalLayerSettings) -> QgsPalLayerSettings:
    look = settings.format()
    look.shadow().setEnabled(True)
    look.shadow().setOffsetDistance(0.5)
    look.shadow().setBlurRadius(0.8)
    look.shadow().setOpacity(0.45)
    settings.setFormat(look)
    return settings


def label_town(places: QgsVectorLayer, districts: QgsVectorLayer) -> None:
    color = "CASE " + " ".join(f"WHEN kind = '{k}' THEN '{c}'" for k, c in COLORS.items()) + " END"
    rule = QgsRuleBasedLabeling.Rule
    root = rule(None)
    root.appendChild(rule(on_shield(lettering("name", 13, "'white'"), COLORS["sight"]), 0, 0, "kind = 'sight'",
                          "Sights"))
    root.appendChild(rule(lettering("name", 14, color), 0, 5500, "ELSE", "Others", True))
    places.setLabeling(QgsRuleBasedLabeling(root))
    districts.setLabeling(QgsVectorLayerSimpleLabeling(with_shadow(lettering("upper(name)", 19, "'#4a5560'", 2))))
    for layer in (places, districts):
        layer.setLabelsEnabled(True)


def name_streets_and_areas(roads: QgsVectorLayer, areas: QgsVectorLayer) -> None:
    streets = lettering("name", 12, "'#5d6269'")
    streets.placement = QgsPalLayerSettings.Curved
    streets.lineSettings().setPlacementFlags(QgsLabeling.LinePlacementFlag.OnLine)
    streets.lineSettings().setMergeLines(True)
    inside = lettering("name", 14, "if(kind = 'water', '#2b6c94', '#3d7a45')", 0.5)
    inside.placement = QgsPalLayerSettings.Free
    for layer, settings in ((roads, streets), (areas, inside)):
        layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
        layer.setLabelsEnabled(True)


def make_temporal(layer: QgsVectorLayer, start: str, end: str = "") -> None:
    settings = layer.temporalProperties()
    settings.setMode(Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromFields if end else
                     Qgis.VectorTemporalMode.FeatureDateTimeInstantFromField)
    settings.setStartField(start)
    settings.setEndField(end)
    settings.setIsActive(True)


def decorate(project: QgsProject, title: str) -> None:
    """What View ▸ Decorations would store: a title, a scale bar and a credit."""
    def font(pixels: int, color: str, has_halo: bool = True) -> str:
        look = lettering("", pixels, "").format()
        look.setColor(QColor(color))
        look.buffer().setEnabled(has_halo)
        xml = QDomDocument()
        xml.appendChild(look.writeXml(xml, QgsReadWriteContext()))
        return str(xml.toString())

    top_left, bottom_left, bottom_right = 1, 0, 3
    decorations: dict[str, dict[str, Union[str, int]]] = {
        "TitleLabel": {"Label": title, "Font": font(22, "white", False), "BackgroundColor": "38,52,66,235",
                       "Placement": top_left},
        "ScaleBar": {"TextFormat": font(12, "#263442"), "Color": "38,52,66,255", "Style": 1, "PreferredSize": 100,
                     "Placement": bottom_left},
        "CopyrightLabel": {"Label": "Made-up data © the Temporal Labeling project", "Font": font(12, "#263442"),
                           "Placement": bottom_right}}
    for scope, entries in decorations.items():
        project.writeEntryBool(scope, "/Enabled", True)
        for key, value in [("MarginH", 4), ("MarginV", 2), *entries.items()]:
            project.writeEntry(scope, "/" + key, value)


def remember_plan(project: QgsProject) -> None:
    """What the plugin would store for "Plan Again" after the run of scripts/run-example."""
    xml = QDomDocument()
    xml.appendChild(QgsXmlUtils.writeVariant({"algorithm": "labelroute", "parameters": {
        "LAYERS": ["places", "districts", "roads", "areas"], "WEIGHT": "weight", "ROUTE": "route",
        "SPEED_FIELD": "maxspeed", "DURATION": 40, "MARKER_SIZE": 24, "PRESET": 1,
        "OPENING": 5, "CLOSING": 4, "LOOK_AHEAD": 0.15, "STEADY": 1,
        "ACTIVITIES": "./labels.gpkg", "CAMERA": "./camera.gpkg"}}, xml))
    project.writeEntry("temporal_labeling_plans", "last", xml.toString(-1))


def write_project(folder: Path) -> None:
    project = QgsProject.instance()
    project.setCrs(QgsCoordinateReferenceSystem(CRS))
    project.setBackgroundColor(QColor("#f1eee7"))

    def add(uri: str, name: str, visible: bool = True) -> QgsVectorLayer:
        layer = project.addMapLayer(QgsVectorLayer(str(folder / uri), name), False)
        layer.loadDefaultStyle()
        project.layerTreeRoot().insertLayer(0, layer).setItemVisibilityChecked(visible)
        return layer

    layers = {name: add(f"town.gpkg|layername={name}", name, name not in ("stops", "events", "boats"))
              for name in ("areas", "roads", "route", "places", "districts", "stops", "events", "boats")}
    layers["areas"].setRenderer(by_kind({"water": fill("#a9d1e6"), "park": fill("#cbe2b8"),
                                         "building": fill("#e1dbcf")}))
    layers["roads"].setRenderer(by_kind({"side": stroke("white", 8), "main": stroke("white", 14)}))
    layers["route"].setRenderer(QgsSingleSymbolRenderer(stroke("#7fb2f0", 7)))
    layers["places"].setRenderer(by_kind({kind: dot(color) for kind, color in COLORS.items()}))
    layers["districts"].setRenderer(QgsNullSymbolRenderer())
    label_town(layers["places"], layers["districts"])
    name_streets_and_areas(layers["roads"], layers["areas"])
    layers["events"].setRenderer(QgsSingleSymbolRenderer(dot("#d1495b")))
    layers["boats"].setRenderer(by_boat(sorted(layers["boats"].uniqueValues(layers["boats"].fields().indexOf("name")))))
    make_temporal(layers["events"], "begins", "ends")
    make_temporal(layers["boats"], "time")
    decorate(project, TITLE)
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(layers["roads"].extent(), project.crs()))

    if (folder / "labels.gpkg").exists():
        project.writeEntry("temporal_labeling", "camera", add("camera.gpkg", "Camera", False).id())
        project.writeEntry("temporal_labeling", "activities", add("labels.gpkg", "Labels").id())
        remember_plan(project)
    if not project.write(str(folder / "alder-quay.qgz")):
        sys.exit(f"Cannot write the project: {project.error()}")
    project.clear()


def main() -> None:
    folder = Path(sys.argv[1]).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    application = QgsApplication([], False)
    application.initQgis()
    if not (folder / "town.gpkg").exists():
        store_town(folder / "town.gpkg")
    write_project(folder)
    application.exitQgis()


if __name__ == "__main__":
    main()
