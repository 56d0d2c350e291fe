"""Loads the plugin's C++ library, since qgis_process and "Install from ZIP" take only Python plugins."""

import configparser
import ctypes
import hashlib
import os
import shutil
import sys
from pathlib import Path
from typing import Optional

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication
from qgis.PyQt.QtGui import QIcon

FOLDER = Path(__file__).resolve().parent
TITLE = "Temporal Labeling"
LIBRARY_NAMES = ("libtemporal_labeling.so", "libtemporal_labeling.dylib", "temporal_labeling.dll",
                 "libtemporal_labeling.dll")
LOADED_FILE = "temporal_labeling_library"
FFMPEG_SETTING = "TEMPORAL_LABELING_FFMPEG"


def tr(text: str) -> str:
    return str(QCoreApplication.translate("tl::Text", text))


def copy_to_load(library: Path, copies: Path) -> Path:
    """Windows lets nothing replace a loaded library, so an upgrade from a ZIP would fail if we loaded our own."""
    copy = copies / hashlib.sha256(library.read_bytes()).hexdigest()[:16] / library.name
    for folder in copies.glob("*"):
        # One that another QGIS has loaded stays.
        if folder != copy.parent:
            shutil.rmtree(folder, ignore_errors=True)
    if not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        part = copy.with_suffix(f".{os.getpid()}")
        shutil.copyfile(library, part)
        part.replace(copy)
    return copy


def library_file() -> str:
    """The same for as long as QGIS runs, as a second copy of the library must not come into the process."""
    application = QCoreApplication.instance()
    if not application.property(LOADED_FILE):
        files = [FOLDER / name for name in LIBRARY_NAMES if (FOLDER / name).exists()]
        if not files:
            raise OSError(
                tr("The plugin's library is missing from {0}. Install the ZIP for your system.").format(FOLDER))
        if files[0].suffix == ".dll":
            files[0] = copy_to_load(files[0], Path(QgsApplication.qgisSettingsDirPath()) / "temporal_labeling")
        application.setProperty(LOADED_FILE, str(files[0]))
    return str(application.property(LOADED_FILE))


def load_library() -> ctypes.CDLL:
    """Raises OSError, with the cure, unless the library was built for the running QGIS and is this copy's."""
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(FOLDER / "metadata.txt", encoding="utf-8")
    general = metadata["general"]
    running = str(Qgis.QGIS_VERSION).split("-")[0]
    cure = tr("Run “{0}” where you built or installed it, or install {1}.").format(
        general["cure"], f"temporal_labeling-{general['version']}-qgis-{running}-{general['builtForPlatform']}.zip")
    # Loading would bring a second QGIS into the process, or fail.
    if general["builtForQgis"] != running:
        raise OSError(tr("This copy of the plugin is built for QGIS {0}, and this is QGIS {1}. {2}")
                      .format(general["builtForQgis"], running, cure))
    file = library_file()
    try:
        library = ctypes.PyDLL(file)
    except OSError as error:
        raise OSError(tr("The plugin's library cannot be loaded ({0}). {1}").format(error, cure)) from error
    # A process keeps a library that it has loaded, even if the file is replaced.
    is_version = getattr(library, "temporal_labeling_is_version", None)
    if is_version:
        is_version.restype = ctypes.c_bool
    if not is_version or not is_version(general["version"].encode(), int(general["workerProtocol"])):
        raise OSError(tr("The plugin was upgraded while QGIS was running. Restart QGIS to use it."))
    if library.temporal_labeling_qgis_version() != Qgis.QGIS_VERSION_INT:
        raise OSError(tr("The plugin's library was compiled for another QGIS than {0}. {1}").format(running, cure))
    library.temporal_labeling_set_folder(str(FOLDER).encode())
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
