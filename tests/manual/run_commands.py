"""Runs each shell block of the README and the manual, and checks that each video is whole and as long as planned."""

import math
import os
import re
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from osgeo import gdal

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = Path(os.environ.get("BUILD_DIR", ROOT / "build")).resolve() / "example"
FPS = 25


def shell_blocks(page):
    return re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL)


def run(script, folder):
    print(script, flush=True)
    done = subprocess.run(["bash", "-euc", script], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True)
    # QGIS runs its own start-up code as "<string>".
    if done.returncode != 0 or re.search(r"^(?!<string>).*DeprecationWarning", done.stdout, re.MULTILINE):
        sys.exit(f"{done.stdout[-4000:]}\nStatus {done.returncode}")


def check_video(video, camera, seconds):
    """A model keeps its camera to itself, and a cut is not as long as its camera."""
    planned = seconds
    if camera:
        with closing(sqlite3.connect(camera)) as database:
            planned, = database.execute(f'SELECT max(time_s) - min(time_s) FROM "{camera.stem}"').fetchone()
    decoded = subprocess.run(["ffprobe", "-v", "error", "-count_frames", "-show_entries",
                              "stream=nb_read_frames,duration", "-of", "csv=p=0", video],
                             capture_output=True, text=True, check=True)
    duration, frames = map(float, decoded.stdout.split(","))
    print(f"{video.name}: {frames:.0f} frames, {duration} s")
    if decoded.stderr or abs(planned - seconds) > 0.01 or frames != math.ceil(planned * FPS - 1e-6) or \
            abs(duration - planned) > 1 / FPS:
        sys.exit(f"{video} should last {seconds} s, and its camera has {planned} s. {decoded.stderr}")


def duration_in(script):
    if cut := re.search(r"FROM=(\d+) TO=(\d+) HANDLES=(\d+)", script):
        return int(cut[2]) - int(cut[1]) + 2 * int(cut[3])
    fixed = 6 if "vertical_reel" in script else 0
    return fixed + sum(map(float, re.findall(r"\b(?:DURATION|OPENING|CLOSING)=([\d.]+)", script)))


def bring_own_data(folder):
    """The files that the README's command names, and the paths that the manual's do."""
    town = str(EXAMPLE / "town.gpkg")
    gdal.UseExceptions()
    gdal.VectorTranslate(str(folder / "places.gpkg"), town, layers=["places"])
    gdal.VectorTranslate(str(folder / "trip.gpx"), town, format="GPX", dstSRS="EPSG:4326",
                         geometryType="MULTILINESTRING", SQLStatement="SELECT geom FROM route")
    (folder / "scripts").symlink_to(ROOT / "scripts")
    (folder / "resources").symlink_to(ROOT / "resources")
    (folder / "build").symlink_to(EXAMPLE.parent)


def main():
    setup, *others = [block for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
                      for block in shell_blocks(page)]
    for video in EXAMPLE.glob("*.mp4"):
        video.unlink()
    with tempfile.TemporaryDirectory() as home:
        for name in ("XDG_DATA_HOME", "QGIS_CUSTOM_CONFIG_PATH"):
            os.environ.pop(name, None)
        os.environ.update(HOME=home, PYTHONWARNINGS="always::DeprecationWarning:__main__")
        # The block's other command runs the tests.
        run(setup.splitlines()[0], ROOT)
        check_video(EXAMPLE / "alder-quay.mp4", EXAMPLE / "camera.gpkg",
                    duration_in((ROOT / "resources/example/film_example.py").read_text()))
        bring_own_data(Path(home))
        for script in others:
            run(script, home)
            for video in re.findall(r"VIDEO=\$town/(\S+)", script):
                camera = "FROM=" not in script and re.search(r"CAMERA=\$town/(\S+)", script)
                check_video(EXAMPLE / video, camera and EXAMPLE / camera[1], duration_in(script))


if __name__ == "__main__":
    main()
