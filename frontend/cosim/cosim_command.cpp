#include "frontend/cosim/options.hpp"

#include <memory>

namespace minuend {

Command make_cosim_command() {
    const auto options = std::make_shared<CosimOptions>();
    Command command{"cosim",
                    "Check a Verilog core against the model, clock by clock",
                    {"minuend cosim --headless --max-cycles 10_000_000", "minuend cosim -m esi --random 1000",
                     "minuend cosim -m sic1-game --random 1000 --core builtin:hdl/examples/simple_core.v "
                     "--compare instructions",
                     "minuend cosim esi/hello --wave end.fst --wave-last 200"}};
    options->add_to(command.options);
    command.run = [options](const Registry& registry) {
        options->validate();
        return options->random ? cosim_random(registry, *options) : cosim_program(registry, *options);
    };
    return command;
}

} // namespace minuend
