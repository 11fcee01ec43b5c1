#!/usr/bin/env bash
# Sets up what is missing and runs the tests, which start their own Xvfb. Arguments go to pytest.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

set_up .venv constraints.txt test
install_system_packages "${WINDOW_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
enter_checkout
exec python -m pytest "$@"
