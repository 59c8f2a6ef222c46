#include "tests/support/rig.hpp"

#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "machines/snapshot.hpp"

namespace minuend::test {

namespace {

Description description_for(const RigOptions& options) {
    return load_description(registry(), options.machine, options.overrides);
}

} // namespace

const Registry& registry() {
    static const Registry builtin = builtin_registry();
    return builtin;
}

Rig::Rig(const RigOptions& options, Program program)
    : Rig(options, description_for(options), std::move(program)) {}

Rig::Rig(const RigOptions& options, Description description, Program program) {
    host = std::make_unique<ScriptedHost>(options.input, description.clock_rate);
    machine = build_machine(registry(), std::move(description), *host, options.seed);
    machine->load(std::move(program));
    choose_engine(registry(), *machine, options.engine);
}

Rig::Rig(const RigOptions& options, const std::string& path)
    : Rig(options, load_program(registry(), description_for(options), path)) {}

Bytes Rig::state() const {
    return save_state(*machine);
}

} // namespace minuend::test
