#!/usr/bin/env bash
# Sets up what is missing and runs the benchmarks that are named, or all of them.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

# One of the peers, aeon, needs an older numba than the studio is given, so they get an environment apart.
set_up .venv-benchmark constraints-benchmark.txt benchmark
enter_checkout
if [[ $(uname) == Linux ]]; then # the window's benchmarks draw on a display of their own
    install_system_packages "${WINDOW_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
    exec xvfb-run --auto-servernum --server-args='-screen 0 1600x1000x24' python -m tests.benchmarks "$@"
fi
exec python -m tests.benchmarks "$@"
