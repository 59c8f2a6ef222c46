#!/bin/sh
# Proves subleq_properties.v of the core, for one file of parameters, with Yosys and Z3.
# usage: prove.sh PARAMETERS [CORE.v [COUNTEREXAMPLE.vcd]]
# Exits 0 if the properties hold for ever, 1 if they do not or cannot be shown to, 2 on any other failure.
set -eu
[ $# -ge 1 ] || { echo "usage: $0 PARAMETERS [CORE.v [COUNTEREXAMPLE.vcd]]" >&2; exit 2; }
for tool in yosys yosys-smtbmc z3; do
    command -v $tool >/dev/null || { echo "$0: $tool is missing (Debian: yosys, z3)" >&2; exit 2; }
done
refuse() { echo "$0: $*" >&2; exit 2; }
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "${2:-$here/../subleq_core.v}" "$work/core.v" || exit 2
cp "$here/subleq_properties.v" "$work" || exit 2
cp "$1" "$work/parameters" || exit 2
settings=$(sed -n 's/^\([A-Z_]*\)=\([0-9a-z'"'"']*\).*/-set \1 \2/p' "$work/parameters" | tr '\n' ' ')
# A line that was not understood would leave its parameter at the default, and prove another core.
if [ -z "$settings" ] || grep -vE "^([A-Z_]+=[0-9a-z']+)?[[:space:]]*(#.*)?$" "$work/parameters" >&2; then
    refuse "$1 must hold lines of NAME=VALUE"
fi
counterexample=${3:-$work/counterexample.vcd}

translate() {
    (cd "$work" && yosys -q -p "
        read_verilog -formal $1 core.v subleq_properties.v
        chparam $settings subleq_properties
        hierarchy -top subleq_properties; proc; flatten; prep; check -assert
        tee -q -o written.txt select -count t:\$assert t:\$check r:FLAVOR=assert %i %u
        async2sync; dffunmap; write_smt2 -wires model.smt2") || exit 2
    # Yosys leaves out of the model, in silence, any kind of cell that it cannot write.
    written=$(cut -d' ' -f1 "$work/written.txt")
    assertions=$(grep -c '^; yosys-smt2-assert ' "$work/model.smt2" || true)
    assumptions=$(grep -c '^; yosys-smt2-assume ' "$work/model.smt2" || true)
    [ "$assertions" -gt 0 ] || refuse "the model has no assertions, so there is nothing to prove"
    [ "$assertions" -eq "$written" ] || refuse "the model has only $assertions of the $written assertions"
    [ "$assumptions" -eq 1 ] || refuse "the model has $assumptions assumptions, but may assume only the first reset"
}

# Only the solver's own verdict counts as a pass.
check() {
    yosys-smtbmc -s z3 --unroll --noincr --logic QF_BV --noprogress "$@" "$work/model.smt2" >"$work/log" || true
    grep -q 'Status: PASSED' "$work/log" && return 0
    grep -q 'Status: FAILED' "$work/log" && return 1
    cat "$work/log" >&2
    exit 2
}

translate -DINDUCTION
# With --presat, assumptions that nothing satisfies are no pass.
if check --presat -t 2 && check -i -t 1; then
    echo "proved: $assertions assertions hold after reset, and every clock keeps them"
    exit 0
fi

# A failed induction may start from a state that the core never reaches, so look for a real run:
# reset, the longest instruction, and the fetch after it.
translate ""
if check -t 15 --dump-vcd "$counterexample"; then
    echo "not proved: the induction fails, though no run of 15 clocks from reset goes wrong"
else
    sed -n 's/.*Assert failed in subleq_properties: /refuted: a run from reset breaks /p' "$work/log"
fi
exit 1
