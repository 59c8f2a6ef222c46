# Script mode: writes OUTPUT, a C++ table of the FILES under ROOT.
set(rows "")
foreach(name IN LISTS FILES)
  file(SIZE "${ROOT}/${name}" size)
  file(READ "${ROOT}/${name}" hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND rows "        {\"${name}\", {\"${escaped}\", ${size}}},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"core/io/resources.hpp\"

std::span<const minuend::Resource> minuend::resources() {
    static constexpr Resource table[] = {
${rows}    };
    return table;
}
")
