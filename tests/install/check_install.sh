#!/usr/bin/env bash
# usage: check_install.sh BUILD_FOLDER CMAKE HAS_RTL
# Installs into a scratch prefix, moves that, and uses what is there as a stranger would.
set -euo pipefail
build=$1 cmake=$2 has_rtl=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset DISPLAY WAYLAND_DISPLAY DESTDIR

expect() {
    [[ $2 == *"$1"* ]] || { printf 'wanted "%s" in:\n%s\n' "$1" "$2" && exit 1; }
}

# By component, so as to leave alone the install_manifest.txt of a real installation, which root may own.
for component in program library; do
    "$cmake" --install "$build" --component $component --prefix "$scratch/first" >/dev/null
done
prefix="$scratch/moved é"
mv first "$prefix"
PATH="$prefix/bin:$PATH"

machines=$(minuend machines | cut -d' ' -f1)
expect sic1 "$machines"
for machine in $machines; do
    expect "name: $machine" "$(minuend machines "$prefix/share/minuend/configs/$machine.yaml")"
    minuend run "$machine" --headless --max-instructions 1000 --report report.json </dev/null >/dev/null
    expect "\"$machine\"" "$(<report.json)"
done
if ((has_rtl)); then
    minuend cosim hello -m esi </dev/null
fi
for file in subleq_core.v formal/{prove,induction}.sh parameters/sic1.txt fpga/build.sh common/uart_rx.v \
    sic1/sic1_pipeline.yaml esi/esi_computer.v; do
    ls "$prefix/share/minuend/hdl/$file"
done
minuend test "$prefix/share/doc/minuend/docs/tutorial/suite.yaml"
expect '\-\-max\-instructions' "$(<"$prefix/share/man/man1/minuend.1")"

# shellcheck source=/dev/null
source "$prefix/share/bash-completion/completions/minuend"
completions() {
    COMP_WORDS=(minuend "$@") COMP_CWORD=$#
    _minuend minuend "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "[${COMPREPLY[*]}]"
}
expect '[machines]' "$(completions mach)"
expect '[--headless]' "$(completions run --headl)"
expect '[sic1-game]' "$(completions run -m sic1-)"
expect '[report.json]' "$(completions run --restore repo)"

# No installed header may need one that is not.
cd "$prefix/include/minuend"
grep -rhoP '#include "\K[^"]+' . | sort -u | xargs ls >/dev/null
cd "$scratch"

example="$prefix/share/minuend/examples/device"
"$cmake" -S "$example" -B example -DCMAKE_PREFIX_PATH="$prefix"
"$cmake" --build example
# Four instructions of 6 clocks and a clear of 5, and five transfers that wait 2 clocks for the multiplier.
expect $'5535\n39 cycles' "$(example/multiplier "$example/machine.yaml" "$example/product.s")"
expect $'33\n10000\n60048 cycles on interp' "$(example/dma "$example/dma.yaml" "$example/copy.s")"
