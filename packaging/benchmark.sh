#!/usr/bin/env bash
# Sets up what is missing and runs the benchmarks that are named, or all of them.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

# One of the peers, aeon, needs an older numba than the studio is given, so they get an environment apart.
set_up .venv-benchmark constraints-benchmark.txt benchmark
enter_checkout
exec python -m tests.benchmarks "$@"
