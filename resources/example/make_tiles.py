"""Writes the example town as a vector-tile basemap: town-tiles.mbtiles, with its style beside it, and a GPX ride.
The folder `site` gets the same map as a web server would publish it.

Usage: make_tiles.py FOLDER
"""

import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsApplication

from make_project import store, store_town
from make_site import write_site

CREDIT = "Made-up data &copy; the Temporal Labeling project"
LAND = [(-1700.0, -1300.0), (1700.0, -1300.0), (1700.0, 1300.0), (-1700.0, 1300.0), (-1700.0, -1300.0)]


def write_tiles(town: Path, path: Path) -> None:
    path.unlink(missing_ok=True)
    gdal.UseExceptions()
    gdal.VectorTranslate(str(path), str(town), format="MBTiles",
                         layers=["land", "areas", "roads", "places", "districts"],
                         datasetCreationOptions=["NAME=Alder Quay", "MINZOOM=11", "MAXZOOM=16"])
    with closing(sqlite3.connect(path)) as tiles, tiles:
        tiles.execute("INSERT INTO metadata VALUES ('attribution', ?)", [CREDIT])


def main() -> None:
    folder = Path(sys.argv[1]).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    application = QgsApplication([], False)
    application.initQgis()
    town = folder / "town.gpkg"
    if not town.exists():
        store_town(town)
    store(town, "land", "Polygon", "kind:string", [(LAND, ["land"])])
    write_tiles(town, folder / "town-tiles.mbtiles")
    (folder / "ride.gpx").unlink(missing_ok=True)
    gdal.VectorTranslate(str(folder / "ride.gpx"), str(town), format="GPX", dstSRS="EPSG:4326",
                         geometryType="MULTILINESTRING", SQLStatement="SELECT geom FROM route")
    shutil.copyfile(Path(__file__).with_name("town-tiles.json"), folder / "town-tiles.json")
    write_site(folder / "town-tiles.mbtiles", folder / "site")
    application.exitQgis()


if __name__ == "__main__":
    main()
