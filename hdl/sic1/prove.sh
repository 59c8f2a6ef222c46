#!/bin/sh
# Proves pipeline_properties.v of the pipelined SIC-1, with and without HALT_STOPS, with Yosys and Z3.
# usage: prove.sh [CORE.v [COUNTEREXAMPLE.vcd]]
# Exits 0 if the properties hold for ever, 1 if they do not or cannot be shown to, 2 on any other failure.
set -eu
here=$(dirname "$0")
# shellcheck source=hdl/formal/induction.sh
. "$here/../formal/induction.sh"

[ $# -le 2 ] || refuse "usage: prove.sh [CORE.v [COUNTEREXAMPLE.vcd]]"
prepare "${1:-$here/sic1_pipeline.v}" "$here/pipeline_properties.v" "${2:-}"
for halt_stops in 1 0; do
    prove reset QF_ABV 10 "-set HALT_STOPS $halt_stops" "HALT_STOPS=$halt_stops"
done
