"""Put random small faults into a copy of the tree, one at a time, and count those that tests catch.

    python -m tests.mutations /tmp/copy --seed 1 --count 100

Tools that rewrite a function to switch between its mutants at run time cannot be compiled by numba, so
each fault is written into the source file. Only the tests of its package are run, without real recordings.
"""

import argparse
import ast
import multiprocessing
import os
import random
import re
import shutil
import sys
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("numerics", "segmentation", "synthesis", "formats")
TESTS_OF_USERS = {"formats": ["project/exchange"], "synthesis": ["project/making"]}  # besides its own
SWAPS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
    ast.Pow: ast.Mult,
    ast.BitAnd: ast.BitOr,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Gt: ast.LtE,
    ast.GtE: ast.Lt,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
}
OPPOSITES = [("min", "max"), ("minimum", "maximum"), ("argmin", "argmax"), ("any", "all"), ("sum", "mean")]
NAMES = dict(OPPOSITES) | {second: first for first, second in OPPOSITES}
NO_BEHAVIOUR = {"progress", "within", "nth_of", "dataclass", "TypeVar"}  # their arguments change no result
MISSED = "MISSED"
PATIENCE = 240  # seconds, after which a mutant is taken to hang


@dataclass(frozen=True)
class Mutation:
    file: str  # under buyofu_studio
    node: ast.AST
    text: str

    def __str__(self):
        return f"{self.file}:{self.node.lineno}  {ast.unparse(self.node)[:70]}  →  {self.text[:70]}"

    def applied(self, source):
        lines, node = source.splitlines(keepends=True), self.node
        start = sum(map(len, lines[: node.lineno - 1])) + node.col_offset
        end = sum(map(len, lines[: node.end_lineno - 1])) + node.end_col_offset
        text = f"({self.text})" if isinstance(node, ast.expr) else self.text
        return source[:start] + text.encode() + source[end:]


def mutant_of(node):
    """The node with one operator, number, truth value or name changed; None if it has nothing to change."""
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op) if type(op) in SWAPS:
            changed = deepcopy(node)
            changed.op = SWAPS[type(op)]()
            return changed
        case ast.Compare(ops=[op, *rest]):
            return ast.Compare(node.left, [SWAPS[type(op)](), *rest], node.comparators)
        case ast.UnaryOp(op=ast.Not() | ast.USub() | ast.Invert()):
            return node.operand
        case ast.Constant(value=bool(value)):
            return ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            return ast.Constant(value + 1)
        case ast.Name(id=name, ctx=ast.Load()) if name in NAMES:
            return ast.Name(NAMES[name])
        case ast.Attribute(attr=name) if name in NAMES:
            return ast.Attribute(node.value, NAMES[name])
    return None


def running_nodes(node):
    if isinstance(node, ast.Call) and getattr(node.func, "id", None) in NO_BEHAVIOUR:
        return
    if isinstance(node, ast.keyword) and node.arg == "strict":  # of a zip whose lengths agree
        return
    yield node
    for field, value in ast.iter_fields(node):
        if field not in ("annotation", "returns"):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST):
                    yield from running_nodes(child)


def mutations_in(tree, starts):
    source = tree / "buyofu_studio"
    for path in sorted(source.rglob("*.py")):
        if (file := path.relative_to(source).as_posix()).startswith(tuple(starts)):
            for node in running_nodes(ast.parse(path.read_bytes())):
                if (mutant := mutant_of(node)) is not None:
                    yield Mutation(file, node, ast.unparse(mutant))


def tests_near(tree, file):
    """The test files of its package, beginning with those nearest to the file's place in the mirror."""
    source = Path(file)
    package = source.parts[0]
    folders = [tree / "tests" / name for name in (package, *TESTS_OF_USERS.get(package, ()))]

    def nearness(test):
        place = test.relative_to(tree / "tests")
        return source.stem in test.stem, len(os.path.commonpath([place, source]))

    tests = [test for folder in folders for test in sorted(folder.rglob("test_*.py"))]
    return sorted(tests, key=nearness, reverse=True)


def warm_up():
    """Loads the libraries once, so that each forked run of the tests starts at once."""
    import hypothesis  # noqa: F401
    import numba
    import scipy.cluster.hierarchy
    import scipy.signal
    import scipy.spatial.transform  # noqa: F401

    numba.njit(lambda: 0)()


def run_tests(tree, tests):
    os.chdir(tree)
    os.environ.pop("BUYOFU_DATA", None)
    os.environ["PYTHONPATH"] = sys.path[0] = str(tree)
    del sys.modules["tests"]
    with (tree / "last-run.log").open("w") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
    sys.exit(pytest.main(["-xq", "-rfE", "--tb=no", "--no-xvfb", "-p", "no:cacheprovider", *map(str, tests)]))


def outcome_of(tree, tests):
    child = multiprocessing.get_context("fork").Process(target=run_tests, args=(tree, tests))
    child.start()
    child.join(PATIENCE)
    if child.is_alive():
        child.kill()
        child.join()
        return "hung"
    if not child.exitcode:
        return MISSED
    failed = re.search(r"^(?:FAILED|ERROR) (\S+)", (tree / "last-run.log").read_text(errors="replace"), re.M)
    return f"caught by {failed[1]}" if failed else "crashed"


def verdict(tree, mutation):
    """The file and its compiled kernels are put back as they were, so that nothing is compiled twice."""
    path = tree / "buyofu_studio" / mutation.file
    source, times, cache = path.read_bytes(), path.stat(), path.parent / "__pycache__"
    cache.mkdir(exist_ok=True)
    with TemporaryDirectory() as kept:
        shutil.copytree(cache, kept, dirs_exist_ok=True)
        path.write_bytes(mutation.applied(source))
        try:
            return outcome_of(tree, tests_near(tree, mutation.file))
        finally:
            path.write_bytes(source)
            os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
            shutil.rmtree(cache)
            shutil.copytree(kept, cache)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.mutations")
    parser.add_argument("copy", type=Path, help="a new folder for the copy of the tree")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument(
        "--under", nargs="+", default=PACKAGES, metavar="PATH", help="such as synthesis/style"
    )
    asked = parser.parse_args()
    tree = asked.copy.resolve()
    shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns(".*", "build", "dist"))
    every = list(mutations_in(tree, asked.under))
    sample = random.Random(asked.seed).sample(every, min(asked.count, len(every)))
    warm_up()
    sound, missed = set(), 0
    for mutation in sample:
        if untried := [test for test in tests_near(tree, mutation.file) if test not in sound]:
            if outcome_of(tree, untried) != MISSED:
                return f"The tests near {mutation.file} fail without any fault."
            sound.update(untried)
        outcome = verdict(tree, mutation)
        missed += outcome == MISSED
        print(f"{mutation}\n    {outcome}", flush=True)
    print(f"{len(sample) - missed} of {len(sample)} caught, sampled from {len(every)}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
