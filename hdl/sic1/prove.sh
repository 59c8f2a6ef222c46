#!/bin/sh
# Proves pipeline_properties.v of the pipelined SIC-1, with and without HALT_STOPS, with Yosys and Z3.
# usage: prove.sh [CORE.v [COUNTEREXAMPLE.vcd]]
# Exits 0 if the properties hold for ever, 1 if they do not or cannot be shown to, 2 on any other failure.
set -eu
refuse() { echo "$0: $*" >&2; exit 2; }
for tool in yosys yosys-smtbmc z3; do
    command -v $tool >/dev/null || refuse "$tool is missing (Debian: yosys, z3)"
done
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "${1:-$here/sic1_pipeline.v}" "$work/core.v" || exit 2
cp "$here/pipeline_properties.v" "$work" || exit 2
counterexample=${2:-$work/counterexample.vcd}

translate() {
    (cd "$work" && yosys -q -p "
        read_verilog -formal $1 core.v pipeline_properties.v
        chparam -set HALT_STOPS $halt_stops pipeline_properties
        hierarchy -top pipeline_properties; proc; flatten; prep; check -assert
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
    yosys-smtbmc -s z3 --unroll --noincr --logic QF_ABV --noprogress "$@" "$work/model.smt2" >"$work/log" || true
    grep -q 'Status: PASSED' "$work/log" && return 0
    grep -q 'Status: FAILED' "$work/log" && return 1
    cat "$work/log" >&2
    exit 2
}

# A failed induction may start from a state that the core never reaches, so look for a real run.
refute() {
    translate ""
    if check -t 10 --dump-vcd "$counterexample"; then
        echo "not proved: the induction fails, though no run of 10 clocks from reset goes wrong"
    else
        sed -n 's/.*Assert failed in pipeline_properties: /refuted: a run from reset breaks /p' "$work/log"
    fi
    exit 1
}

for halt_stops in 1 0; do
    translate -DINDUCTION
    # With --presat, assumptions that nothing satisfies are no pass.
    { check --presat -t 2 && check -i -t 1; } || refute
    echo "proved with HALT_STOPS=$halt_stops: $assertions assertions hold after reset, and every clock keeps them"
done
