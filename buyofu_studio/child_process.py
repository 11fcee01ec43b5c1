"""Running one of our own modules in a child process."""

import runpy
import sys

RUN_MODULE = "--run-module"  # how the bundled application, which has no `python -m`, is asked to


def child_command(module: str, *arguments: str) -> list[str]:
    launcher = [RUN_MODULE] if getattr(sys, "frozen", False) else ["-P", "-m"]
    return [sys.executable, *launcher, module, *arguments]


def divert_if_child() -> None:
    """In a bundled application that `child_command` started, run the module and exit."""
    if sys.argv[1:2] != [RUN_MODULE]:
        return
    sys.argv = sys.argv[2:]
    if not sys.argv or not sys.argv[0].startswith(f"{__package__}."):
        sys.exit(f"{RUN_MODULE} takes a module of {__package__}")
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
    sys.exit()
