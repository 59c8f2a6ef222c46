#!/bin/bash
# usage: check_layering.sh ROOT
# Prints each #include in the source under ROOT that breaks the layering, and fails if there is one.
set -euo pipefail
cd "$1"

layers=(core devices machines hdl frontend)
# The lists `set(FOLDER_headers NAME...)` in the install rules, as paths.
installed=$(tr '\n' ' ' <cmake/install.cmake | grep -oE 'set\([a-z]+_headers [^)]*' |
    awk '{ gsub(/^set\(|_headers$/, "", $1); for (i = 2; i <= NF; i++) printf "%s/%s.hpp ", $1, $i }')

grep -rnE --include='*.[ch]pp' --include='*.[ch]' --include='*.in' '^\s*#\s*include\s*["<]' "${layers[@]}" |
    awk -v layers="${layers[*]} tests" -v installed="$installed" '
    function normalise(path,    parts, kept, count, depth, i) {
        count = split(path, parts, "/")
        for (i = 1; i <= count; i++) {
            if (parts[i] == ".." && depth > 0) depth--
            else if (parts[i] != "." && parts[i] != "") kept[++depth] = parts[i]
        }
        for (i = 1; i <= depth; i++) path = (i == 1 ? "" : path "/") kept[i]
        return path
    }
    function exists(path,    line, status) {
        status = (getline line <path)
        close(path)
        return status >= 0
    }
    function rank_of(path) { return rank[substr(path, 1, index(path, "/") - 1)] + 0 }
    function forbid(is_broken, rule) {
        if (!is_broken) return
        printf "%s:%s: includes %s, but %s\n", file, number, header, rule
        failed = 1
    }
    BEGIN {
        for (i = split(layers, names); i > 0; i--) rank[names[i]] = i
        for (i = split(installed, names); i > 0; i--) is_installed[names[i]] = 1
        x64 = "^machines/subleq/jit/backend/x64/"
    }
    {
        split($0, fields, /[:"<>]/)
        file = fields[1]; number = fields[2]; header = fields[4]
        # As in a compiler, a quoted name is looked for beside the file first, and then from the root.
        beside = file; sub(/[^\/]*$/, "", beside); beside = normalise(beside header)
        header = $0 ~ /include[ \t]*"/ && (header ~ /^\./ || exists(beside)) ? beside : normalise(header)

        forbid(rank_of(header) > rank_of(file), "a layer may include only itself and those below it")
        forbid(header ~ /(^|\/)(SDL|imgui)/ && file !~ /^frontend\//, "only frontend/ may use SDL and ImGui")
        forbid((file in is_installed) && rank_of(header) && !(header in is_installed),
               "an installed header may include only installed ones")
        forbid((header ~ /^asmjit\// || header ~ x64) && file !~ x64, "only the x64 backend may know x86")
        forbid(file ~ /^machines\/subleq\/cpu\// && header ~ /^machines\/subleq\/(interp|jit)\//,
               "the CPU may not depend on its engines")
        forbid(file ~ /^frontend\/debugger\/core\// && header ~ /^frontend\/debugger\/(cli|gui)\//,
               "the debugger core may not depend on its user interfaces")
    }
    END { exit failed }'
