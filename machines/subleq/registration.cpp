#include "machines/subleq/registration.hpp"

#include "core/registry.hpp"
#include "machines/subleq/cycle_engine.hpp"
#include "machines/subleq/interp_engine.hpp"

namespace minuend {

namespace {

template <typename Kind>
std::unique_ptr<Engine> make_subleq_engine(Machine& machine) {
    return std::make_unique<Kind>(dynamic_cast<subleq::SubleqMachine&>(machine));
}

} // namespace

void add_subleq(Registry& registry) {
    using namespace subleq;
    registry.cpus.push_back(
        {"subleq", "Subtracts one word from another, and branches if the result is not positive", cpu_keys(),
         [](const Settings& settings) { return read_spec(settings).shape; },
         [](std::unique_ptr<Board> board) { return std::make_unique<SubleqMachine>(std::move(board)); }});
    registry.engines.push_back({"cycle", "subleq", 1, {}, make_subleq_engine<CycleEngine>});
    registry.engines.push_back({"interp", "subleq", 2, {}, make_subleq_engine<InterpEngine>});
}

} // namespace minuend
