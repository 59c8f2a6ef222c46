#pragma once

#include "hdl/binding/binding.hpp"
#include "hdl/cosim/coverage.hpp"

namespace minuend::hdl {

/// This waiver concerns the pins, and not an instruction: an output strobe may stay high.
inline constexpr std::string_view long_strobe_waiver = "long output strobe";

/// Recognises the instructions in which a core is known to differ from the model.
class Waivers {
public:
    /// Each is an instruction's address or a coverage case. Throws Error for one that is neither.
    Waivers(const subleq::SubleqMachine& machine, const std::vector<Term>& waivers);

    bool empty() const { return addresses_.empty() && cases_.empty(); }
    /// The waiver that covers an instruction, or null. It must be given every instruction, in order.
    const std::string* match(const ModelStep& step);

private:
    const subleq::SubleqMachine& machine_;
    Coverage coverage_;
    std::vector<std::pair<Address, std::string>> addresses_;
    std::vector<std::string> cases_;
};

} // namespace minuend::hdl
