#!/usr/bin/env bash
# Unpacks a Debian source package, with Debian's patches applied, from the archives that the system uses.
# It needs no root and leaves the system's package lists alone.
set -euo pipefail

fail() {
    echo "debian-source.sh: $*" >&2
    exit 1
}

if (($# != 2)) || [[ -z $1 || $1 == -* || -z $2 ]]; then
    echo "usage: debian-source.sh PACKAGE FOLDER" >&2
    exit 2
fi
package=$1
folder=$(realpath -m -- "$2")
stamp=.debian-source

is_complete() { [[ -f $folder/$stamp && $(<"$folder/$stamp") == "$package" ]]; }

if is_complete; then
    exit 0
fi
if [[ -e $folder && (! -d $folder || -n $(ls -A "$folder")) ]]; then
    fail "$folder exists and is not an unpacked $package; remove it or choose another folder"
fi
command -v apt-get >/dev/null || fail "there is no apt-get; this needs Debian or a system based on it"
command -v dpkg-source >/dev/null || fail "there is no dpkg-source; install the package dpkg-dev"

# The work is done beside the folder and then renamed, so an interrupted run leaves no partial folder.
mkdir -p "$(dirname "$folder")"
work=$(mktemp -d "$folder.partial.XXXXXX")
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"/{sources,lists/partial,cache/archives/partial,download}

list='' parts=''
eval "$(apt-config shell list Dir::Etc::sourcelist/f parts Dir::Etc::sourceparts/d)"
count=0
for file in "$list" "$parts"/*.list "$parts"/*.sources; do
    [[ -f $file && -r $file ]] || continue
    count=$((count + 1))
    if [[ $file == *.sources ]]; then
        sed -E 's/^Types:.*/Types: deb-src/I' "$file" >"$work/sources/$count.sources"
    else
        sed -nE 's/^\s*deb(-src)?\s/deb-src /p' "$file" | awk '!seen[$0]++' >"$work/sources/$count.list"
    fi
done
((count)) || fail "apt has no sources in $list or $parts"

# The system's update hooks would refresh its own caches. apt's download user cannot enter $work.
cat >"$work/apt.conf" <<CONF
Dir::Etc::sourcelist "/dev/null";
Dir::Etc::sourceparts "$work/sources";
Dir::State::lists "$work/lists";
Dir::Cache "$work/cache";
APT::Sandbox::User "$(id -un)";
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
CONF
private_apt() { (cd "$work/download" && apt-get -q -c "$work/apt.conf" "$@") >>"$work/log" 2>&1; }

echo "debian-source.sh: getting $package" >&2
# A third party's archive may have no sources. That is an error only if no other archive has the package.
private_apt update || true
if ! private_apt source --only-source "$package"; then
    cat "$work/log" >&2
    fail "apt-get could not get the source package $package; its output is above"
fi

trees=("$work"/download/*/)
[[ ${#trees[@]} == 1 && -d ${trees[0]} ]] || fail "apt-get did not unpack $package into one folder"
echo "$package" >"${trees[0]}$stamp"
# A concurrent run may have finished first.
mv -T "${trees[0]}" "$folder" 2>"$work/log" || is_complete || fail "$(<"$work/log")"
