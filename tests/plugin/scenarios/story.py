"""The manual's story through the years, made in the window as a new user would."""

import os
import subprocess
from pathlib import Path

from qgis.PyQt.QtWidgets import QLabel

from scenarios.directing import go_to, look_at, press, show_stops
from scenarios.planning import run_dialog, with_dialog
from scenarios.session import (canvas, controller, drawn_labels, follow_box, iface, project, screenshot, settle, wait,
                               wait_until, window)

SCRATCH = Path(os.environ["TL_SCRATCH"])
NAME, FLIGHT, HOLD, TIME, END_TIME = range(5)


def open_census():
    folder = Path(os.environ["TL_PROJECT"]).parent
    script = Path(__file__).parents[3] / "resources/example/make_census.py"
    subprocess.run([os.environ["TL_PYTHON"], "-B", script, folder], check=True)
    iface.addProject(str(folder / "alder-census.qgz"))


def year_on_canvas():
    return canvas.temporalRange().begin().date().year()


def wait_for_count(district, year):
    """Waits until the district's only label has the number that the census has for that year."""
    rows = project.mapLayersByName("census")[0].getFeatures()
    count = next(row["residents"] for row in rows if (row["district"], row["year"]) == (district, year))
    wait_until(lambda: [label.labelText for label in drawn_labels() if district in label.labelText]
               == [f"{district}\n{count:,}"])


def through_the_years():
    open_census()
    table = show_stops()
    fault = window.findChild(QLabel, "temporalLabelingStopsFault")
    stops = (("The town", (0, 30, 9000), "1850"), ("Weavers' End", (-600, 250, 5000), "1880"),
             ("Millside", (480, -380, 4500), "1820"), ("The town", (0, 30, 9000), "1940"))
    for row, (name, view, year) in enumerate(stops):
        look_at(*view)
        press("Add this view")
        for column, text in ((NAME, name), (FLIGHT, "3"), (TIME, year)):
            table.item(row, column).setText(text)
    assert fault.isVisible() and "“Millside” has the time “1820”" in fault.text(), fault.text()
    settle()
    screenshot("story-backwards", table.parentWidget())
    table.item(2, TIME).setText("1920")
    table.item(3, END_TIME).setText("1950")
    assert not fault.isVisible(), fault.text()
    settle()
    screenshot("story-panel")

    saved = str(SCRATCH / "story.qgz")
    assert project.write(saved)
    iface.newProject()
    wait(0.2)
    iface.addProject(saved)
    settle()
    times = [[table.item(row, column).text() for column in (TIME, END_TIME)] for row in range(table.rowCount())]
    assert times == [["1850", ""], ["1880", ""], ["1920", ""], ["1940", "1950"]], times

    press("Preview")
    wait_until(lambda: year_on_canvas() >= 1880)
    press("Preview")
    assert not canvas.mapSettings().isTemporal()

    def plan(dialog):
        screenshot("story-dialog", dialog)
        return run_dialog(dialog, TIME_FIELD="year", TIME_LIMIT=2)

    with_dialog("Label this tour", plan)
    wait_until(lambda: follow_box().isChecked())
    assert controller.totalFrameCount() == 17 * 25, controller.totalFrameCount()
    iface.messageBar().clearWidgets()
    for seconds, district, year in ((0, "Old Town", 1850), (5, "Weavers' End", 1880), (7, "Weavers' End", 1880),
                                    (11, "Millside", 1920), (16.08, "Eastbank", 1945)):
        go_to(seconds)
        assert year_on_canvas() == year, (seconds, year_on_canvas())
        assert canvas.temporalRange().end().date().year() == year, seconds
        wait_for_count(district, year)
        screenshot(f"story-{year}")

    table.item(0, TIME).setText("44 BC")
    table.item(2, TIME).setText("1925")
    assert with_dialog("Plan Again", run_dialog)["TIME_FIELD"] == "year"
    go_to(2)
    assert year_on_canvas() == -44, year_on_canvas()
    go_to(11)
    assert year_on_canvas() == 1925, year_on_canvas()
    wait_for_count("Millside", 1925)

    video = SCRATCH / "story.mp4"
    with_dialog("Export", lambda dialog: run_dialog(dialog, FROM=11, TO=11.2, VIDEO=str(video)))
    assert video.exists()
