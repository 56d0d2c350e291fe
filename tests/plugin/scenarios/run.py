"""What a user does in the QGIS window. QGIS runs this with --code, and TL_SCENARIO names a module's function."""

import importlib
import os
import sys
import traceback

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtGui import QFont

from scenarios.session import screenshot, settle, window


def give_up():
    """A dialog that waits for an answer would hold QGIS for ever."""
    screenshot("stuck", QgsApplication.activeModalWidget() or window)
    traceback.print_stack(file=sys.stdout)
    sys.stdout.flush()
    os._exit(1)


def main():
    try:
        if QgsApplication.platformName() == "offscreen":
            # With no desktop to ask, Qt takes 12 points.
            QgsApplication.setFont(QFont(QgsApplication.font().family(), 9))
        window.setGeometry(0, 0, 1680, 1050)
        settle()
        module, function = os.environ["TL_SCENARIO"].split(".")
        getattr(importlib.import_module(f"scenarios.{module}"), function)()
        print("scenario passed")
    except Exception:
        screenshot("failure")
        print(traceback.format_exc())
    sys.stdout.flush()
    os._exit(0)


sys.stdout = sys.__stdout__
QTimer.singleShot(0, main)
QTimer.singleShot(int(os.environ.get("TL_PATIENCE", 240)) * 1000, give_up)
