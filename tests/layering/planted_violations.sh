#!/bin/bash
# Shows that check_layering.sh can fail: plants one include at a time in a small tree that otherwise passes.
set -euo pipefail
check=$(dirname "$(realpath "$0")")/check_layering.sh
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
cd "$tree"
mkdir cmake core devices machines hdl frontend
printf 'set(core_headers bus\n    types)\nset(machines_headers builder)\n' >cmake/install.cmake
echo '#include <vector>' >core/private.hpp

# plant FILE LINE MESSAGE: the check must fail with MESSAGE at that line, or pass if MESSAGE is empty.
plant() {
    local output status=0
    mkdir -p "$(dirname "$1")"
    printf '#pragma once\n%s\n' "$2" >"$1"
    output=$("$check" . 2>&1) || status=$?
    rm "$1"
    if [[ -z $3 && $status == 0 ]] || [[ -n $3 && $status == 1 && $output == "$1:2: "*"$3"* ]]; then
        return
    fi
    echo "$1 with '$2': expected '${3:-a pass}', got status $status and '$output'"
    exit 1
}

plant core/a.cpp '#include "devices/ram.hpp"' 'a layer may'
plant devices/a.cpp '#include <machines/builder.hpp>' 'a layer may'
plant machines/soup/a.hpp '  #  include "../../hdl/ports.hpp" // why' 'a layer may'
plant hdl/a.cpp.in '#include <core/../frontend/a.hpp>' 'a layer may'
plant frontend/a.cpp '#include "tests/support/rig.hpp"' 'a layer may'
plant frontend/a.cpp '#include "../hdl/ports.hpp"' ''

plant devices/a.cpp '#include <SDL2/SDL.h>' 'SDL and ImGui'
plant hdl/a.cpp '#include "imgui.h"' 'SDL and ImGui'
plant frontend/a.cpp '#include <SDL.h>' ''

plant core/types.hpp '#include "private.hpp"' 'only installed'
plant machines/builder.hpp '#include <core/private.hpp>' 'only installed'
plant machines/builder.hpp '#include "core/types.hpp"' ''

backend=machines/subleq/jit/backend
plant $backend/a.cpp '#include <asmjit/x86.h>' 'x64 backend'
plant $backend/bytecode/a.cpp '#include "../x64/ops.hpp"' 'x64 backend'
plant frontend/a.cpp "#include \"$backend/x64/ops.hpp\"" 'x64 backend'
plant $backend/x64/a.cpp '#include <asmjit/x86.h>' ''

plant machines/subleq/cpu/a.cpp '#include "../interp/loop.hpp"' 'its engines'
plant machines/subleq/cpu/a.cpp '#include "machines/subleq/jit/engine.hpp"' 'its engines'
plant machines/subleq/jit/a.cpp '#include "machines/subleq/cpu/cpu.hpp"' ''

plant frontend/debugger/core/a.cpp '#include "frontend/debugger/cli/a.hpp"' 'user interfaces'
plant frontend/debugger/core/a.cpp '#include "../gui/a.hpp"' 'user interfaces'
plant frontend/debugger/gui/a.cpp '#include "../core/a.hpp"' ''

: >cmake/install.cmake
if "$check" .; then
    echo "the check passed without a list of installed headers"
    exit 1
fi
