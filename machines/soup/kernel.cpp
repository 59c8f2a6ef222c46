#include "machines/soup/kernel.hpp"

#include "core/error.hpp"
#include "machines/soup/random.hpp"
#include "machines/soup/vector_routines.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <numeric>

namespace minuend::soup {
namespace {

constexpr const char* plain_name = "plain";

/// The reference implementation, with no optimisation.
class PlainKernel : public Kernel {
public:
    explicit PlainKernel(Dialect dialect) : dialect_(dialect) {}

    std::unique_ptr<Kernel> clone() const override { return std::make_unique<PlainKernel>(dialect_); }

    void fill(std::uint64_t counter, std::span<std::uint8_t> bytes) override {
        for (std::uint8_t& byte : bytes) {
            byte = static_cast<std::uint8_t>(mix(counter++));
        }
    }

    void shuffle(std::uint64_t seed, std::uint64_t epoch, std::span<std::uint32_t> order) override {
        std::iota(order.begin(), order.end(), 0);
        for (std::size_t i = order.size(); i-- > 0;) {
            std::swap(order[i], order[mix(key(seed, epoch * order.size() + i)) % (i + 1)]);
        }
    }

    void run_pairs(const Pairs& pairs) override {
        for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
            Tape tape;
            std::copy_n(pairs.program(2 * pair), program_bytes, tape.begin());
            std::copy_n(pairs.program(2 * pair + 1), program_bytes, tape.begin() + program_bytes);
            for (unsigned i = 0; i < tape_bytes; ++i) {
                const std::uint64_t draw = mix(pairs.counter + pair * tape_bytes + i);
                if (mutates(draw, pairs.mutation_threshold)) {
                    tape[i] = static_cast<std::uint8_t>(draw);
                }
            }
            if (pairs.run) {
                run({&tape, 1});
            }
            pairs.location(pair).store(tape);
        }
    }

    void run(std::span<Tape> tapes) override {
        for (Tape& tape : tapes) {
            unsigned pc = 0;
            for (unsigned steps = 0; steps < step_limit && is_running(dialect_, pc); ++steps) {
                pc = step(dialect_, tape, pc);
            }
        }
    }

private:
    Dialect dialect_;
};

} // namespace

std::vector<std::string> kernel_names() {
    std::vector<std::string> names;
    for (const VectorRoutines& routines : host_vector_routines()) {
        names.emplace_back(routines.name);
    }
    names.emplace_back(plain_name);
    return names;
}

std::unique_ptr<Kernel> make_kernel(Dialect dialect, const std::string& name) {
    if (name == plain_name) {
        return std::make_unique<PlainKernel>(dialect);
    }
    for (const VectorRoutines& routines : host_vector_routines()) {
        if (name.empty() || name == routines.name) {
            return make_tuned_kernel(dialect, routines);
        }
    }
    throw Error(
        fmt::format("this host has no kernel '{}'; it has {}", name, fmt::join(kernel_names(), ", ")));
}

} // namespace minuend::soup
