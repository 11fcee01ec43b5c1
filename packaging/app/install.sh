#!/usr/bin/env bash
# Puts the application, from where it lies, in this user's menu, and lets it open .buyofu files.
# With --remove, undoes that. Projects and settings are never touched.
set -euo pipefail

here=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd -P)
data=${XDG_DATA_HOME:-$HOME/.local/share}
bin=$HOME/.local/bin
entry=$data/applications/buyofu-studio.desktop
icon=$data/icons/hicolor/scalable/apps/buyofu-studio.svg
mime=$data/mime/packages/buyofu-studio.xml

add() {
    mkdir -p "$bin" "${entry%/*}" "${icon%/*}" "${mime%/*}"
    for program in buyofu buyofu-studio; do
        if [[ -e $bin/$program && ! -L $bin/$program ]]; then
            echo "$bin/$program is another installation's, and is left as it is."
        else
            ln -sfn "$here/$program" "$bin/$program"
        fi
    done
    cp "$here/buyofu-studio.svg" "$icon"
    cp "$here/buyofu-studio.xml" "$mime"
    # A desktop entry escapes once for the quoted argument, and again for the string that holds it.
    quoted=$(sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g' <<<"$here/buyofu-studio")
    { grep -v '^Exec=' "$here/buyofu-studio.desktop" && printf 'Exec="%s" %%F\n' "$quoted"; } >"$entry"
    echo "Buyo-fu Studio is in your applications menu. If you move this folder, run this again."
}

remove() {
    rm -f "$entry" "$icon" "$mime"
    for program in buyofu buyofu-studio; do
        [[ ! $bin/$program -ef $here/$program ]] || rm "$bin/$program"
    done
    echo "Buyo-fu Studio is out of your applications menu. You can now delete this folder."
}

case ${1:-} in
'') add ;;
--remove) remove ;;
*) echo "Usage: $0 [--remove]" >&2 && exit 2 ;;
esac
# A desktop that lacks these tools does not read their caches either.
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
