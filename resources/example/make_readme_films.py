"""Makes the README's animations of the example town: QGIS's own labeling beside ours, and a tilted drive.

Usage: make_readme_films.py PLUGINS_FOLDER PROJECT IMAGES_FOLDER
"""

import importlib
import subprocess
import sys
import tempfile
from pathlib import Path

from qgis.core import (QgsApplication, QgsFeatureRequest, QgsProcessingContext, QgsProcessingFeedback, QgsProject,
                       QgsVectorLayer)

CAPTION = "drawtext=text='{}':font='Open Sans':fontsize=18:fontcolor=white:box=1:boxcolor=0x26323e:boxborderw=8:x=8:y=8"


def run(algorithm: str, context: QgsProcessingContext, **parameters: object) -> dict[str, str]:
    feedback = QgsProcessingFeedback()
    results, succeeded = QgsApplication.processingRegistry().algorithmById(f"temporallabeling:{algorithm}").run(
        parameters, context, feedback)
    if not succeeded:
        sys.exit(feedback.textLog())
    return dict(results)


def write_gif(frames: list[Path], graph: str, gif: Path) -> None:
    """Joins folders of frames by an ffmpeg filter graph."""
    inputs = [word for folder in frames for word in ("-r", "12.5", "-i", f"{folder}/frame_%06d.png")]
    graph += ",split[c][d];[c]palettegen=max_colors=48[p];[d][p]paletteuse=dither=none"
    subprocess.run(["ffmpeg", "-v", "error", "-y", *inputs, "-lavfi", graph, str(gif)], check=True)


def film_comparison(context: QgsProcessingContext, folder: Path, gif: Path) -> None:
    planned = run("labelroute", context, LAYERS=["places", "districts", "roads", "areas"], WEIGHT="weight",
                  ROUTE="route", SCALE=4600, DURATION=50, VIEW_WIDTH=440, VIEW_HEIGHT=360, PADDING=0, MARKER_SIZE=24,
                  PRESET=1)
    common = {"CAMERA": planned["CAMERA"], "FPS": 12.5, "FROM": 17, "TO": 21.5, "MARKER": True}
    run("exportanimation", context, ACTIVITIES=planned["ACTIVITIES"], FRAMES=str(folder / "ours"), **common)
    # With no activities, no layer counts as labeled, and QGIS places its own labels.
    nothing: QgsVectorLayer = context.getMapLayer(planned["ACTIVITIES"]).materialize(QgsFeatureRequest().setLimit(0))
    run("exportanimation", context, ACTIVITIES=nothing, FRAMES=str(folder / "qgis"), **common)
    graph = (f"[0]{CAPTION.format('QGIS, frame by frame')},pad=iw+8:color=white[a];"
             f"[1]{CAPTION.format('Temporal Labeling')}[b];[a][b]hstack")
    write_gif([folder / "qgis", folder / "ours"], graph, gif)


def film_tilted_drive(context: QgsProcessingContext, folder: Path, gif: Path) -> None:
    planned = run("labelroute", context, LAYERS=["places", "districts", "roads", "areas"], WEIGHT="weight",
                  ROUTE="route", SCALE=3200, DURATION=60, VIEW_WIDTH=640, VIEW_HEIGHT=360, MARKER_SIZE=24,
                  PRESET=1, TILT=55, LOOK_AHEAD=0.2, STEADY=1, SYMBOLS=1)
    run("exportanimation", context, ACTIVITIES=planned["ACTIVITIES"], CAMERA=planned["CAMERA"], FPS=12.5, FROM=20,
        TO=24, MARKER=True, FRAMES=str(folder / "tilted"))
    write_gif([folder / "tilted"], "[0]null", gif)


def main() -> None:
    plugins, project, images = sys.argv[1:]
    application = QgsApplication([], False)
    application.initQgis()
    sys.path.insert(0, plugins)
    importlib.import_module("temporal_labeling").classFactory(None).initProcessing()
    QgsProject.instance().read(project)
    for decoration in ("TitleLabel", "ScaleBar", "CopyrightLabel"):
        QgsProject.instance().writeEntryBool(decoration, "/Enabled", False)
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    with tempfile.TemporaryDirectory() as folder:
        film_comparison(context, Path(folder), Path(images, "comparison.gif"))
        film_tilted_drive(context, Path(folder), Path(images, "tilted.gif"))
    QgsProject.instance().clear()


if __name__ == "__main__":
    main()
