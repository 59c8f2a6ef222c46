#!/bin/sh
# Proves subleq_properties.v of the core, for one file of parameters, with Yosys and Z3.
# usage: prove.sh PARAMETERS [CORE.v [COUNTEREXAMPLE.vcd]]
# Exits 0 if the properties hold for ever, 1 if they do not or cannot be shown to, 2 on any other failure.
set -eu
here=$(dirname "$0")
# shellcheck source=hdl/formal/induction.sh
. "$here/induction.sh"

[ $# -ge 1 ] || refuse "usage: prove.sh PARAMETERS [CORE.v [COUNTEREXAMPLE.vcd]]"
prepare "${2:-$here/../subleq_core.v}" "$here/subleq_properties.v" "${3:-}"
cp "$1" "$work/parameters" || exit 2
settings=$(sed -n 's/^\([A-Z_]*\)=\([0-9a-z'"'"']*\).*/-set \1 \2/p' "$work/parameters" | tr '\n' ' ')
# A line that was not understood would leave its parameter at the default, and prove another core.
if [ -z "$settings" ] || grep -vE "^([A-Z_]+=[0-9a-z']+)?[[:space:]]*(#.*)?$" "$work/parameters" >&2; then
    refuse "$1 must hold lines of NAME=VALUE"
fi
# 15 clocks hold the reset, the longest instruction, and the fetch after it.
prove reset QF_BV 15 "$settings"
