#!/usr/bin/env bash
# For Linux and macOS: sets up what is missing and opens the studio. Arguments go to buyofu-studio.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

set_up .venv constraints.txt media
install_system_packages "${WINDOW_PACKAGES[@]}"
exec buyofu-studio "$@"
