#include "machines/subleq/registration.hpp"

#include "core/registry.hpp"
#include "machines/subleq/cpu/cycle_engine.hpp"

namespace minuend {

void add_subleq(Registry& registry) {
    using namespace subleq;
    registry.cpus.push_back(
        {"subleq", "Subtracts one word from another, and branches if the result is not positive", cpu_keys(),
         [](const Settings& settings) { return read_spec(settings).shape; },
         [](std::unique_ptr<Board> board) { return std::make_unique<SubleqMachine>(std::move(board)); },
         true});
    registry.engines.push_back({"cycle", "subleq", 1, {}, [](Machine& machine) {
                                    return std::make_unique<CycleEngine>(
                                        dynamic_cast<SubleqMachine&>(machine));
                                }});
    registry.file_types.push_back({.extension = ".dec", .machine = "subleq16"});
    registry.file_types.push_back({.extension = ".hex", .machine = "subleq", .is_ambiguous = true});
}

} // namespace minuend
