#!/bin/sh
# Proves timer_properties.v of the timer, with Yosys and Z3.
# usage: prove.sh [TIMER.v [COUNTEREXAMPLE.vcd]]
# Exits 0 if the properties hold for ever, 1 if they do not or cannot be shown to, 2 on any other failure.
set -eu
refuse() { echo "$0: $*" >&2; exit 2; }
[ $# -le 2 ] || refuse "usage: prove.sh [TIMER.v [COUNTEREXAMPLE.vcd]]"
for tool in yosys yosys-smtbmc z3; do
    command -v $tool >/dev/null || refuse "$tool is missing (Debian: yosys, z3)"
done
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "${1:-$here/../esi_timer.v}" "$work/timer.v" || exit 2
cp "$here/timer_properties.v" "$work" || exit 2

(cd "$work" && yosys -q -p "
    read_verilog -formal timer.v timer_properties.v
    hierarchy -top timer_properties; proc; flatten; prep; check -assert
    async2sync; dffunmap; write_smt2 -wires model.smt2") || exit 2
# Yosys leaves out of the model, in silence, any kind of cell that it cannot write.
written=$(grep -c ': assert (' "$work/timer_properties.v" || true)
assertions=$(grep -c '^; yosys-smt2-assert ' "$work/model.smt2" || true)
[ "$written" -gt 0 ] || refuse "there are no assertions, so there is nothing to prove"
[ "$assertions" -ge "$written" ] || refuse "the model has only $assertions of the $written assertions"
if grep -q '^; yosys-smt2-assume ' "$work/model.smt2"; then refuse "the timer may assume nothing"; fi

# Only the solver's own verdict counts as a pass.
check() {
    yosys-smtbmc -s z3 --unroll --noincr --logic QF_BV --noprogress "$@" "$work/model.smt2" >"$work/log" || true
    grep -q 'Status: PASSED' "$work/log" && return 0
    grep -q 'Status: FAILED' "$work/log" && return 1
    cat "$work/log" >&2
    exit 2
}

if check -t 2 && check -i -t 1; then
    echo "proved: $assertions assertions hold after reset, and every clock keeps them"
    exit 0
fi

# A failed induction may start from a state that the timer never reaches, so look for a real run.
if check -t 6 --dump-vcd "${2:-$work/counterexample.vcd}"; then
    echo "not proved: the induction fails, though no run of 6 clocks from reset goes wrong"
else
    sed -n 's/.*Assert failed in timer_properties: /refuted: a run from reset breaks /p' "$work/log"
fi
exit 1
