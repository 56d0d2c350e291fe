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
from qgis.PyQt.QtGui import QIcon

FOLDER = Path(__file__).resolve().parent
TITLE = "Temporal Labeling"
LIBRARY_NAMES = ("libtemporal_labeling.so", "libtemporal_labeling.dylib", "temporal_labeling.dll",
                 "libtemporal_labeling.dll")
FFMPEG_SETTING = "TEMPORAL_LABELING_FFMPEG"


def tr(text: str) -> str:
    return str(QCoreApplication.translate("tl::Text", text))


def load_library() -> ctypes.CDLL:
    """Raises OSError, with the cure, unless the library was built for the running QGIS and is this copy's."""
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(FOLDER / "metadata.txt", encoding="utf-8")
    built_for = metadata["general"]["builtForQgis"]
    running = str(Qgis.QGIS_VERSION).split("-")[0]
    cure = tr("This copy of the plugin is built for QGIS {0}, and this is QGIS {1}. "
              "Install the ZIP for your QGIS, or build the plugin from its source.").format(built_for, running)
    # Loading would bring a second QGIS into the process, or fail.
    if built_for != running:
        raise OSError(cure)
    files = [FOLDER / name for name in LIBRARY_NAMES if (FOLDER / name).exists()]
    if not files:
        raise OSError(tr("The plugin's library is missing from {0}. Install the ZIP for your system.").format(FOLDER))
    library = ctypes.PyDLL(str(files[0]))
    # A process keeps a library that it has loaded, even if the file is replaced.
    is_version = getattr(library, "temporal_labeling_is_version", None)
    if is_version:
        is_version.restype = ctypes.c_bool
    general = metadata["general"]
    if not is_version or not is_version(general["version"].encode(), int(general["workerProtocol"])):
        raise OSError(tr("The plugin was upgraded while QGIS was running. Restart QGIS to use it."))
    library.temporal_labeling_open_desktop.argtypes = [ctypes.c_void_p]
    return library


def offer_ffmpeg_setting() -> None:
    """Puts it into Processing's options, where the library reads it."""
    try:
        from processing.core.ProcessingConfig import ProcessingConfig, Setting
    except ImportError:
        return
    ProcessingConfig.settingIcons[TITLE] = QIcon(str(FOLDER / "icons" / "temporal_labeling.svg"))
    setting = Setting(TITLE, FFMPEG_SETTING, tr("The program ffmpeg, if it is not found by itself"), "",
                      valuetype=Setting.FILE)
    setting.read()
    ProcessingConfig.addSetting(setting)


class Plugin:
    def __init__(self, iface: Optional[QgisInterface]) -> None:
        self.iface = iface
        self.library: Optional[ctypes.CDLL] = None
        self.problem = ""
        try:
            self.library = load_library()
        except OSError as error:
            self.problem = str(error)
            QgsMessageLog.logMessage(self.problem, TITLE, Qgis.MessageLevel.Critical)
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
            offer_ffmpeg_setting()
        else:
            self.iface.messageBar().pushCritical(TITLE, self.problem)

    def unload(self) -> None:
        if self.library:
            self.library.temporal_labeling_unload()
        if options := sys.modules.get("processing.core.ProcessingConfig"):
            options.ProcessingConfig.settings.pop(FFMPEG_SETTING, None)


def classFactory(iface: Optional[QgisInterface]) -> Plugin:
    return Plugin(iface)
