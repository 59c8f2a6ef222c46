#pragma once

#include "frontend/assembler/image_files.hpp"
#include "machines/esi/compiler/request.hpp"

namespace minuend::cc {

struct CcOptions {
    enum class Stage : std::uint8_t {
        image,
        object,   ///< -c
        gcc_only, ///< -E, -S, --version and the like
    };

    Stage stage = Stage::image;
    esi::compiler::Request request;
    std::string machine = "esi";
    std::vector<std::string> overrides;
    assembler::ImageFiles files; ///< `image` is whatever -o names
    std::string executable;
};

/// Parses a gcc-style command line. Flags that Minuend does not know are passed on to gcc.
CcOptions parse_cc_options(const std::vector<std::string>& words);

} // namespace minuend::cc
