#include "machines/subleq/registration.hpp"

#include "core/registry.hpp"
#include "machines/subleq/cycle_engine.hpp"

namespace minuend {

void add_subleq(Registry& registry) {
    using subleq::SubleqMachine;
    registry.cpus.push_back(
        {"subleq", "Subtracts one word from another, and branches if the result is not positive",
         subleq::cpu_keys(), [](const Settings& settings) { return subleq::read_spec(settings).shape; },
         [](std::unique_ptr<Board> board) { return std::make_unique<SubleqMachine>(std::move(board)); }});
    registry.engines.push_back(
        {.name = "cycle", .cpu = "subleq", .preference = 1, .make = [](Machine& machine) {
             return std::make_unique<subleq::CycleEngine>(dynamic_cast<SubleqMachine&>(machine));
         }});
}

} // namespace minuend
