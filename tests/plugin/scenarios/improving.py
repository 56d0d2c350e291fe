"""A film is planned many times: Improve searches on, and Plan Again builds only what has changed."""

import os

from qgis.core import QgsExpressionContextUtils, QgsFeature
from qgis.PyQt.QtWidgets import QAction, QLabel, QPushButton, QTextEdit

from scenarios.editing import FRAME, part, revised, showings, wait_for_instance
from scenarios.planning import run_dialog, with_dialog
from scenarios.session import check_frame, iface, project, screenshot, settle, wait, wait_until


def plan(**options):
    import processing
    iface.addProject(os.environ["TL_PROJECT"])
    settle()
    files = {name: os.path.join(os.environ["TL_SCRATCH"], f"{name}.gpkg") for name in ("ACTIVITIES", "CAMERA")}
    processing.runAndLoadResults("temporallabeling:labelroute", {
        "LAYERS": ["places"], "ROUTE": "route", "DURATION": 30, "PRESET": 0, **files, **options})
    wait_for_instance()


def improvement():
    return part(QLabel, "Improvement").text()


def search_until_asked():
    part(QAction, "Improve").trigger()
    assert "Searching" in improvement() and not part(QAction, "Improve").isEnabled(), improvement()
    check_frame(FRAME)
    wait(1)
    part(QPushButton, "StopImproving").click()
    wait_until(lambda: "Searching" not in improvement())
    assert "Replace yours?" in improvement() and "was stopped" in improvement(), improvement()


def asks_before_it_replaces():
    # Greedy uses one place of each label, so even a brief search finds a better plan.
    plan(SOLVER=3)
    first, layers = showings(), set(project.mapLayers())
    search_until_asked()
    screenshot("improve-asks")
    assert showings() == first
    part(QPushButton, "KeepPlan").click()
    assert showings() == first and not improvement()

    search_until_asked()
    assert revised(part(QPushButton, "ReplacePlan").click)
    better = showings()
    assert sum(end - start for _, start, end, _ in better) > sum(end - start for _, start, end, _ in first)
    assert set(project.mapLayers()) == layers
    screenshot("improve-replaced")

    # A search for a plan that is gone must not come back with an answer.
    part(QAction, "Improve").trigger()
    revised(part(QAction, "Undo").trigger)
    assert showings() == first
    assert "has changed" in improvement() and not part(QPushButton, "ReplacePlan").isVisible(), improvement()
    revised(part(QAction, "Redo").trigger)
    assert showings() == better

    part(QAction, "Improve").trigger()
    iface.newProject()
    settle()
    assert not improvement() and not part(QAction, "Improve").isEnabled(), improvement()


def log_of_next_plan(**changes):
    """Presses Plan Again, and changes these parameters."""
    def replan(dialog):
        run_dialog(dialog, **changes)
        return dialog.findChild(QTextEdit, "txtLog").toPlainText()

    log = with_dialog("Plan Again", replan)
    wait_for_instance()
    return log


def builds_again(**changes):
    """Plans again, and returns whether the run has measured the labels."""
    log = log_of_next_plan(**changes)
    is_reused = "are used again" in log
    assert is_reused != ("Measuring the labels" in log), log
    return not is_reused


def builds_only_what_has_changed():
    plan(TIME_LIMIT=0.3)
    places = project.mapLayersByName("places")[0]
    first = showings()
    assert not builds_again(SEED=2, KEEP=False)
    assert not builds_again(MAX_ACTIVE=5)
    reused = showings()
    assert len(reused) < len(first)
    # With no other option, the user must have changed something else. A new build keeps the very same plan.
    assert builds_again()
    assert showings() == reused

    def restyle():
        rules = places.labeling().clone()
        rules.rootRule().children()[1].settings().fieldName = "upper(name)"
        places.setLabeling(rules)

    def add_an_unsaved_place():
        places.startEditing()
        added = QgsFeature(next(places.getFeatures()))
        added["fid"] = None
        assert places.addFeature(added)

    changes = [restyle, add_an_unsaved_place, places.commitChanges,
               lambda: QgsExpressionContextUtils.setProjectVariable(project, "mood", "calm"),
               lambda: project.writeEntry("TitleLabel", "/Label", "A new title")]
    for seed, change in enumerate(changes, 3):
        change()
        assert builds_again(SEED=seed), change
    assert builds_again(SEED=20, PADDING=5)
    assert not builds_again(SEED=21)
    assert builds_again(KEEP=False)

    # A film that is built once and solved twice still has its faults.
    assert "is true for no label" in log_of_next_plan(MUST_SHOW="false")
    log = log_of_next_plan(SEED=22)
    assert "are used again" in log and "is true for no label" in log, log

    # These two selections have the same size, and their ids have the same sum.
    places.selectByIds(list(set(places.allFeatureIds()) - {1, 4}))
    assert builds_again(SELECTED_ONLY=True)
    places.selectByIds(list(set(places.allFeatureIds()) - {2, 3}))
    assert builds_again(SEED=23)
