#!/usr/bin/env bash
# usage: check_page.sh MINUEND PAGE.md [PATTERN OF COMMANDS TO SKIP], from the root of the source tree
# Checks a page's links, and runs the `$ minuend` lines of its console blocks in order, in a scratch folder.
set -euo pipefail
PATH="$(dirname "$(realpath "$1")"):$PATH"
page=$2 skipped=${3:-^$}
[[ -f $page ]] || { echo "there is no $page" && exit 1; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R firmware configs docs examples hdl LICENSE "$scratch"
unset DISPLAY WAYLAND_DISPLAY
export XDG_CACHE_HOME=$scratch/.cache
status=0

prose() {
    awk '/^ *```/ { fenced = !fenced; next } !fenced { gsub(/`[^`]*`/, ""); print }' "$1"
}

anchors() {
    awk '/^ *```/ { fenced = !fenced } !fenced && sub(/^#+ /, "") {
        $0 = tolower($0); gsub(/[^a-z0-9 _-]/, ""); gsub(/ /, "-"); print }' "$1"
}

commands() {
    awk '/^ *```/ { console = /```console/; next }
         console && (continued || sub(/^ *\$ minuend/, "minuend")) {
             continued = sub(/\\$/, ""); printf "%s%s", $0, continued ? "" : "\n" }' "$page"
}

while IFS='#' read -r file anchor; do
    target=$(dirname "$page")/${file:-$(basename "$page")}
    if [[ ! -e $target ]] || { [[ -n $anchor ]] && ! grep -qxF -- "$anchor" <(anchors "$target"); }; then
        echo "$page: broken link to $file${anchor:+#$anchor}"
        status=1
    fi
done < <(prose "$page" | grep -oP '\]\(\K(?![a-z]+:)[^)]+')

found=0
while IFS= read -r command; do
    found=$((found + 1))
    [[ $command =~ $skipped ]] && echo "not in this build: $command" && continue
    echo "\$ $command"
    (cd "$scratch" && timeout 120 bash -o pipefail -c "$command" </dev/null >.output 2>&1) || {
        echo "$page: that gave status $?:" && tail -n 20 "$scratch/.output"
        status=1
    }
done < <(commands)
if ((found == 0)) && grep -q '^ *```console' "$page"; then
    echo "$page: its console blocks have no command to run"
    status=1
fi
exit $status
