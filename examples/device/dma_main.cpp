// Adds a DMA controller to Minuend's devices, and runs a program on every engine that takes the machine.

#include "core/scripted_host.hpp"
#include "dma.hpp"
#include "machines/builder.hpp"
#include "machines/builtin.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"

#include <cstdio>

using namespace minuend;

int main(int argc, char** argv) {
    if (argc != 3) {
        std::fputs("usage: dma MACHINE.yaml PROGRAM\n", stderr);
        return 2;
    }
    try {
        Registry registry = builtin_registry();
        registry.devices.push_back(example::dma_type());
        const Description description = load_description(registry, argv[1]);

        ScriptedHost unused;
        for (const std::string& engine :
             engines_for(registry, *build_machine(registry, description, unused))) {
            ScriptedHost host;
            const auto machine = build_machine(registry, description, host);
            machine->load(load_program(registry, description, argv[2]));
            choose_engine(registry, *machine, engine);
            if (machine->run({}) == Stop::fault) {
                std::fprintf(stderr, "%s\n", machine->fault().c_str());
                return 3;
            }
            std::printf("%s%s cycles on %s\n", host.output().c_str(),
                        std::to_string(machine->counters().cycles).c_str(), engine.c_str());
        }
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}
