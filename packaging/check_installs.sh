#!/usr/bin/env bash
# Installs the studio from a wheel and from git, and uses each from outside the checkout. For Linux.
# Both borrow their dependencies from .venv, which saves minutes.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

set_up .venv constraints.txt test
install_system_packages "${WINDOW_PACKAGES[@]}" "${TEST_PACKAGES[@]}" git
enter_checkout
if [[ ${1:-} != --on-own-display ]]; then
    exec xvfb-run --auto-servernum --server-args='-screen 0 1600x1000x24 -noreset' \
        env QT_QPA_PLATFORM=xcb bash packaging/check_installs.sh --on-own-display
fi
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
unset PYTHONPATH NUMBA_CACHE_DIR
export PIP_CONSTRAINT=packaging/constraints.txt PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1

site_packages() { "$1" -c 'import sysconfig; print(sysconfig.get_path("purelib"))'; }

# install_into FOLDER REQUIREMENT
install_into() {
    python -m venv --without-pip "$1"
    python -m pip --python "$1/bin/python" install --no-deps "$2"
    # Python reads no .pth files in a folder added like this, so the checkout stays out of reach.
    site_packages python >"$(site_packages "$1/bin/python")/dependencies.pth"
}

# use FOLDER [WRAPPER...]: run the demo and `buyofu segment`, as a user with an empty home.
use() {
    local venv=$1 home="$1 の家"
    shift
    mkdir "$home" && cd "$home"
    export HOME=$home XDG_CACHE_HOME=$home/cache BUYOFU_HOME=$home/studio
    "$@" "$venv/bin/python" - <<'PYTHON'
import sys

from buyofu_studio.assets import resource
from buyofu_studio.demo import performances
from buyofu_studio.formats.motions.motion_files import write_motion

assert resource().is_relative_to(sys.prefix), f"{resource()} is not part of the installation"
write_motion(performances()[0].motion, "盆 踊り.bvh")
PYTHON
    "$@" "$venv/bin/buyofu-studio" --self-test
    "$@" "$venv/bin/buyofu" segment "盆 踊り.bvh" --output segments.csv
    (($(wc -l <segments.csv) > 2)) || fail "buyofu segment found no segments."
}

from_wheel_read_only() {
    local venv=$work/wheel as_user=(env)
    python -m pip wheel --no-deps --wheel-dir "$work" .
    install_into "$venv" "$work"/*.whl
    chmod -R a-w "$venv"
    # Root writes anywhere, until it gives up the right to.
    (($(id -u))) || as_user=(setpriv --bounding-set=-dac_override --inh-caps=-dac_override)
    use "$venv" "${as_user[@]}"
    [[ -n $(find "$XDG_CACHE_HOME" -name '*.nbi') ]] || fail "No kernel was cached among the user's files."
}

from_git() {
    # A commit of the files as they are now, so that a change can be checked before it is committed.
    local snapshot=(git --git-dir "$work/repository" --work-tree . -c user.name=check -c user.email=)
    git init --quiet --bare "$work/repository"
    "${snapshot[@]}" add --all
    "${snapshot[@]}" commit --quiet --no-gpg-sign --no-verify --message Snapshot
    install_into "$work/git" "git+file://$work/repository"
    use "$work/git"
}

# Most of the time goes on compiling kernels, which takes one core, so the two run side by side.
declare -A jobs
for check in from_wheel_read_only from_git; do
    "$check" >"$work/$check.log" 2>&1 &
    jobs[$check]=$!
done
status=0
for check in "${!jobs[@]}"; do
    wait "${jobs[$check]}" && say "-- $check: passed" || { status=1 && say "-- $check: FAILED"; }
    cat "$work/$check.log"
done
exit "$status"
