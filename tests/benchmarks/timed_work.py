"""Does one kind of work with the plugin in a folder, and prints a line of its name and seconds for each piece.

Usage: timed_work.py PLUGINS_FOLDER DATA_FOLDER SCRATCH_FOLDER KIND
"""

import csv
import importlib
import math
import os
import random
import subprocess
import sys
import time

from osgeo import gdal
from qgis.core import (Qgis, QgsApplication, QgsFeature, QgsGeometry, QgsPalLayerSettings, QgsPointXY,
                       QgsProcessingContext, QgsProcessingFeedback, QgsProject, QgsRasterLayer,
                       QgsSvgMarkerSymbolLayer, QgsTextFormat, QgsUnitTypes,
                       QgsVectorLayer, QgsVectorLayerSimpleLabeling, QgsWkbTypes)
from qgis.PyQt.QtCore import QDateTime, QSizeF, Qt
from qgis.PyQt.QtGui import QFont

plugins, data, scratch, kind = sys.argv[1:]
BASIC = "pois|subset=basic=1"


def run(algorithm, **parameters):
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    context.setProject(QgsProject.instance())
    started = time.perf_counter()
    results, succeeded = QgsApplication.processingRegistry().algorithmById("temporallabeling:" + algorithm).run(
        parameters, context, feedback)
    if not succeeded:
        sys.exit(feedback.textLog())
    return dict(results, seconds=time.perf_counter() - started)


def files(*names):
    return {name: f"{scratch}/{name.lower()}.gpkg" for name in names}


def layer_of(town, table):
    return QgsProject.instance().addMapLayer(QgsVectorLayer(f"{data}/{town}.gpkg|layername={table}", table))


def helsinki(table):
    return layer_of("helsinki", table)


def label(layer, with_shield=False):
    text = QgsTextFormat()
    text.setFont(QFont("Open Sans"))
    text.setSize(13)
    text.setSizeUnit(QgsUnitTypes.RenderPixels)
    text.buffer().setEnabled(not with_shield)
    text.background().setEnabled(with_shield)
    text.background().setSize(QSizeF(0.5, 0))
    settings = QgsPalLayerSettings()
    settings.fieldName = "name"
    settings.setFormat(text)
    if layer.geometryType() == QgsWkbTypes.LineGeometry:
        settings.placement = QgsPalLayerSettings.Curved
        settings.lineSettings().setMergeLines(True)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
    return layer


def ships():
    layer = QgsVectorLayer("Point?crs=EPSG:3857&field=name:string&field=time:datetime", "ships", "memory")
    dice, fixes = random.Random(1), []
    for ship in range(500):
        x, y, heading = dice.uniform(-640, 640), dice.uniform(-360, 360), dice.uniform(0, 6)
        for minute in range(200):
            fixes.append(QgsFeature())
            fixes[-1].setGeometry(QgsGeometry.fromPointXY(QgsPointXY(x, y)))
            fixes[-1].setAttributes([f"Ship {ship}", QDateTime.fromSecsSinceEpoch(60 * minute, Qt.UTC)])
            heading += dice.uniform(-0.25, 0.25)
            x, y = x + 3 * math.sin(heading), y + 3 * math.cos(heading)
    layer.dataProvider().addFeatures(fixes)
    layer.temporalProperties().setMode(Qgis.VectorTemporalMode.FeatureDateTimeInstantFromField)
    layer.temporalProperties().setStartField("time")
    layer.temporalProperties().setIsActive(True)
    return label(QgsProject.instance().addMapLayer(layer))


