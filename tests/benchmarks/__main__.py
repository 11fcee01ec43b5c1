import argparse
import importlib
import pkgutil
import sys
from pathlib import Path

from threadpoolctl import threadpool_limits

from tests.benchmarks.harness import NoRecordingsError

PREFIX = "bench_"


def main():
    modules = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    known = [name.removeprefix(PREFIX) for name in modules if name.startswith(PREFIX)]
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}; default all")
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"no benchmark named {', '.join(sorted(unknown))}")
    missed = 0
    for name in names:
        benchmark = importlib.import_module(f"tests.benchmarks.{PREFIX}{name}")
        print(f"\n== {name}: {benchmark.__doc__.splitlines()[0]}", flush=True)
        try:
            with threadpool_limits(1):  # we and the peers get one core each
                for figure in benchmark.run():
                    print(figure, flush=True)
                    missed += not figure.holds
        except NoRecordingsError:
            print("skipped: BUYOFU_DATA is not set")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
