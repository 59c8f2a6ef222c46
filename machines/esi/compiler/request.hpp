#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace minuend::esi::compiler {

struct Input {
    enum class Kind : std::uint8_t {
        c,
        cxx,
        assembly,              ///< ESI assembly
        preprocessed_assembly, ///< ESI assembly, run through the C preprocessor first
        for_linker,            ///< an object, an archive, or a flag such as -lm whose order matters
    };
    std::string argument;
    Kind kind = Kind::for_linker;
};

/// The kind of a file, by its extension.
Input::Kind kind_of_input(const std::string& path);
bool is_c_source(const std::string& path);

struct EmbeddedFile {
    std::string name; ///< by which the program opens it
    std::string path;
};

/// The inputs and options of one build.
struct Request {
    std::vector<Input> inputs;
    std::vector<std::string> flags;           ///< for gcc, when it compiles and when it links
    std::vector<std::string> include_folders; ///< for C and for assembly
    std::vector<EmbeddedFile> files;
    std::vector<std::string> arguments; ///< argv, from argv[1]
    std::string program_name = "a.out"; ///< argv[0]
    std::string runtime;                ///< replaces the built-in runtime, unless empty
    bool allows_misalignment = false;
};

} // namespace minuend::esi::compiler