def looks():
    def measure(name, seconds_of_film, background, **labels):
        built = run("buildinstance", **labels, **files("CAMERA", "PRESENCES", "CONFLICTS"))
        print(f"timed: building, {name}: {built['seconds']}")
        print(f"timed: of that BUILD_SECONDS, {name}: {built['BUILD_SECONDS']}")
        run("solve", SOLVER=3, **files("PRESENCES", "CONFLICTS", "ACTIVITIES"))
        film = run("exportanimation", FROM=30, TO=30 + seconds_of_film, BACKGROUND=background,
                   VIDEO=f"{scratch}/film.mp4", **files("ACTIVITIES", "CAMERA"))
        print(f"timed: export, {name}: {film['seconds']}")

    fleet = ships()
    run("labeltimeline", LAYERS=[fleet], TRACK_ID="name", SOLVER=3, EXTENT="-640,640,-360,360 [EPSG:3857]",
        **files("CAMERA"))
    measure("500 moving points", 3, [helsinki("places")], LAYERS=[fleet], TRACK_ID="name")
    run("buildcamera", ROUTE=helsinki("routes|subset=route_id=1"), SPEED_FIELD="maxspeed", **files("CAMERA"))
    points, roads = helsinki("pois"), helsinki("roads")
    for name, with_shield in (("shields", True), ("halos", False)):
        measure(name, 6, [points, roads], LAYERS=[label(points, with_shield)], WEIGHT="weight")


def exports():
    """The same slow moves over each kind of background that glides."""
    points, roads = label(helsinki("pois")), helsinki("roads")
    icons = helsinki("pois")
    with open(f"{scratch}/icon.svg", "w") as icon:
        icon.write('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">'
                   '<circle cx="8" cy="8" r="7" fill="teal"/>'
                   '<path d="M4 8H12M8 4V12" stroke="white" stroke-width="2"/></svg>')
    icons.renderer().symbol().changeSymbolLayer(0, QgsSvgMarkerSymbolLayer(f"{scratch}/icon.svg", 4))
    if not os.path.exists(f"{scratch}/town.tif"):
        area = {"outputBounds": (2775000, 8436000, 2778000, 8439000), "xRes": 0.7, "yRes": 0.7}
        lines = gdal.VectorTranslate("", f"{data}/helsinki.gpkg", format="Memory", layers=["roads"], dstSRS="EPSG:3857")
        gdal.Rasterize(f"{scratch}/town.tif", lines, burnValues=[90, 60, 30], initValues=[240, 235, 220],
                       outputType=gdal.GDT_Byte, **area)
        gdal.Translate(f"{scratch}/town.mbtiles", f"{scratch}/town.tif")
        gdal.Open(f"{scratch}/town.mbtiles", gdal.GA_Update).BuildOverviews("average", [2, 4])
        gdal.Warp(f"{scratch}/turned.tif", f"{scratch}/town.tif", dstSRS="EPSG:3067")
    add = QgsProject.instance().addMapLayer
    backgrounds = {"dots and roads": [points, roads], "SVG icons and roads": [icons, roads],
                   "a raster": [add(QgsRasterLayer(f"{scratch}/town.tif"))],
                   "a raster in another CRS": [add(QgsRasterLayer(f"{scratch}/turned.tif"))],
                   "raster tiles": [add(QgsRasterLayer(f"type=mbtiles&url=file://{scratch}/town.mbtiles", "", "wms"))]}
    for move, (metres, degrees, size) in {"pan": (20, 0, 1), "zoom": (0, 0, 0.8), "turn": (0, 8, 1)}.items():
        with open(f"{scratch}/move.csv", "w") as camera:
            print("time_s,x,y,rotation,pixel_size,width_px,height_px,crs", "0,2776600,8437600,0,1,1280,720,EPSG:3857",
                  f"4,{2776600 + metres},8437600,{degrees},{size},1280,720,EPSG:3857", sep="\n", file=camera)
        run("buildinstance", LAYERS=[points], CAMERA=f"{scratch}/move.csv", **files("PRESENCES", "CONFLICTS"))
        run("solve", SOLVER=3, **files("PRESENCES", "CONFLICTS", "ACTIVITIES"))
        for name, layers in backgrounds.items():
            film = run("exportanimation", CAMERA=f"{scratch}/move.csv", BACKGROUND=layers, VIDEO=f"{scratch}/film.mp4",
                       **files("ACTIVITIES"))
            print(f"timed: {move}, {name}: {film['seconds']}")


