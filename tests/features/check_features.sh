#!/usr/bin/env bash
# usage: check_features.sh SOURCE_FOLDER CMAKE
# Configures with the optional libraries hidden, and compiles the sources that take their place.
set -euo pipefail
source=$1 cmake=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

expect() {
    tr -s ' \n' ' ' <log | grep -F -- "$1" >/dev/null || { echo "wanted \"$1\" in:" && cat log && exit 1; }
}

configure() {
    PKG_CONFIG_LIBDIR=$scratch/packages PKG_CONFIG_PATH='' "$cmake" -S "$source" -B build -G Ninja \
        -DCMAKE_BUILD_TYPE=Debug -DMINUEND_WERROR=ON -DCMAKE_DISABLE_FIND_PACKAGE_{verilator,hwy,Catch2}=ON "$@" >log 2>&1
}

mkdir packages
configure -DCMAKE_DISABLE_FIND_PACKAGE_asmjit=ON || { cat log && exit 1; }
[[ $(uname -m) != x86_64 ]] || expect "Building with MINUEND_JIT off."
for feature in RTL SOUP LINE_EDITOR DWARF OPL3 DEBUG_WINDOW TESTS; do
    expect "Building with MINUEND_$feature off."
done
mapfile -t fallbacks < <("$cmake" --build build -- -t inputs minuend | grep '/none/.*\.o$')
((${#fallbacks[@]} == 6)) || { echo "wanted six fallbacks, and got: ${fallbacks[*]}" && exit 1; }
"$cmake" --build build --parallel 1 --target "${fallbacks[@]}"

# Libraries of a later day, with nothing of the interfaces that we know.
mkdir -p later/backends later/asmjit
echo '#error' | tee later/{imgui.h,asmjit/x86.h} later/backends/imgui_impl_sdl{2,renderer2}.cpp >/dev/null
printf 'includedir=%s\nName: imgui\nDescription: later\nVersion: 9.0\nCflags: -I%s\n' "$PWD"/later{,} >packages/imgui.pc
cat >later/asmjit-config.cmake <<'CMAKE'
add_library(asmjit::asmjit INTERFACE IMPORTED)
target_include_directories(asmjit::asmjit INTERFACE ${CMAKE_CURRENT_LIST_DIR})
CMAKE
configure -DCMAKE_DISABLE_FIND_PACKAGE_asmjit=OFF -Dasmjit_DIR="$PWD/later" -DMINUEND_IMGUI_BACKENDS="$PWD/later/backends" ||
    { cat log && exit 1; }
expect "does not compile with Dear ImGui 9.0"
[[ $(uname -m) != x86_64 ]] || expect "does not compile with this version of AsmJit"

if configure -DMINUEND_REQUIRE_FEATURES=ON; then
    echo "MINUEND_REQUIRE_FEATURES let a missing library pass" && exit 1
fi
expect "configure with -DMINUEND_DWARF=OFF"
