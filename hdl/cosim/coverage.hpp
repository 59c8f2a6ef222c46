#pragma once

#include "hdl/cosim/model_step.hpp"

#include <set>
#include <string_view>
#include <vector>

namespace minuend::hdl {

/// Functional coverage: counts the instructions that reach each corner case of a machine.
class Coverage {
public:
    struct Sample;
    struct Case {
        std::string_view name;
        bool is_possible; ///< on this machine
        bool (*is_reached)(const Sample&);
        bool is_fault = false; ///< counts instructions that fault, and not those that retire
        std::uint64_t count = 0;
        bool was_just_reached = false; ///< by the last instruction noted
    };

    explicit Coverage(const subleq::SubleqMachine& machine);

    void start_program() { written_.clear(); }
    void note(const subleq::SubleqMachine& machine, const ModelStep& step);
    /// The cases that are possible on the machine.
    const std::vector<Case>& cases() const { return cases_; }
    /// Of every case, possible or not.
    const std::vector<std::string>& all_names() const { return all_names_; }

private:
    std::vector<Case> cases_;
    std::vector<std::string> all_names_;
    std::set<Address> written_; ///< addresses whose contents the current program has changed
};

} // namespace minuend::hdl