def reading():
    """Nearly a million fixes, as the limit is."""
    fixes = [(11 + i * 1e-6, 48 + math.sin(i / 5e4) / 100, time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(1.7e9 + i)))
             for i in range(999_000)]
    texts = {"csv": ("lon,lat,time\n", "{:.6f},{:.6f},{}\n", ""),
             "gpx": ('<gpx version="1.1" creator="us"><trk><trkseg>',
                     '<trkpt lon="{:.6f}" lat="{:.6f}"><time>{}</time></trkpt>\n', "</trkseg></trk></gpx>")}
    for suffix, (start, row, end) in texts.items():
        with open(f"{scratch}/fixes.{suffix}", "w") as file:
            file.write(start + "".join(row.format(*fix) for fix in fixes) + end)
        built = run("buildcamera", ROUTE=f"{scratch}/fixes.{suffix}", RECORDED_TIMES=True, DURATION=60,
                    CAMERA="memory:")
        print(f"timed: a camera from a million fixes as {suffix}: {built['seconds']}")


def solving():
    for name in ("helsinki-all-01", "helsinki-all-12", "monaco-all-01", "monaco-all-12"):
        tables = {table.upper(): f"{data}/instances/{name}/{table}.csv" for table in ("presences", "conflicts")}
        for title, solver, model in (("Annealing AM1", 2, 0), ("Exact AM1", 1, 0), ("Annealing AM3", 2, 2)):
            solved = run("solve", SOLVER=solver, MODEL=model, TIME_LIMIT=60, ACTIVITIES="memory:", **tables)
            print(f"timed: {title}, {name}, seconds: {solved['SOLVE_SECONDS']}")
            print(f"timed: {title}, {name}, total: {solved['TOTAL_WEIGHT']}")


def proofs():
    seconds = 0
    with open(f"{data}/instances/reference.csv") as reference:
        rows = list(csv.reader(reference))[1:]
    for name, model, k, best, bound, *_ in rows:
        if bound and float(best) == float(bound) and not name.startswith(("helsinki-all", "monaco-all")):
            tables = {table.upper(): f"{data}/instances/{name}/{table}.csv" for table in ("presences", "conflicts")}
            solved = run("solve", SOLVER=1, MODEL=int(model[2]) - 1, MAX_ACTIVE=int(k), TIME_LIMIT=60,
                         ACTIVITIES="memory:", **tables)
            assert solved["OPTIMAL"], (name, model, k)
            seconds += solved["SOLVE_SECONDS"]
    print(f"timed: Exact on the ordinary rows, seconds: {seconds}")


def tables_of(film):
    return {table.upper(): f"{scratch}/{film}-{table}.gpkg" for table in ("presences", "conflicts")}


def store_drive(film, town, route, tables, **options):
    run("labelroute", LAYERS=[label(layer_of(town, table)) for table in tables], SPEED_FIELD="maxspeed",
        ROUTE=layer_of(town, f"routes|subset=route_id={route}"), WEIGHT="coalesce(attribute('weight'), 1)",
        PLACES=1, SOLVER=3, ACTIVITIES="memory:", CAMERA="memory:", **options, **tables_of(film))


def instances():
    """Stores those that `films` solves."""
    store_drive("helsinki-basic", "helsinki", 1, [BASIC])
    store_drive("monaco-basic", "monaco", 9, [BASIC])
    store_drive("monaco-streets", "monaco", 9, [BASIC, "roads"], DURATION=30)
    store_drive("helsinki-all", "helsinki", 12, ["pois"])
    store_drive("monaco-all", "monaco", 1, ["pois"])

    points = label(helsinki(BASIC))
    with open(f"{scratch}/dive.csv", "w") as camera:
        print("time_s,x,y,rotation,pixel_size,width_px,height_px,crs", file=camera)
        for step in range(201):
            print(step / 10, 2776600, 8437600, 0, 12 * 0.5 ** (step / 40), 1280, 720, "EPSG:3857", sep=",", file=camera)
    run("buildinstance", LAYERS=[points, label(helsinki("roads"))], CAMERA=f"{scratch}/dive.csv", PLACES=1,
        **tables_of("dive"))

    example = os.path.join(os.path.dirname(__file__), "../../resources/example/make_project.py")
    subprocess.run([sys.executable, "-B", example, scratch], check=True)
    QgsProject.instance().read(f"{scratch}/alder-quay.qgz")
    run("labelroute", LAYERS=["places", "districts", "roads", "areas"], WEIGHT="weight", ROUTE="route",
        SPEED_FIELD="maxspeed", DURATION=40, MARKER_SIZE=24, PLACES=1, SOLVER=3, ACTIVITIES="memory:", CAMERA="memory:",
        **tables_of("example"))


