#include "core/numbers.hpp"
#include "frontend/cosim/modes.hpp"

#include <fmt/core.h>
#include <memory>

namespace minuend {

std::string counted(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

Command make_cosim_command() {
    const auto options = std::make_shared<CosimOptions>();
    Command command{"cosim",
                    "Check a Verilog core against the model, clock by clock",
                    {"minuend cosim --headless --max-cycles 10_000_000", "minuend cosim -m esi --random 1000",
                     "minuend cosim -m sic1 --random 1000 --core my_core.v --compare instructions",
                     "minuend cosim program.s --core my_core.v --wave bug.fst --wave-last 200"}};
    options->add_to(command.options);
    command.run = [options](const Registry& registry) {
        options->validate();
        return options->random ? cosim_random(registry, *options) : cosim_program(registry, *options);
    };
    return command;
}

} // namespace minuend
