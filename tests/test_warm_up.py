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
