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
MARKS = ("translatable", "_")
# What the rows of marked tables call their messages.
ROW_FIELDS = {"title", "summary", "text", "short", "finger", "cause", "damaged", "foreign"}
# A shape's name may be the user's own, so `Shape.title` checks what `tr` gives back.
CHECKED_BY_CALLER = {("synthesis/gesture/shapes.py", "tr(self.name)")}


@cache
def trees():
    paths = sorted(SOURCE.rglob("*.py"))
    return {path.relative_to(SOURCE).as_posix(): ast.parse(path.read_text("utf-8")) for path in paths}


@cache
def names_in(tree):
    return {
        node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)
    }


@cache
def calls():
    """(file, call) for each use of `tr`, `translatable` and its alias `_`."""
    return [
        (file, node)
        for file, tree in trees().items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", *MARKS)
    ]


def is_literal(call):
    return isinstance(call.args[0], ast.Constant)


def messages():
    """Each message, with a file that uses it."""
    return {call.args[0].value: file for file, call in calls() if is_literal(call)}


def marked_tables():
    """The names of the constants that hold marked messages."""
    constants = (
        node
        for tree in trees().values()
        for node in tree.body
        if isinstance(node, ast.Assign | ast.AnnAssign)
    )
    return {
        ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)
        for node in constants
        if names_in(node) & set(MARKS)
    }


def unseen(uses):
    """The calls given neither a literal, nor an entry of a marked table, nor a field of its rows."""
    tables = marked_tables()

    def is_seen(file, call):
        match call.func.id, call.args[0]:
            case _, ast.Constant():
                return True
            case "tr", ast.Subscript(value=ast.Name(id=table)):
                return table in tables
            case "tr", ast.Name(id=field) | ast.Attribute(attr=field) if field in ROW_FIELDS:
                return bool(names_in(trees()[file]) & tables)
        return (file, ast.unparse(call)) in CHECKED_BY_CALLER

    return [(file, ast.unparse(call)) for file, call in uses if not is_seen(file, call)]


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
