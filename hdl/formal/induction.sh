# shellcheck shell=sh
# Proof by induction with Yosys and Z3. Each prove.sh sources this, and calls `prepare` and then `prove`.
# It exits 1 if the properties do not hold or cannot be shown to, and 2 on any other failure.

refuse() { echo "$0: $*" >&2; exit 2; }

# prepare DESIGN.v PROPERTIES.v COUNTEREXAMPLE.vcd
# The top module has the name of the properties' file. With an empty third argument, no run is kept.
prepare() {
    for tool in yosys yosys-smtbmc z3; do
        command -v $tool >/dev/null || refuse "$tool is missing (Debian: yosys, z3)"
    done
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    cp "$1" "$work/design.v" || exit 2
    cp "$2" "$work" || exit 2
    top=$(basename "$2" .v)
    counterexample=${3:-$work/counterexample.vcd}
}

# translate DEFINES
translate() {
    (cd "$work" && yosys -q -p "
        read_verilog -formal $1 design.v $top.v
        ${settings:+chparam $settings $top}
        hierarchy -top $top; proc; flatten; prep; check -assert
        tee -q -o written.txt select -count t:\$assert t:\$check r:FLAVOR=assert %i %u
        async2sync; dffunmap; write_smt2 -wires model.smt2") || exit 2
    # Yosys leaves out of the model, in silence, any kind of cell that it cannot write.
    written=$(cut -d' ' -f1 "$work/written.txt")
    assertions=$(grep -c '^; yosys-smt2-assert ' "$work/model.smt2" || true)
    assumptions=$(grep -c '^; yosys-smt2-assume ' "$work/model.smt2" || true)
    [ "$assertions" -gt 0 ] || refuse "the model has no assertions, so there is nothing to prove"
    [ "$assertions" -eq "$written" ] || refuse "the model has only $assertions of the $written assertions"
    case $may_assume:$assumptions in
    nothing:0 | reset:1) ;;
    nothing:*) refuse "the model has $assumptions assumptions, but may assume nothing" ;;
    *) refuse "the model has $assumptions assumptions, but may assume only the first reset" ;;
    esac
}

# Only the solver's own verdict counts as a pass.
check() {
    yosys-smtbmc -s z3 --unroll --noincr --logic "$logic" --noprogress "$@" "$work/model.smt2" >"$work/log" || true
    grep -q 'Status: PASSED' "$work/log" && return 0
    grep -q 'Status: FAILED' "$work/log" && return 1
    cat "$work/log" >&2
    exit 2
}

# A failed induction may start from a state that the design never reaches, so look for a real run.
refute() {
    translate ""
    if check -t "$clocks" --dump-vcd "$counterexample"; then
        echo "not proved: the induction fails, though no run of $clocks clocks from reset goes wrong"
    else
        sed -n "s/.*Assert failed in $top: /refuted: a run from reset breaks /p" "$work/log"
    fi
    exit 1
}

# prove reset|nothing LOGIC CLOCKS [SETTINGS [LABEL]]
# The first argument is what the properties may assume. CLOCKS bounds the search for a counterexample, SETTINGS
# are options of Yosys's chparam, and LABEL names them in the verdict.
prove() {
    may_assume=$1 logic=$2 clocks=$3 settings=${4:-}
    translate -DINDUCTION
    # With --presat, assumptions that nothing satisfies are no pass.
    { check --presat -t 2 && check -i -t 1; } || refute
    echo "proved${5:+ with $5}: $assertions assertions hold after reset, and every clock keeps them"
}
