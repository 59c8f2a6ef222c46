#include "machines/esi/compiler/request.hpp"

#include "core/files.hpp"

namespace minuend::esi::compiler {

Input::Kind kind_of_input(const std::string& path) {
    const std::string extension = extension_of(path);
    if (extension == ".cc" || extension == ".cpp" || extension == ".cxx" || path.ends_with(".C")) {
        return Input::Kind::cxx;
    }
    if (extension == ".c" || extension == ".i") {
        return Input::Kind::c;
    }
    if (extension == ".s" || extension == ".asm") {
        return path.ends_with(".S") ? Input::Kind::preprocessed_assembly : Input::Kind::assembly;
    }
    return Input::Kind::for_linker;
}

bool is_c_source(const std::string& path) {
    return kind_of_input(path) <= Input::Kind::cxx;
}

} // namespace minuend::esi::compiler
