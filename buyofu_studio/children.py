"""Running one of our own modules in a child process."""

import sys

RUN_MODULE = "--run-module"  # how the bundled application, which has no `python -m`, is asked to


def child_command(module: str, *arguments: str) -> list[str]:
    launcher = [RUN_MODULE] if getattr(sys, "frozen", False) else ["-P", "-m"]
    return [sys.executable, *launcher, module, *arguments]
