"""Switches the installed plugin on in the QGIS profile. Run it with the Python that has PyQGIS."""

import os
import shutil
import subprocess
import sys
from pathlib import Path


def qgis_process(*arguments: str, quietly: bool = False) -> str:
    """Ends this program if that one fails. Returns what it printed, if that was not shown."""
    # QGIS finds its Python by the first one on the path.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    # Debian 12's own wrapper is broken. Folder by folder, as another QGIS may lie later on the path.
    found = (shutil.which(name, path=folder) for folder in path.split(os.pathsep)
             for name in ("qgis_process.bin", "qgis_process"))
    program = next(filter(None, found), None)
    if not program:
        sys.exit("qgis_process was not found. Run this with the Python of your QGIS.")
    done = subprocess.run([program, *arguments], env=dict(os.environ, PATH=path, QT_QPA_PLATFORM="offscreen"),
                          stdout=subprocess.PIPE if quietly else None, text=True)
    if done.returncode != 0:
        sys.exit(f"{done.stdout or ''}qgis_process ended with status {done.returncode}.")
    return done.stdout or ""


def enable_plugin() -> None:
    if "* temporal_labeling" not in qgis_process("plugins", quietly=True):
        qgis_process("plugins", "enable", "temporal_labeling", quietly=True)


if __name__ == "__main__":
    enable_plugin()
