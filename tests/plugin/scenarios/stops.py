"""A stop's marker and card, from the panel's Caption cell to the canvas."""

import os

from qgis.core import QgsFillSymbol, QgsVectorLayer
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QTableWidget

from scenarios.composing import hide_always, plan_version, texts_of
from scenarios.directing import go_to, look_at, press, show_stops
from scenarios.planning import run_dialog, with_dialog
from scenarios.session import canvas, drawn_labels, follow_box, iface, layer_with, screenshot, wait_until

RED_OF_STOP, PLATE_OF_CARD, OWN_PLATE = "#d7263d", "#17212f", "#7a0099"


def column_titled(table: QTableWidget, title: str) -> int:
    return next(column for column in range(table.columnCount())
                if table.horizontalHeaderItem(column).text().startswith(title))


def canvas_shows(color: str) -> bool:
    image = canvas.grab().toImage()
    return any(image.pixelColor(x, y) == QColor(color)
               for x in range(0, image.width(), 4) for y in range(0, image.height(), 4))


def wait_for_caption(caption: str) -> None:
    wait_until(lambda: caption in [" ".join(label.labelText.split()) for label in drawn_labels()])


def plate_of_cards(labels: QgsVectorLayer) -> QgsFillSymbol:
    rule = next(rule for rule in labels.labeling().rootRule().children() if rule.description() == "Cards")
    return rule.settings().callout().fillSymbol()


def marked_and_captioned() -> None:
    iface.addProject(os.environ["TL_PROJECT"])
    table = show_stops()
    for row, scale in enumerate((6000, 1500)):
        look_at(0, 10, scale)
        press("Add this view")
        table.item(row, column_titled(table, "Flight")).setText("2")
    caption = "The market is closed until Friday"
    table.item(1, column_titled(table, "Caption")).setText(caption)
    assert table.item(1, column_titled(table, "Hold")).text() == "4.3"

    with_dialog("Label this tour", lambda dialog: run_dialog(dialog, TIME_LIMIT=2))
    wait_until(lambda: follow_box().isChecked())
    iface.messageBar().clearWidgets()
    go_to(6)
    wait_for_caption(caption)
    wait_until(lambda: canvas_shows(PLATE_OF_CARD))
    assert canvas_shows(RED_OF_STOP)
    screenshot("stop-card")

    table.item(1, column_titled(table, "Caption")).setText("Open again")
    plate_of_cards(layer_with("start_why")).setColor(QColor(OWN_PLATE))
    with_dialog("Plan Again", run_dialog)
    go_to(5)
    wait_for_caption("Open again")
    wait_until(lambda: canvas_shows(OWN_PLATE))

    # The version of an edited tour is planned with the old length, which its next plan does not keep.
    wide = layer_with("start_why")
    hide_always("Open again", wide)
    tall = plan_version("Vertical, 9:16")
    assert "Open again" not in texts_of(tall)
    wait_until(lambda: plate_of_cards(tall).color() == QColor(OWN_PLATE))
    offered = with_dialog("Plan Again", lambda dialog: dialog.createProcessingParameters())
    assert (offered["FRAME"], offered["DURATION"]) == (1, None), offered
