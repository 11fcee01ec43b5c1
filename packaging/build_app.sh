#!/usr/bin/env bash
# Builds the one-folder application in dist/buyofu-studio, and runs its self-test.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

# An environment apart, so that nothing that only the tests need is bundled.
set_up .venv-app constraints.txt app
install_system_packages "${WINDOW_PACKAGES[@]}" "${TEST_PACKAGES[@]}" binutils
enter_checkout
pyinstaller --noconfirm --log-level WARN packaging/app/studio.spec

display=(env)
[[ $(uname) != Linux ]] || display=(xvfb-run --auto-servernum --server-args='-screen 0 1600x1000x24')
cache=$(mktemp -d)
trap 'rm -rf "$cache"' EXIT
(cd "$cache" && NUMBA_CACHE_DIR=$cache "${display[@]}" "$CHECKOUT/dist/buyofu-studio/buyofu-studio" --self-test)
say "The application is in $CHECKOUT/dist."
