"""A news desk's locator: a continent, a town, and a marked and captioned square, at 1080p both wide and vertical."""

import os
import subprocess
from pathlib import Path

from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsFillSymbol,
                       QgsPalLayerSettings, QgsPointXY, QgsSingleSymbolRenderer, QgsVectorLayer,
                       QgsVectorLayerSimpleLabeling)
from qgis.PyQt.QtGui import QColor, QImage
from qgis.PyQt.QtWidgets import QDockWidget, QMenu, QTableWidget

from scenarios.basemap import town_tiles
from scenarios.composing import CAPTION, widget_for
from scenarios.editing import part
from scenarios.hand import Hand
from scenarios.session import controller, iface, project, screenshot, settle, window

SCRATCH = Path(os.environ["TL_SCRATCH"])
MOST_ACTIONS = 20


def open_project(basemap):
    """The project has labeled countries under a basemap, and nothing else."""
    path = Path(QgsApplication.pkgDataPath()) / "resources/data/world_map.gpkg"
    countries = QgsVectorLayer(f"{path}|layername=countries", "countries")
    countries.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(
        {"color": "#f8f4f0", "outline_color": "#b0a8b8"})))
    names = QgsPalLayerSettings()
    names.fieldName, names.scaleVisibility, names.maximumScale = "NAME", True, 500_000
    countries.setLabeling(QgsVectorLayerSimpleLabeling(names))
    countries.setLabelsEnabled(True)
    basemap.setScaleBasedVisibility(True)
    basemap.setMinimumScale(300_000)
    project.addMapLayer(countries)
    project.addMapLayer(basemap)
    settle()
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    project.setBackgroundColor(QColor("#bfd9f2"))
    assert project.write(str(SCRATCH / "locator.qgz"))
    iface.messageBar().clearWidgets()


def on_map(crs, x, y):
    return QgsCoordinateTransform(QgsCoordinateReferenceSystem(crs), project.crs(), project).transform(QgsPointXY(x, y))


def make_locator(views, caption):
    """Returns the actions that it took. Each view is a centre and a scale."""
    hand = Hand()
    panel = window.findChild(QDockWidget, "temporalLabelingPanel")
    hand.click(iface.pluginToolBar(), "Panel")
    for centre, scale in views:
        hand.set_view(centre, scale)
        hand.click(panel, "Add this view")
    hand.type_into(part(QTableWidget, "Stops"), len(views) - 1, CAPTION, caption)
    screenshot("locator-composed")

    def plan(dialog):
        hand.choose(widget_for(dialog, "PRESET"), "Broadcast")
        hand.click(dialog, "Run")

    def export(name):
        controller.setCurrentFrameNumber(controller.totalFrameCount() - 25)
        settle()
        screenshot(name)
        hand.in_dialog(lambda: hand.click(panel, "Export"), lambda dialog: hand.click(dialog, "Run"))

    hand.in_dialog(lambda: hand.click(panel, "Label this tour"), plan)
    export("locator-wide")
    hand.in_dialog(lambda: hand.choose_from_menu(panel, part(QMenu, "Versions"), "Vertical, 9:16"), lambda _: None)
    export("locator-vertical")
    return hand.actions


def size_of(video):
    return subprocess.check_output(["ffprobe", "-v", "error", "-show_entries", "stream=width,height", "-of", "csv=p=0",
                                    video], text=True).strip()


def middle_of_last_frame(video):
    png = subprocess.check_output(["ffmpeg", "-v", "error", "-i", video, "-vf", "crop=2:2,reverse", "-frames:v", "1",
                                   "-f", "image2pipe", "-c:v", "png", "-"])
    return QImage.fromData(png).pixelColor(0, 0)


def check_locator(views, caption):
    actions = make_locator(views, caption)
    print(f"figure: {len(actions)} actions: {'; '.join(actions)}")
    assert len(actions) <= MOST_ACTIONS, actions
    assert size_of(SCRATCH / "locator.mp4") == "1920,1080"
    assert size_of(SCRATCH / "locator-9x16.mp4") == "1080,1920"
    for video in ("locator.mp4", "locator-9x16.mp4"):
        # The maps are pale, and the marker is not.
        assert middle_of_last_frame(SCRATCH / video).saturation() > 150, video
    films = [layer for layer in project.mapLayers().values()
             if isinstance(layer, QgsVectorLayer) and layer.fields().lookupField("start_why") >= 0]
    assert len(films) == 2 and len(project.mapLayers()) == 6, project.mapLayers()
    for labels in films:
        assert any(" ".join(row["text"].split()) == caption for row in labels.getFeatures()), labels.name()


def in_twenty_actions():
    """The made-up town lies in the Atlantic, west of Europe."""
    open_project(town_tiles(Path(os.environ["TL_PROJECT"]).parent))
    # Few frames keep the test short, and take no action more or less.
    project.writeEntry("temporal_labeling_export", "settings", '{"FPS": 2}')
    check_locator([(on_map("EPSG:4326", -5, 48), 40_000_000), (on_map("EPSG:32627", 500_000, 5_000_000), 20_000),
                   (on_map("EPSG:32627", 499_700, 5_000_150), 4000)], "Linden Green, where the market opens")
