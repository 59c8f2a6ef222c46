#include "hdl/cosim/waivers.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace minuend::hdl {

Waivers::Waivers(const subleq::SubleqMachine& machine, const std::vector<Term>& waivers)
    : machine_(machine), coverage_(machine) {
    for (const Term& waiver : waivers) {
        try {
            const std::vector<std::string>& names = coverage_.all_names();
            if (waiver.text.find_first_of("0123456789") == 0) {
                addresses_.emplace_back(parse_unsigned(waiver.text), "the instruction at " + waiver.text);
            } else if (std::ranges::count(names, waiver.text) != 0) {
                cases_.push_back(waiver.text);
            } else if (waiver.text != long_strobe_waiver) {
                const std::string nearest = suggestion(waiver.text, names);
                throw Error(fmt::format(
                    "'{}' is neither an address nor a coverage case{}", waiver.text,
                    nearest.empty() ? fmt::format("; the cases are: {}", fmt::join(names, "; ")) : nearest));
            }
        } catch (const Error& error) {
            const std::string message = fmt::format("{}: {}", waiver.key, error.what());
            if (waiver.location.source) {
                fail_at(waiver.location, message);
            }
            throw Error(message);
        }
    }
}

const std::string* Waivers::match(const ModelStep& step) {
    if (!cases_.empty()) {
        coverage_.note(machine_, step);
    }
    for (const Coverage::Case& each : coverage_.cases()) {
        if (const auto found = std::ranges::find(cases_, each.name);
            each.was_just_reached && found != cases_.end()) {
            return &*found;
        }
    }
    for (const auto& [address, name] : addresses_) {
        if (address == step.instruction.pc) {
            return &name;
        }
    }
    return nullptr;
}

} // namespace minuend::hdl
