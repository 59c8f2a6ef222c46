#include "machines/soup/kernel.hpp"

#include "core/error.hpp"
#include "machines/soup/random.hpp"
#include "machines/soup/tuned_kernel.hpp"

#include <algorithm>
#include <numeric>

namespace minuend::soup {
namespace {

constexpr const char* plain_name = "plain";

class PlainKernel : public Kernel {
public:
    explicit PlainKernel(Dialect dialect) : dialect_(dialect) {}

    std::unique_ptr<Kernel> make_colleague() const override {
        return std::make_unique<PlainKernel>(dialect_);
    }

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

    void react(const Pairs& pairs) override {
        for (std::size_t index = 0; index < pairs.size(); ++index) {
            react_one(pairs.slice(index, 1));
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
    void react_one(const Pairs& pair) {
        Tape tape;
        std::copy_n(pair.program(0), program_bytes, tape.begin());
        std::copy_n(pair.program(1), program_bytes, tape.begin() + program_bytes);
        for (unsigned i = 0; i < tape_bytes; ++i) {
            if (const std::uint64_t draw = mix(pair.counter + i); mutates(draw, pair.mutation_threshold)) {
                tape[i] = static_cast<std::uint8_t>(draw);
            }
        }
        if (pair.run) {
            run({&tape, 1});
        }
        pair.homes(0).store(tape);
    }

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
    std::string available;
    for (const VectorRoutines& routines : host_vector_routines()) {
        if (name.empty() || name == routines.name) {
            return make_tuned_kernel(dialect, routines);
        }
        available += std::string(routines.name) + ", ";
    }
    throw Error("this host has no kernel '" + name + "'; it has " + available + plain_name);
}

} // namespace minuend::soup
