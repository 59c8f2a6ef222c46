#pragma once

#include "machines/subleq/interp/classic_loop.hpp"
#include "machines/subleq/jit/guest.hpp"

#include <unordered_map>

namespace minuend::subleq::jit {

/// What short, closely watched stretches of interpretation have shown of the hot code.
class Profile {
public:
    explicit Profile(const Guest& guest) : guest_(guest), uses_(pin_candidates(guest)) {}

    /// Makes earlier samples count for less.
    void start_sample();
    void note(const Subtraction& step);
    void note_branch(Address from, Address to);

    /// Whether the branch at `pc` often goes each way.
    bool is_erratic(Cell pc) const;
    /// The words most worth a host register, best first.
    std::vector<Cell> best_pins(unsigned count) const;
    /// How much use a choice of pins would get.
    std::int64_t worth_of(const std::vector<Cell>& pins) const;

private:
    struct Outcomes {
        std::uint32_t taken = 0;
        std::uint32_t untaken = 0;
    };

    static std::size_t pin_candidates(const Guest& guest);
    void note_use(Address word, bool is_named);

    const Guest& guest_;
    std::vector<std::int32_t> uses_; ///< of the first words of RAM
    std::unordered_map<Cell, Outcomes> branches_;
};

} // namespace minuend::subleq::jit
