"""Stores what the installed plugin writes for a made-up hamlet, for later releases to open.

Usage: TL_FOLDER=FOLDER qgis --code store_release.py, in a profile that has the release installed.
"""

import json
import os
import shutil
import sys
import traceback
from pathlib import Path

import processing
from qgis.core import (Qgis, QgsApplication, QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry,
                       QgsPalLayerSettings, QgsProject, QgsProjectMetadata, QgsProperty, QgsSettings, QgsTextFormat,
                       QgsUnitTypes, QgsVectorFileWriter, QgsVectorLayer, QgsVectorLayerSimpleLabeling)
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.PyQt.QtGui import QFont

FOLDER = Path(os.environ["TL_FOLDER"])
NAMES = ["Mill", "Old\nForge", "Café Wren", "Chapel", "Ferry Steps", "=2+3", "School", "Tithe Barn", "Well", "Inn"]
VIEW = {"VIEW_WIDTH": 320, "VIEW_HEIGHT": 240, "DURATION": 6}
project = QgsProject.instance()


def wait():
    loop = QEventLoop()
    QTimer.singleShot(1500, loop.quit)
    loop.exec_()


def add(name, kind, rows):
    layer = QgsVectorLayer(kind, name, "memory")
    for wkt, *values in rows:
        feature = QgsFeature()
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes(values)
        layer.dataProvider().addFeature(feature)
    path = str(FOLDER / f"{name}.geojson")
    QgsVectorFileWriter.writeAsVectorFormat(layer, path, "UTF-8", layer.crs(), "GeoJSON")
    return project.addMapLayer(QgsVectorLayer(path, name))


def make_hamlet():
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    project.setMetadata(QgsProjectMetadata())
    places = add("places", "Point?crs=EPSG:32627&field=name:string&field=size:integer",
                 [(f"Point({499900 + 37 * i % 200} {5000000 + 61 * i % 260})", NAMES[i % 10], 12 + i % 3 * 2)
                  for i in range(30)])
    text = QgsTextFormat()
    text.setFont(QFont("Open Sans"))
    text.setSizeUnit(QgsUnitTypes.RenderPixels)
    text.buffer().setEnabled(True)
    settings = QgsPalLayerSettings()
    settings.fieldName = "name"
    settings.setFormat(text)
    settings.dataDefinedProperties().setProperty(QgsPalLayerSettings.Size, QgsProperty.fromField("size"))
    settings.dataDefinedProperties().setProperty(
        QgsPalLayerSettings.Color, QgsProperty.fromExpression("if(size > 12, '#8a1c1c', '#1c3f8a')"))
    places.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    places.setLabelsEnabled(True)
    add("lane", "LineString?crs=EPSG:32627", [("LineString(500000 5000000, 500000 5000150, 500100 5000250)",)])
    add("streets", "LineString?crs=EPSG:32627&field=name:string",
        [("LineString(499900 5000020, 499970 5000060, 500040 5000070, 500110 5000050)", "Mill Race"),
         ("LineString(499930 5000230, 500010 5000190, 500120 5000180)", "Drovers Way")])
    add("ponds", "Polygon?crs=EPSG:32627&field=name:string",
        [("Polygon((499900 5000090, 499990 5000095, 499980 5000160, 499910 5000150, 499900 5000090))", "Mere")])
    boats = add("boats", "Point?crs=EPSG:32627&field=name:string&field=time:datetime",
                [(f"Point({499900 + 40 * i} {5000100 + way * (15 * i - 40)})", name, f"2030-06-01T10:0{i}:00")
                 for name, way in (("Heron", 1), ("Otter", -1)) for i in range(6)])
    boats.temporalProperties().setMode(Qgis.VectorTemporalMode.FeatureDateTimeInstantFromField)
    boats.temporalProperties().setStartField("time")
    boats.temporalProperties().setIsActive(True)


def interface():
    def describe(parameter):
        facts = {"name": parameter.name(), "type": parameter.type(), "default": parameter.defaultValue(),
                 "optional": bool(parameter.flags() & parameter.FlagOptional)}
        if parameter.type() == "enum":
            facts["options"] = parameter.options()
        if parameter.type() == "number":
            facts["range"] = [parameter.minimum(), parameter.maximum()]
        return facts

    return {algorithm.id(): {"parameters": [describe(p) for p in algorithm.parameterDefinitions()],
                             "outputs": {output.name(): output.type() for output in algorithm.outputDefinitions()}}
            for algorithm in QgsApplication.processingRegistry().providerById("temporallabeling").algorithms()}


def store():
    QgsSettings().setValue("core/projects/anonymize_saved_projects", True)
    (FOLDER / "interface.json").write_text(json.dumps(interface(), indent=1, ensure_ascii=False) + "\n")
    make_hamlet()
    plans = {"drive": ("labelroute", {"LAYERS": ["places"], "ROUTE": "lane", "SCALE": 3000, "SOLVER": 1, **VIEW}),
             "regatta": ("labeltimeline", {"LAYERS": ["boats"], "TRACK_ID": "name", "SOLVER": 1, **VIEW}),
             "walk": ("labelroute", {"LAYERS": ["places", "streets", "ponds"], "ROUTE": "lane", "SCALE": 3000,
                                     "PLACES": 1, "RETURN_AFTER": 2, "SOLVER": 2, **VIEW})}
    totals = {}
    for name, (algorithm, inputs) in plans.items():
        for suffix in ("gpkg",) if name == "walk" else ("shp", "gpkg"):
            outputs = {output: str(FOLDER / f"{name}-{output.lower()}.{suffix}")
                       for output in ("ACTIVITIES", "CAMERA", "PRESENCES", "CONFLICTS")}
            totals[name] = processing.run("temporallabeling:" + algorithm, {**inputs, **outputs})["TOTAL_WEIGHT"]
        frames = processing.run("temporallabeling:exportanimation", {
            "ACTIVITIES": outputs["ACTIVITIES"], "CAMERA": outputs["CAMERA"], "FROM": 1, "TO": 1.01, "FADE": 0,
            "BACKGROUND": [QgsVectorLayer("Point?crs=EPSG:32627", "", "memory")], "FRAMES": "TEMPORARY_OUTPUT"})
        shutil.copy(Path(frames["FRAMES"]) / "frame_000000.png", FOLDER / f"{name}-at-1s.png")
    (FOLDER / "totals.json").write_text(json.dumps(totals) + "\n")

    temporary = processing.runAndLoadResults("temporallabeling:labelroute", {
        **plans["drive"][1], "ACTIVITIES": "TEMPORARY_OUTPUT", "CAMERA": "TEMPORARY_OUTPUT"})
    wait()
    assert project.write(str(FOLDER / "following-temporary.qgz"))
    project.removeMapLayers([temporary["ACTIVITIES"], temporary["CAMERA"]])
    for name in ("camera", "activities"):
        project.addMapLayer(QgsVectorLayer(str(FOLDER / f"drive-{name}.gpkg"), name))
    wait()
    assert project.write(str(FOLDER / "following.qgz"))
    project.clear()


def main():
    try:
        store()
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
        os._exit(1)
    os._exit(0)


QTimer.singleShot(0, main)
