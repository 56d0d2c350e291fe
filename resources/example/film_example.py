"""Makes the example town in a folder, and labels and films it with the installed plugin.

Usage: film_example.py FOLDER, with the Python that has PyQGIS.
"""

import os
import subprocess
import sys
from pathlib import Path

from enable_plugin import enable_plugin, qgis_process

TRIP = ("LAYERS=places LAYERS=districts LAYERS=roads LAYERS=areas WEIGHT=weight ROUTE=route SPEED_FIELD=maxspeed "
        "DURATION=40 OPENING=5 CLOSING=4 LOOK_AHEAD=0.15 STEADY=1 MARKER_SIZE=24 PRESET=1")


def make(script: str, folder: Path) -> None:
    subprocess.run([sys.executable, "-B", str(Path(__file__).with_name(script)), str(folder)], check=True,
                   env=dict(os.environ, QT_QPA_PLATFORM="offscreen"))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1]).resolve()
    project, video = folder / "alder-quay.qgz", folder / "alder-quay.mp4"
    enable_plugin()
    for name in ("town", "labels", "camera"):
        (folder / f"{name}.gpkg").unlink(missing_ok=True)
    make("make_project.py", folder)
    make("make_tiles.py", folder)
    make("make_census.py", folder)
    qgis_process("run", "temporallabeling:labelroute", f"--project_path={project}", "--", *TRIP.split(),
                 f"ACTIVITIES={folder / 'labels.gpkg'}", f"CAMERA={folder / 'camera.gpkg'}")
    make("make_project.py", folder)
    qgis_process("run", "temporallabeling:exportanimation", f"--project_path={project}", "--", "ACTIVITIES=Labels",
                 "CAMERA=Camera", "MARKER=true", "TRAIL=true", f"VIDEO={video}")
    print(f"\nOpen in QGIS and press play: {project}\nWatch the video: {video}")


if __name__ == "__main__":
    main()
