import json
import subprocess
import sys

# In a new process, since other tests call kernels too.
CENSUS = """
import json, pathlib, pkgutil, sys
from numba.core.dispatcher import Dispatcher
import buyofu_studio
from buyofu_studio.warm_up import FAMILIES

for exercise in FAMILIES.values():
    exercise()
top = pathlib.Path(buyofu_studio.__file__).parents[1]
kernels = {}
for source in top.glob("buyofu_studio/**/*.py"):
    if b"numerics.jit import" in source.read_bytes():
        module = ".".join(source.relative_to(top).with_suffix("").parts)
        for name, kernel in vars(pkgutil.resolve_name(module)).items():
            if isinstance(kernel, Dispatcher) and kernel.__module__ == module:
                calls = [f"{module}.{callee}" for callee in kernel.py_func.__code__.co_names]
                kernels[f"{module}.{name}"] = {"ran": bool(kernel.signatures), "calls": calls}
print(json.dumps(kernels))
"""


def test_the_families_compile_every_kernel():
    kernels = json.loads(subprocess.check_output([sys.executable, "-c", CENSUS]))
    # A cached kernel holds those that it calls, and they are then never loaded by themselves.
    called = {callee for kernel in kernels.values() for callee in kernel["calls"]}
    assert any(kernel["ran"] for kernel in kernels.values())
    assert [name for name, kernel in kernels.items() if not kernel["ran"] and name not in called] == []


FIRST_CUT = """
import sys
from buyofu_studio.warm_up import FAMILIES, kernels_to_cut
from buyofu_studio.segmentation.settings import Settings
from numba.core.dispatcher import Dispatcher

def loaded():
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("buyofu_studio")]
    kernels = (each for module in modules for each in vars(module).values() if isinstance(each, Dispatcher))
    return {(each.__name__, str(types)) for each in kernels for types in each.signatures}

FAMILIES[kernels_to_cut(Settings())]()
ready = loaded()
from buyofu_studio.project.commands import runs
from tests.support import demo_document
document = demo_document(0)
for take, settings in ((1, Settings()), (2, Settings()), (2, Settings(scale=3))):
    document = document.after(runs.adopt(document, runs.analyse(document, take, settings)))
print(len(ready), sorted(loaded() - ready))
"""


def test_the_smallest_family_is_enough_to_cut_the_demo():
    count, lacking = subprocess.check_output([sys.executable, "-c", FIRST_CUT], text=True).split(maxsplit=1)
    assert (int(count) > 0, lacking.strip()) == (True, "[]")
