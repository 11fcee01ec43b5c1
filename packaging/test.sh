#!/usr/bin/env bash
# Sets up what is missing and runs the tests, which start their own Xvfb. Arguments go to pytest.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

set_up .venv constraints.txt test
install_system_packages "${WINDOW_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
enter_checkout

# The Khronos validator judges our .glb files, and Chromium plays our lessons. Without them, those tests skip.
install_from_npm gltf-validator@2.0.0-dev.3.10 || say "Going on without the glTF validator."
command -v chromium >/dev/null || (install_system_packages chromium) || say "Going on without Chromium."
# Each worker starts an Xvfb of its own, and gets one thread so that they do not fight over the cores.
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
exec python -m pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile "$@"
