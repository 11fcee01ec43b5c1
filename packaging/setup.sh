# shellcheck shell=bash
# What the scripts in this folder share. They source this file; it is not run by itself.
# Set PYTHON to choose the interpreter that a new environment is made from.

CHECKOUT=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd -P)

WINDOW_PACKAGES=(
    libgl1 libegl1 libgl1-mesa-dri libglx-mesa0 libglib2.0-0 libdbus-1-3 libfontconfig1 fonts-noto-cjk
    libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-image0
    libxcb-render-util0 libxcb-xinerama0 libportaudio2
)
TEST_PACKAGES=(xvfb xauth)

say() { printf '%s\n' "$*" >&2; }
fail() { say "$*" && exit 1; }

is_debian() { command -v dpkg-query >/dev/null && command -v apt-get >/dev/null; }

# Lists what packages provide as well, since newer releases rename some (libglib2.0-0t64).
installed_packages() {
    dpkg-query --show --showformat '${db:Status-Status} ${Package} ${Provides}\n' |
        sed -n 's/^installed //p' | tr -s ', ' '\n'
}

# install_system_packages PACKAGE...: on Debian and its relatives, install those that are missing.
install_system_packages() {
    is_debian || return 0
    local installed package missing=() as_root=(env)
    installed=$(installed_packages)
    for package in "$@"; do
        grep -qxF -- "$package" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    local by_hand="As an administrator, run this and then try again: apt-get install ${missing[*]}"
    say "Installing system packages that Buyo-fu Studio needs: ${missing[*]}"
    if (($(id -u))); then
        command -v sudo >/dev/null || fail "There is no sudo here. $by_hand"
        say "This uses sudo, which may ask for your password."
        as_root=(sudo env)
    fi
    # One unreachable source fails the update, though the others may have all that we need.
    "${as_root[@]}" apt-get update -qq >&2 || say "Going on with the package lists that are at hand."
    "${as_root[@]}" DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --yes --no-install-recommends "${missing[@]}" >&2 ||
        fail "The packages could not be installed. $by_hand"
}

is_new_enough() { "$1" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; }

find_python() {
    local candidate candidates=(python3 python3.14 python3.13 python3.12 python3.11)
    # A Mac's own python3 is too old, and on Intel the newest has no numba.
    [[ $(uname) != Darwin ]] || candidates=(python3.13 python3.12 python3.11 python3)
    [[ -z ${PYTHON:-} ]] || candidates=("$PYTHON")
    for candidate in "${candidates[@]}"; do
        is_new_enough "$candidate" && printf '%s\n' "$candidate" && return
    done
    local found
    found=$("${PYTHON:-python3}" --version 2>&1) || found="not installed"
    say "Buyo-fu Studio needs Python 3.11 or newer, and ${PYTHON:-python3} is $found."
    fail "Install a newer one (https://www.python.org/downloads/), or name it: PYTHON=/path/to/python $0"
}

# python_for FOLDER: the interpreter that is to look after the environment in FOLDER.
python_for() {
    local python=$1/bin/python
    if [[ -n ${PYTHON:-} ]] || ! is_new_enough "$python"; then
        [[ -n ${PYTHON:-} ]] || command -v python3 >/dev/null || install_system_packages python3
        python=$(find_python) || exit
    fi
    if ! "$python" -c 'import ensurepip' 2>/dev/null; then
        install_system_packages "$("$python" -c 'import sys; print("python3.%d-venv" % sys.version_info[1])')"
    fi
    printf '%s\n' "$python"
}

# set_up FOLDER CONSTRAINTS [EXTRAS]: bring the environment in FOLDER up to date and put it first on PATH.
set_up() {
    local venv=$CHECKOUT/$1 python
    python=$(python_for "$venv") || exit
    "$python" "$CHECKOUT/packaging/environment.py" "$@"
    export PATH=$venv/bin:$venv/Scripts:$PATH # the second is for Git Bash on Windows
}

# install_from_npm PACKAGE@VERSION: into .venv-node. It fails if there is no npm.
install_from_npm() {
    local folder=$CHECKOUT/.venv-node
    [[ ! -e $folder/$1 ]] || return 0
    command -v npm >/dev/null &&
        npm install --silent --ignore-scripts --no-audit --no-fund --prefix "$folder" "$1" >&2 &&
        touch "$folder/$1"
}

# Go to the top of the checkout, without losing a BUYOFU_DATA that is relative to where we were.
enter_checkout() {
    [[ ${BUYOFU_DATA:-/} == /* ]] || export BUYOFU_DATA=$PWD/$BUYOFU_DATA
    cd "$CHECKOUT" || exit
}
