#!/usr/bin/env bash
# Installs the studio at both ends of what pyproject.toml allows, and uses each from outside the checkout:
# from a wheel with the lowest versions on the oldest Python, and from git with no pins on the newest. For Linux.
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
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1

# Every Python on this machine that is new enough, the oldest first.
pythons() {
    local python
    for python in $(compgen -c python3. | grep -xE 'python3\.[0-9]+') "${PYENV_ROOT:-$HOME/.pyenv}"/versions/*/bin/python; do
        ! is_new_enough "$python" || "$python" -c 'import sys; print(sys.version_info[1], sys._base_executable)'
    done | sort -n | cut -d' ' -f2-
}

# Each "name>=version" of pyproject.toml that the studio itself needs, as "name==version".
lowest_versions() {
    python - <<'PYTHON'
import re, tomllib

project = tomllib.load(open("pyproject.toml", "rb"))["project"]
for needed in project["dependencies"] + project["optional-dependencies"]["media"]:
    if lowest := re.match(r"([\w-]+)>=([\d.]+)", needed):
        print(*lowest.groups(), sep="==")
PYTHON
}

# install_into FOLDER PYTHON PIP_ARGUMENT...: as the README does.
install_into() {
    "$2" -m venv --without-pip "$1"
    python -m pip --python "$1/bin/python" install --only-binary :all: "${@:3}"
    say "$("$1/bin/python" --version), with $(PIP_QUIET=0 python -m pip --python "$1/bin/python" freeze | grep -iE '^(av|numba|numpy|pyside6.essentials|scipy)=' | xargs)"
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
    "$@" "$venv/bin/buyofu" segment --help >/dev/null
    "$@" "$venv/bin/buyofu" segment "盆 踊り.bvh" --output segments.csv
    (($(wc -l <segments.csv) > 2)) || fail "buyofu segment found no segments."
}

lowest_from_read_only_wheel() {
    local venv=$work/wheel as_user=(env)
    python -m pip wheel --no-deps --wheel-dir "$work" .
    lowest_versions >"$work/lowest.txt"
    install_into "$venv" "$(pythons | sed -n 1p)" --constraint "$work/lowest.txt" "$(echo "$work"/*.whl)[media]"
    chmod -R a-w "$venv"
    # Root writes anywhere, until it gives up the right to.
    (($(id -u))) || as_user=(setpriv --bounding-set=-dac_override --inh-caps=-dac_override)
    use "$venv" "${as_user[@]}"
    [[ -n $(find "$XDG_CACHE_HOME" -name '*.nbi') ]] || fail "No kernel was cached among the user's files."
}

newest_from_git() {
    # A commit of the files as they are now, so that a change can be checked before it is committed.
    local snapshot=(git --git-dir "$work/repository" --work-tree . -c user.name=check -c user.email=)
    git init --quiet --bare "$work/repository"
    "${snapshot[@]}" add --all
    "${snapshot[@]}" commit --quiet --no-gpg-sign --no-verify --message Snapshot
    install_into "$work/git" "$(pythons | tail -n 1)" "buyofu-studio[media] @ git+file://localhost$work/repository"
    use "$work/git"
}

# Installing and compiling take one core each, so the two run side by side.
declare -A jobs
for check in lowest_from_read_only_wheel newest_from_git; do
    "$check" >"$work/$check.log" 2>&1 &
    jobs[$check]=$!
done
status=0
for check in "${!jobs[@]}"; do
    wait "${jobs[$check]}" && say "-- $check: passed" || { status=1 && say "-- $check: FAILED"; }
    cat "$work/$check.log"
done
exit "$status"
