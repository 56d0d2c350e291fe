"""Publishes the town's tiles as a web site does: a MapLibre style, a TileJSON, sprites, and a file for each tile."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPolygonF

from make_project import COLORS

ICON_PIXELS = 16
# Each icon is a disc in the colour of its kind with one of these white shapes: a bowl, a bag and a peak.
SHAPES: dict[str, list[tuple[float, float]]] = {
    "food": [(3.5, 6), (12.5, 6), (10.5, 11.5), (5.5, 11.5)],
    "shop": [(4.5, 6), (6.5, 6), (6.5, 4), (9.5, 4), (9.5, 6), (11.5, 6), (11.5, 12), (4.5, 12)],
    "sight": [(8, 3.5), (12, 11), (4, 11)]}


def write_json(path: Path, content: object) -> None:
    path.write_text(json.dumps(content, indent=1), encoding="utf-8")


def write_sprites(stem: Path, ratio: int) -> None:
    side = ICON_PIXELS * ratio
    sheet = QImage(side * len(SHAPES), side, QImage.Format.Format_ARGB32)
    sheet.fill(0)
    painter = QPainter(sheet)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QColor(0, 0, 0, 0))
    painter.scale(ratio, ratio)
    for kind, shape in SHAPES.items():
        painter.setBrush(QColor(COLORS[kind]))
        painter.drawEllipse(QRectF(0, 0, ICON_PIXELS, ICON_PIXELS))
        painter.setBrush(QColor("white"))
        painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in shape]))
        painter.translate(ICON_PIXELS, 0)
    painter.end()
    sheet.save(f"{stem}.png")
    write_json(Path(f"{stem}.json"), {kind: {"x": side * place, "y": 0, "width": side, "height": side,
                                             "pixelRatio": ratio} for place, kind in enumerate(SHAPES)})


def unpack_tiles(archive: Path, folder: Path) -> None:
    with closing(sqlite3.connect(archive)) as tiles:
        for level, column, row, data in tiles.execute("SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles"):
            # MBTiles counts its rows from the south.
            path = folder / f"tiles/{level}/{column}/{2 ** level - 1 - row}.pbf"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(gzip.decompress(data))
        facts = dict(tiles.execute("SELECT name, value FROM metadata"))
    write_json(folder / "tiles.json", {"tilejson": "3.0.0", "name": facts["name"], "tiles": ["tiles/{z}/{x}/{y}.pbf"],
                                       "minzoom": int(facts["minzoom"]), "maxzoom": int(facts["maxzoom"]),
                                       "attribution": facts["attribution"],
                                       "vector_layers": json.loads(facts["json"])["vector_layers"]})


def write_site(archive: Path, folder: Path) -> None:
    unpack_tiles(archive, folder)
    write_sprites(folder / "sprite", 1)
    write_sprites(folder / "sprite@2x", 2)
    style = json.loads(archive.with_suffix(".json").read_text(encoding="utf-8"))
    style["sources"]["town"]["url"] = "tiles.json"
    style["sprite"] = "sprite"
    layers = {layer["id"]: layer for layer in style["layers"]}
    layers["places"]["layout"].update({"icon-image": ["get", "kind"], "text-offset": [0, 0.7]})
    del layers["dots"]
    sea = {"id": "sea", "type": "background", "paint": {"background-color": layers["water"]["paint"]["fill-color"]}}
    style["layers"] = [sea, *layers.values()]
    write_json(folder / "style.json", style)
