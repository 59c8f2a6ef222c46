#pragma once

#include "hdl/cosim/model_step.hpp"

#include <set>
#include <string_view>
#include <vector>

namespace minuend::hdl {

/// Counts the instructions that reach each corner of a machine's behaviour.
class Coverage {
public:
    struct Case {
        std::string_view name;
        bool is_possible = true; ///< on this machine
        std::uint64_t count = 0;
    };

    explicit Coverage(const subleq::SubleqMachine& machine);

    void start_program() { written_.clear(); }
    void note(const subleq::SubleqMachine& machine, const ModelStep& step);
    /// Those that the machine can reach.
    std::vector<Case> cases() const;

private:
    enum Index : std::uint8_t {
        positive,
        zero,
        negative,
        overflow,
        identical,
        rewritten,
        rewrites_itself,
        indirect_source,
        indirect_target,
        indirect_branch,
        rewrites_pointer,
        input,
        input_as_both,
        output,
        interrupt,
        wait_states,
        halt,
        exit,
        bus_fault,
        operand_fault,
        case_count,
    };

    void count_if(Index index, bool reached) { cases_[index].count += reached ? 1 : 0; }
    void note_operands(const subleq::Spec& spec, const ModelStep& step);
    void note_transfers(const subleq::SubleqMachine& machine, const ModelStep& step);

    std::array<Case, case_count> cases_;
    std::set<Address> written_;
};

} // namespace minuend::hdl
