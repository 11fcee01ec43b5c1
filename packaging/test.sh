#!/usr/bin/env bash
# Sets up what is missing and runs the tests, which start their own Xvfb. Arguments go to pytest.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

set_up .venv constraints.txt test
install_system_packages "${WINDOW_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
enter_checkout

# The Khronos validator judges our .glb files. Without it, those tests skip and say so.
validator=gltf-validator@2.0.0-dev.3.10
if command -v npm >/dev/null && [[ ! -e .venv-node/$validator ]]; then
    if npm install --silent --ignore-scripts --no-audit --no-fund --prefix .venv-node "$validator" >&2; then
        touch ".venv-node/$validator"
    else
        say "Going on without $validator, which could not be installed."
    fi
fi
# Each worker starts an Xvfb of its own, and gets one thread so that they do not fight over the cores.
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
exec python -m pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile "$@"
