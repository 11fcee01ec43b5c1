"""Modules that bring in numba and SciPy. Each is imported when a job first uses it, off the GUI thread."""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from buyofu_studio import demo as demo
    from buyofu_studio.demo import janken as janken
    from buyofu_studio.formats import glove as glove
    from buyofu_studio.formats import motion_files as motion_files
    from buyofu_studio.gui import score_sheet as score_sheet
    from buyofu_studio.project import annotation_import as annotation_import
    from buyofu_studio.project import compositions as compositions
    from buyofu_studio.project import corrections as corrections
    from buyofu_studio.project import exports as exports
    from buyofu_studio.project import generated_dance as generated_dance
    from buyofu_studio.project import gestures as gestures
    from buyofu_studio.project import lessons as lessons
    from buyofu_studio.project import runs as runs
    from buyofu_studio.project.library import indexing as indexing
    from buyofu_studio.project.library import searching as searching
    from buyofu_studio.retrieval import find as find
    from buyofu_studio.retrieval.keys import som_key as som_key
    from buyofu_studio.segmentation import curves as curves
    from buyofu_studio.segmentation import stops as stops
    from buyofu_studio.synthesis.gesture import generating as generating
    from buyofu_studio.synthesis.gesture import model_file as model_file
    from buyofu_studio.synthesis.gesture import training as training
    from buyofu_studio.synthesis.style import differences as differences
    from buyofu_studio.synthesis.style import pairing as pairing
    from buyofu_studio.synthesis.style import transfer as transfer
    from buyofu_studio.teaching import suggesting as suggesting

_MODULES = """
    demo formats.motion_files project.corrections project.exports project.lessons project.runs
    retrieval.find segmentation.curves segmentation.stops teaching.suggesting project.compositions
    synthesis.style.differences synthesis.style.pairing synthesis.style.transfer
    demo.janken formats.glove project.generated_dance project.gestures
    synthesis.gesture.generating synthesis.gesture.model_file synthesis.gesture.training
    project.library.indexing project.library.searching retrieval.keys.som_key
    gui.score_sheet project.annotation_import
"""


def __getattr__(name: str) -> ModuleType:
    for module in _MODULES.split():
        if module.rpartition(".")[2] == name:
            return import_module(f"buyofu_studio.{module}")
    raise AttributeError(name)
