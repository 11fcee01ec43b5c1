"""Finds every message in the source.

`python -m tests.translatable` prints what each catalogue lacks, and drops what is no longer used.
"""

import ast
import json
from functools import cache
from pathlib import Path

from buyofu_studio.i18n import LANGUAGES

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "buyofu_studio"
TRANSLATED = [code for code in LANGUAGES if code != "en"]


@cache
def calls():
    """(file, call) for each use of `tr`, `translatable` and its alias `_`."""
    return [
        (path.relative_to(SOURCE).as_posix(), node)
        for path in sorted(SOURCE.rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "translatable", "_")
    ]


def is_literal(call):
    return isinstance(call.args[0], ast.Constant)


def messages():
    """Each message, with a file that uses it."""
    return {call.args[0].value: file for file, call in calls() if is_literal(call)}


def catalogue_path(code):
    return ROOT / "resources" / "translations" / f"{code}.json"


def catalogue(code):
    return json.loads(catalogue_path(code).read_text("utf-8"))


def written(entries):
    return json.dumps(entries, ensure_ascii=False, indent=0, sort_keys=True) + "\n"


def main():
    used = messages()
    for code in TRANSLATED:
        kept = {message: wording for message, wording in catalogue(code).items() if message in used}
        catalogue_path(code).write_text(written(kept), "utf-8", newline="\n")
        for message, file in used.items():
            if not kept.get(message):
                print(code, file, json.dumps(message, ensure_ascii=False))


if __name__ == "__main__":
    main()
