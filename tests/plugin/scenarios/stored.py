"""Projects that were saved before, and a plugin that was built before."""

import os

from qgis.core import QgsCoordinateReferenceSystem, QgsProject

from scenarios.session import canvas, check_frame, follow_box, iface, play_saved, project, screenshot, wait_until


def outdated_copy():
    said = " ".join(item.text() for item in iface.messageBar().items())
    assert "is built for QGIS 3." in said and "install” where you built" in said and ".zip" in said, said
    screenshot("outdated")


def saved_project():
    play_saved(os.environ["TL_PROJECT"])


def stored_projects():
    """A release's projects, and one saved now while it follows temporary outputs."""
    import processing

    def places():
        return project.mapLayersByName("places")[0]

    iface.addProject(os.path.join(os.environ["TL_RELEASE"], "following.qgz"))
    wait_until(lambda: follow_box().isChecked())
    check_frame(25)
    assert not places().labelsEnabled()
    follow_box().click()
    assert places().labelsEnabled() and project.crs().authid() == "EPSG:32627" and canvas.rotation() == 0

    project.clear()
    iface.addProject(os.path.join(os.environ["TL_RELEASE"], "following-temporary.qgz"))
    wait_until(lambda: not project.entryList("temporal_labeling", "/"))
    assert places().labelsEnabled() and not follow_box().isChecked()

    # WKT1 has no name for this projection.
    own = QgsCoordinateReferenceSystem("EPSG:8857")
    project.setCrs(own)
    saved = os.path.join(os.environ["TL_SCRATCH"], "temporary.qgz")
    processing.runAndLoadResults("temporallabeling:labelroute", {
        "LAYERS": ["places"], "ROUTE": "lane", "DURATION": 6, "CRS": "EPSG:32627",
        "ACTIVITIES": "TEMPORARY_OUTPUT", "CAMERA": "TEMPORARY_OUTPUT"})
    wait_until(lambda: follow_box().isChecked())
    assert project.write(saved) and not places().labelsEnabled()
    follow_box().click()
    assert project.crs() == own
    without_plugin = QgsProject()
    assert without_plugin.read(saved) and without_plugin.mapLayersByName("places")[0].labelsEnabled()
    without_plugin.clear()
    project.clear()
    iface.addProject(saved)
    wait_until(lambda: project.crs() == own)
    assert places().labelsEnabled() and not follow_box().isChecked() and canvas.rotation() == 0
