#!/bin/sh
# Proves timer_properties.v of the timer, with Yosys and Z3.
# usage: prove.sh [TIMER.v [COUNTEREXAMPLE.vcd]]
# Exits 0 if the properties hold for ever, 1 if they do not or cannot be shown to, 2 on any other failure.
set -eu
here=$(dirname "$0")
# shellcheck source=hdl/formal/induction.sh
. "$here/../../formal/induction.sh"

[ $# -le 2 ] || refuse "usage: prove.sh [TIMER.v [COUNTEREXAMPLE.vcd]]"
prepare "${1:-$here/../esi_timer.v}" "$here/timer_properties.v" "${2:-}"
prove nothing QF_BV 6
