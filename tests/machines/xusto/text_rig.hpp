#pragma once

#include "machines/xusto/machine.hpp"
#include "tests/support/rig.hpp"

namespace minuend::xusto {

inline test::Rig rig_for(std::string_view text, test::RigOptions options = {}) {
    options.machine = "xusto";
    return {options, Program{.name = "a.xs2", .image = {text.begin(), text.end()}}};
}

inline XustoMachine& machine_of(const test::Rig& rig) {
    return dynamic_cast<XustoMachine&>(*rig.machine);
}

} // namespace minuend::xusto