def films():
    cases = [(film, film, {}) for film in ("helsinki-basic", "monaco-basic", "monaco-streets", "example", "dive",
                                           "helsinki-all", "monaco-all")]
    cases += [(f"{film} in 2.5 s", film, {"TIME_LIMIT": 2.5}) for film in ("helsinki-all", "monaco-all")]
    cases += [(f"{film} in 4 s", film, {"TIME_LIMIT": 4}) for film in ("helsinki-basic", "monaco-basic")]
    cases += [(f"monaco-basic in AM{model + 1}", "monaco-basic", {"MODEL": model}) for model in (0, 1)]
    for title, film, options in cases:
        solved = run("solve", RETURN_AFTER=2, ACTIVITIES="memory:", **options, **tables_of(film))
        print(f"timed: {title}, seconds: {solved['SOLVE_SECONDS']}")
        print(f"timed: {title}, total: {solved['TOTAL_WEIGHT']}")
        print(f"timed: {title}, gap in %: {100 * solved['GAP']}")


# Each of these has a town, a route, the labeled tables and further options.
ORDINARY_DRIVES = {"Helsinki 9": ("helsinki", 9, [BASIC], {}),
                   "Helsinki 1": ("helsinki", 1, [BASIC], {}),
                   "Monaco 9": ("monaco", 9, [BASIC], {}),
                   "Helsinki 3 with streets": ("helsinki", 3, [BASIC, "roads"], {"DURATION": 60}),
                   "Monaco 4 with streets": ("monaco", 4, [BASIC, "roads"], {"DURATION": 30}),
                   "Monaco 7 with streets": ("monaco", 7, [BASIC, "roads"], {}),
                   "Liechtenstein 4 with streets": ("liechtenstein", 4, [BASIC, "roads"], {})}
CROWDED_DRIVES = {"Helsinki 7 with all points": ("helsinki", 7, ["pois"], {}),
                  "Helsinki 12 with all points": ("helsinki", 12, ["pois"], {}),
                  "Monaco 1 with all points": ("monaco", 1, ["pois"], {})}
DRIVES_UNDER_LIMIT = ("Helsinki 9", "Monaco 9", "Monaco 4 with streets", "Helsinki 7 with all points")


def drives():
    """Stores those that `waiting` solves."""
    for film, (town, route, tables, options) in {**ORDINARY_DRIVES, **CROWDED_DRIVES}.items():
        store_drive(film, town, route, tables, **options)


def waiting():
    """A release that has no presets solves with the same rules and its usual time limit."""
    solver = QgsApplication.processingRegistry().algorithmById("temporallabeling:solve")
    has_presets = solver.parameterDefinition("PRESET") is not None

    def solve(title, film, time_limit=10, **options):
        options.update({"PRESET": 0, "TIME_LIMIT": time_limit} if has_presets else {"PACE": 3})
        solved = run("solve", ACTIVITIES="memory:", **options, **tables_of(film))
        print(f"timed: {title}, seconds: {solved['SOLVE_SECONDS']}")
        print(f"timed: {title}, total: {solved['TOTAL_WEIGHT']}")
        print(f"timed: {title}, gap in %: {100 * solved['GAP']}")

    for film in [*ORDINARY_DRIVES, *CROWDED_DRIVES]:
        solve(film, film)
    for film in CROWDED_DRIVES:
        solve(f"{film} in 2.5 s", film, time_limit=2.5)
    for film in DRIVES_UNDER_LIMIT:
        solve(f"{film} and 15 labels at once", film, MAX_ACTIVE=15)


application = QgsApplication([], False)
application.initQgis()
sys.path.insert(0, plugins)
importlib.import_module("temporal_labeling").classFactory(None).initProcessing()
globals()[kind]()
sys.stdout.flush()
os._exit(0)
