#include "frontend/debugger/core/expression.hpp"
#include "frontend/soup/options.hpp"
#include "frontend/soup/summary_file.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/rig.hpp"

namespace minuend::fuzz {

namespace {

/// The first byte chooses the machine, and whether a value or a place is read.
auto expression_target() {
    auto rigs = std::make_shared<std::vector<test::Rig>>();
    rigs->emplace_back(test::RigOptions{"sic1"}, "builtin:firmware/sic1/add.sic");
    rigs->emplace_back(test::RigOptions{"xusto"}, "builtin:firmware/xusto/hello.xs2");
    rigs->emplace_back(test::RigOptions{"evochora"}, "builtin:firmware/evochora/spiral.evo");
    std::vector<std::shared_ptr<debug::Inspector>> inspectors;
    for (const test::Rig& rig : *rigs) {
        inspectors.push_back(debug::make_inspector(*rig.machine));
    }
    return [rigs, inspectors](const std::string& input) {
        const auto choice = static_cast<std::uint8_t>(input[0]);
        debug::Arguments arguments(*inspectors[choice / 2 % inspectors.size()],
                                   std::string_view(input).substr(std::min<std::size_t>(input.size(), 1)));
        if (choice % 2 == 0) {
            arguments.type_prefix();
            arguments.value().value();
        } else {
            arguments.place();
        }
        arguments.count(1);
    };
}

/// The first byte chooses the flag.
void fuzz_soup_flag(const std::string& input) {
    const std::string text = input.substr(std::min<std::size_t>(input.size(), 1));
    switch (static_cast<std::uint8_t>(input[0]) % 3) {
    case 0: soup::parse_seeds(text); break;
    case 1: soup::parse_rates(text); break;
    default: soup::parse_grid(text);
    }
}

void fuzz_summary(const std::string& input) {
    const MemoryFile file(input);
    soup::SummaryFile(file.path(), "v1-27f7ebc4").has_takeover({1 << 18, 1});
}

} // namespace

std::vector<Target> command_targets() {
    return {
        {"expression", expression_target(),
         seeds_of({"0[&@next + 1] / -2 << 3 == 'a' || !$pc % ~0x1f", "1add.sic:3", "2[1, 0] * 2", "31, 0",
                   "4DATA:DR0 >= energy", "50|0"})},
        {"soup-flag", fuzz_soup_flag, seeds_of({"01-3,7", "10,0.001,1/4096", "2240x135"})},
        {"summary", fuzz_summary, seeds_under("tests/samples", ".csv")},
    };
}

} // namespace minuend::fuzz
