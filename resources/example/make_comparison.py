"""Makes the README's animation: QGIS's own labeling beside ours, on the same frames of the example town.

Usage: make_comparison.py PLUGINS_FOLDER PROJECT GIF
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


def film(folder: Path) -> None:
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    planned = run("labelroute", context, LAYERS=["places", "districts", "roads", "areas"], WEIGHT="weight",
                  ROUTE="route", SCALE=4600, DURATION=50, VIEW_WIDTH=440, VIEW_HEIGHT=360, PADDING=0, MARKER_SIZE=24,
                  PRESET=1)
    common = {"CAMERA": planned["CAMERA"], "FPS": 12.5, "FROM": 17, "TO": 21.5, "MARKER": True}
    run("exportanimation", context, ACTIVITIES=planned["ACTIVITIES"], FRAMES=str(folder / "ours"), **common)
    # With no activities, no layer counts as labeled, and QGIS places its own labels.
    nothing: QgsVectorLayer = context.getMapLayer(planned["ACTIVITIES"]).materialize(QgsFeatureRequest().setLimit(0))
    run("exportanimation", context, ACTIVITIES=nothing, FRAMES=str(folder / "qgis"), **common)


def main() -> None:
    plugins, project, gif = sys.argv[1:]
    application = QgsApplication([], False)
    application.initQgis()
    sys.path.insert(0, plugins)
    importlib.import_module("temporal_labeling").classFactory(None).initProcessing()
    QgsProject.instance().read(project)
    for decoration in ("TitleLabel", "ScaleBar", "CopyrightLabel"):
        QgsProject.instance().writeEntryBool(decoration, "/Enabled", False)
    with tempfile.TemporaryDirectory() as folder:
        film(Path(folder))
        inputs = [word for side in ("qgis", "ours") for word in ("-r", "12.5", "-i", f"{folder}/{side}/frame_%06d.png")]
        graph = (f"[0]{CAPTION.format('QGIS, frame by frame')},pad=iw+8:color=white[a];"
                 f"[1]{CAPTION.format('Temporal Labeling')}[b];[a][b]hstack,split[c][d];"
                 "[c]palettegen=max_colors=48[p];[d][p]paletteuse=dither=none")
        subprocess.run(["ffmpeg", "-v", "error", "-y", *inputs, "-lavfi", graph, gif], check=True)
    QgsProject.instance().clear()


if __name__ == "__main__":
    main()
