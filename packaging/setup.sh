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
    [[ -z ${PYTHON:-} ]] || candidates=("$PYTHON")
    for candidate in "${candidates[@]}"; do
        is_new_enough "$candidate" && printf '%s\n' "$candidate" && return
    done
    local found
    found=$("${candidates[0]}" --version 2>&1) || found="not installed"
    say "Buyo-fu Studio needs Python 3.11 or newer, and ${candidates[0]} is $found."
    fail "Install a newer one (https://www.python.org/downloads/), or name it: PYTHON=/path/to/python $0"
}

make_environment() {
    local venv=$1 python
    [[ -n ${PYTHON:-} ]] || command -v python3 >/dev/null || install_system_packages python3
    python=$(find_python) || exit
    if ! "$python" -c 'import ensurepip' 2>/dev/null; then
        install_system_packages "$("$python" -c 'import sys; print("python3.%d-venv" % sys.version_info[1])')"
    fi
    say "Making a Python environment in $venv"
    "$python" -m venv --clear "$venv" >&2 || fail "The environment could not be made."
}

# set_up FOLDER CONSTRAINTS [EXTRAS]: bring the environment in FOLDER up to date and put it first on PATH.
# A stamp is written only once pip has finished, so a set-up that was interrupted is simply done again.
set_up() {
    local venv=$CHECKOUT/$1 constraints=packaging/$2 extras=${3:-}
    local stamp=$venv/ready${extras:+-$extras} busy=$venv/installing wanted
    wanted=$(cat "$CHECKOUT/pyproject.toml" "$CHECKOUT/$constraints" | cksum)
    if [[ -e $busy || $(cat "$venv/checkout" 2>/dev/null) != "$CHECKOUT" ]] || ! is_new_enough "$venv/bin/python"; then
        make_environment "$venv"
        printf '%s\n' "$CHECKOUT" >"$venv/checkout" # an environment does not survive being moved
    fi
    if [[ $(cat "$stamp" 2>/dev/null) != "$wanted" ]]; then
        say "Installing Python packages. The first time, this takes a few minutes."
        touch "$busy" # pip takes a half-written package for a whole one
        (cd "$CHECKOUT" && "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
            --constraint "$constraints" --editable ".${extras:+[$extras]}" >&2) ||
            fail "The Python packages could not be installed. Check the connection and run this again."
        printf '%s\n' "$wanted" >"$stamp"
        rm "$busy"
    fi
    export PATH=$venv/bin:$PATH
}

# Go to the top of the checkout, without losing a BUYOFU_DATA that is relative to where we were.
enter_checkout() {
    [[ ${BUYOFU_DATA:-/} == /* ]] || export BUYOFU_DATA=$PWD/$BUYOFU_DATA
    cd "$CHECKOUT" || exit
}
