#include "machines/subleq/interp/loop_engine.hpp"

#include "machines/subleq/interp/driver.hpp"

namespace minuend::subleq {

Stop LoopEngine::run(const Limits& limits) {
    return interpret(machine_, memory_, limits, unlimited, NoObserver{}).value_or(Stop::limit);
}

} // namespace minuend::subleq
