"""Finds every message in the source.

`python -m tests.translatable` prints what each catalogue lacks, drops what is no longer used, and moves
each wording to the file of a package that uses it.
"""

import ast
import json
from collections import defaultdict
from functools import cache
from pathlib import Path

from buyofu_studio.i18n import LANGUAGES

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "buyofu_studio"
CATALOGUES = ROOT / "resources" / "translations"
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
    """Each message, with the packages that use it. A part of the window counts as a package."""
    users = defaultdict(list)
    for file, call in calls():
        if is_literal(call):
            folders = file.split("/")[:-1]
            users[call.args[0].value].append(".".join(folders[: 2 if "gui" in folders else 1]) or "common")
    return users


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


def catalogue_files(code):
    return sorted((CATALOGUES / code).glob("*.json"))


def entries(code):
    """(package, message, wording), as they are filed now."""
    for path in catalogue_files(code):
        for message, wording in json.loads(path.read_text("utf-8")).items():
            yield path.stem, message, wording


def catalogue(code):
    return {message: wording for _, message, wording in entries(code)}


def filed(code):
    """The text that each file should hold."""
    used, homes, files = messages(), {}, defaultdict(dict)
    for package, message, wording in entries(code):
        if message in used:
            homes[message] = package if package in used[message] else used[message][0], wording
    for message, (package, wording) in homes.items():
        files[CATALOGUES / code / f"{package}.json"][message] = wording
    return {
        path: json.dumps(own, ensure_ascii=False, indent=0, sort_keys=True) + "\n"
        for path, own in files.items()
    }


def main():
    for code in TRANSLATED:
        wanted = filed(code)
        for path in set(catalogue_files(code)) - set(wanted):
            path.unlink()
        for path, text in wanted.items():
            path.write_text(text, "utf-8", newline="\n")
        translated = catalogue(code)
        for message, packages in messages().items():
            if not translated.get(message):
                print(f"{code}/{packages[0]}.json", json.dumps(message, ensure_ascii=False))


if __name__ == "__main__":
    main()
