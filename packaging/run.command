#!/usr/bin/env bash
# run.sh, under the name that macOS opens on a double-click.
exec bash "$(dirname -- "$0")/run.sh" "$@"
