// Adds a hardware multiplier to Minuend's devices, and runs a program on a machine that maps it.

#include "core/archive.hpp"
#include "core/scripted_host.hpp"
#include "machines/builder.hpp"
#include "machines/builtin.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"

#include <array>
#include <cstdio>

using namespace minuend;

namespace {

/// Words 0 and 1 hold the factors, and word 2 reads as their product, shifted right.
class Multiplier : public Device {
public:
    explicit Multiplier(const Settings& settings) : shift_(settings.count("shift")) {}

    std::uint64_t words() const override { return 3; }
    Word read(std::uint64_t offset, TransferKind /*kind*/) override { return peek(offset); }
    Word peek(std::uint64_t offset) const override {
        return offset < 2 ? factors_[offset] : factors_[0] * factors_[1] >> shift_;
    }
    void write(std::uint64_t offset, Word value) override {
        if (offset < 2) {
            factors_[offset] = value;
        }
    }
    void serialize(Archive& archive) override { archive(factors_); }

private:
    std::uint64_t shift_;
    std::array<Word, 2> factors_{};
};

DeviceType multiplier_type() {
    return {
        .name = "multiplier",
        .summary = "Two factors and their product",
        .keys = {{.name = "shift",
                  .type = Key::Type::count,
                  .help = "Low bits to drop",
                  .fallback = "0",
                  .max = 63}},
        .make = [](const Settings& settings, Board&) { return std::make_unique<Multiplier>(settings); },
    };
}

} // namespace

int main(int argc, char** argv) {
    if (argc != 3) {
        std::fputs("usage: multiplier MACHINE.yaml PROGRAM\n", stderr);
        return 2;
    }
    try {
        Registry registry = builtin_registry();
        registry.devices.push_back(multiplier_type());

        ScriptedHost host;
        const auto machine = build_machine(registry, load_description(registry, argv[1]), host);
        machine->load(load_program(registry, machine->description(), argv[2]));
        choose_engine(registry, *machine);
        if (machine->run({}) == Stop::fault) {
            std::fprintf(stderr, "%s\n", machine->fault().c_str());
            return 3;
        }
        std::printf("%s%s cycles\n", host.output().c_str(),
                    std::to_string(machine->counters().cycles).c_str());
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}
