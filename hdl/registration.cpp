#include "hdl/registration.hpp"

#include "core/registry.hpp"
#include "hdl/core_builder.hpp"
#include "hdl/parameters.hpp"
#include "hdl/rtl_engine.hpp"

namespace minuend {
namespace {

std::unique_ptr<Engine> make_rtl_engine(Machine& machine) {
    subleq::SubleqMachine& subleq_machine = hdl::machine_for_core(machine);
    const auto announce = [&](const std::string& text) {
        machine.board().host->log("minuend: " + text + '\n');
    };
    const hdl::CoreMaker make_core = hdl::find_core(subleq_machine, {.announce = announce});
    return std::make_unique<hdl::RtlEngine>(subleq_machine, std::unique_ptr<hdl::Core>(make_core()));
}

} // namespace

void add_rtl_engine(Registry& registry) {
    registry.engines.push_back({.name = "rtl",
                                .cpu = "subleq",
                                .preference = -1,
                                .objection = hdl::rtl_objection,
                                .make = make_rtl_engine});
}

} // namespace minuend
