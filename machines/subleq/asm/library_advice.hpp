#pragma once

#include "machines/subleq/asm/target.hpp"

namespace minuend::esi {

/// Tells where an undefined symbol is to be had. The built-in libraries are assembled to find that out, when
/// the first such name is asked about.
class LibraryAdvice {
public:
    explicit LibraryAdvice(const Target& target) : target_(target) {}

    /// The end of a message, as in "; FILE has the runtime"; or "".
    std::string advice_for(const std::string& name);

private:
    void read_libraries();

    const Target& target_;
    std::map<std::string, std::string> advice_;
};

} // namespace minuend::esi
