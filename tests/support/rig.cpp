#include "tests/support/rig.hpp"

#include "examples/device/dma.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "machines/snapshot.hpp"
#include "tests/support/random_writer.hpp"

namespace minuend::test {

namespace {

Description description_for(const RigOptions& options) {
    return load_description(*options.parts, options.machine, options.overrides);
}

} // namespace

const Registry& registry() {
    static const Registry builtin = builtin_registry();
    return builtin;
}

const Registry& extended_registry() {
    static const Registry extended = [] {
        Registry parts = builtin_registry();
        parts.devices.push_back(example::dma_type());
        parts.devices.push_back(random_writer_type());
        return parts;
    }();
    return extended;
}

std::vector<std::string> library_engines() {
    return engines_for(registry(), *Rig({"subleq16"}, Program{}).machine);
}

Rig::Rig(const RigOptions& options, Program program)
    : Rig(options, description_for(options), std::move(program)) {}

Rig::Rig(const RigOptions& options, Description description, Program program) {
    host = std::make_unique<ScriptedHost>(options.input, description.clock_rate);
    machine = build_machine(*options.parts, std::move(description), *host, options.seed);
    machine->load(std::move(program));
    choose_engine(*options.parts, *machine, options.engine);
}

Rig::Rig(const RigOptions& options, const std::string& path)
    : Rig(options, load_program(*options.parts, description_for(options), path)) {}

Bytes Rig::state() const {
    return save_state(*machine);
}

} // namespace minuend::test
