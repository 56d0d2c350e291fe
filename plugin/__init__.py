"""Loads the plugin's C++ library, since qgis_process and "Install from ZIP" take only Python plugins."""

import configparser
import ctypes
import sys
from pathlib import Path
from typing import Optional

from qgis.core import Qgis, QgsMessageLog
from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication

FOLDER = Path(__file__).resolve().parent
TITLE = "Temporal Labeling"


def tr(text: str) -> str:
    return str(QCoreApplication.translate("tl::Text", text))


def load_library() -> ctypes.CDLL:
    """Raises OSError, with the cure, unless the library was built for the running QGIS."""
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(FOLDER / "metadata.txt", encoding="utf-8")
    built_for = metadata["general"]["builtForQgis"]
    running = str(Qgis.QGIS_VERSION).split("-")[0]
    cure = tr("This copy of the plugin is built for QGIS {0}, and this is QGIS {1}. "
              "Install the ZIP for your QGIS, or build the plugin from its source.").format(built_for, running)
    # Loading would bring a second QGIS into the process, or fail.
    if built_for != running:
        raise OSError(cure)
    library = ctypes.PyDLL(str(FOLDER / "libtemporal_labeling.so"))
    library.temporal_labeling_open_desktop.argtypes = [ctypes.c_void_p]
    return library


class Plugin:
    def __init__(self, iface: Optional[QgisInterface]) -> None:
        self.iface = iface
        self.library: Optional[ctypes.CDLL] = None
        self.problem = ""
        try:
            self.library = load_library()
        except OSError as error:
            self.problem = str(error)
            QgsMessageLog.logMessage(self.problem, TITLE, Qgis.Critical)
            if iface is None:
                print(f"{TITLE}: {self.problem}", file=sys.stderr)

    def initProcessing(self) -> None:
        if self.library:
            self.library.temporal_labeling_add_provider()

    def initGui(self) -> None:
        self.initProcessing()
        if self.iface is None:
            return
        if self.library:
            self.library.temporal_labeling_open_desktop(sip.unwrapinstance(self.iface))
        else:
            self.iface.messageBar().pushCritical(TITLE, self.problem)

    def unload(self) -> None:
        if self.library:
            self.library.temporal_labeling_unload()


def classFactory(iface: Optional[QgisInterface]) -> Plugin:
    return Plugin(iface)
