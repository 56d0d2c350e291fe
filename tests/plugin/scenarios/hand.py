"""A user's hand, which works only on what is in view, and counts its actions.

One action is a click, a choice from a list or a menu, a text typed into one cell, or setting the map's view.
"""

import traceback

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractButton, QLineEdit

from scenarios.session import canvas, settle, wait, wait_until, when_dialog_waits


def check_reach(widget):
    assert widget.isEnabled() and not widget.visibleRegion().isEmpty(), widget


def button_in(parent, title):
    return next(button for button in parent.findChildren(QAbstractButton)
                if button.isVisible() and button.text().replace("&", "").startswith(title))


class Hand:
    def __init__(self):
        self.actions = []

    def click(self, parent, title):
        self.actions.append(f"click {title}")
        button = button_in(parent, title)
        check_reach(button)
        QTest.mouseClick(button, Qt.LeftButton)
        wait(0.1)

    def choose(self, box, title):
        self.actions.append(f"choose {title}")
        check_reach(box)
        box.setCurrentIndex(box.findText(title, Qt.MatchStartsWith))
        assert box.currentText().startswith(title)

    def choose_from_menu(self, parent, menu, title):
        self.actions.append(f"choose {title}")
        check_reach(next(button for button in parent.findChildren(QAbstractButton)
                         if hasattr(button, "menu") and button.menu() is menu))
        menu.popup(parent.mapToGlobal(parent.rect().center()))
        entry = next(action for action in menu.actions() if action.text() == title)
        QTest.mouseClick(menu, Qt.LeftButton, Qt.NoModifier, menu.actionGeometry(entry).center())

    def type_into(self, table, row, column, text):
        self.actions.append(f"type {text}")
        middle = table.visualItemRect(table.item(row, column)).center()
        assert table.viewport().rect().contains(middle)
        QTest.mouseClick(table.viewport(), Qt.LeftButton, Qt.NoModifier, middle)
        QTest.mouseDClick(table.viewport(), Qt.LeftButton, Qt.NoModifier, middle)
        editor = table.findChild(QLineEdit)
        QTest.keyClicks(editor, text)
        QTest.keyClick(editor, Qt.Key_Return)
        wait_until(lambda: table.item(row, column).text() == text)

    def set_view(self, centre, scale):
        self.actions.append(f"set the view to 1:{scale}")
        canvas.setCenter(centre)
        canvas.zoomScale(scale)
        settle()

    def in_dialog(self, open_it, use):
        """Opens a dialog, uses it, waits until it has run, and closes it."""
        def step(dialog):
            try:
                use(dialog)
                wait_until(dialog.wasExecuted, seconds=200)
                settle()
                self.actions.append("click Close")
                QTest.mouseClick(button_in(dialog, "Close"), Qt.LeftButton)
            except Exception:
                failures.append(traceback.format_exc())
                dialog.reject()

        failures = []
        when_dialog_waits(step)
        open_it()
        settle()
        assert not failures, failures[0]
