#pragma once

#include "machines/subleq/jit/cache/table_pool.hpp"
#include "machines/subleq/jit/passes/search/closed_form.hpp"
#include "machines/subleq/jit/passes/search/special_cases.hpp"

namespace minuend::subleq::jit {

/// Computes functions of a search's selectors in a block. Each becomes a closed form if it has a short one,
/// and table loads otherwise.
class FunctionEmitter {
public:
    /// The functions are needed only for values of the first selector that have the prefix `known`.
    FunctionEmitter(const TargetInfo& info, Diagrams& diagrams, std::span<const SelectorBit> order,
                    std::span<const Selector> selectors, const Prefix& known)
        : info_(info), diagrams_(diagrams), order_(order), selectors_(selectors), known_(known) {}

    /// Chooses a function's form. `is_word` says that the guest's next steps may wait for it.
    void add(const Diagram& function, bool is_word);
    /// How many of the functions so far need tables.
    std::size_t tabulated() const { return tabulated_.size(); }

    /// Emits the table loads, which all the functions share. `words` has the value of each selector, less its
    /// `low`. False if the tables would be too large.
    bool start(Values& values, std::vector<Linear> words, TablePool& pool);
    /// The function must be constant, or have been added.
    Linear emit(Values& values, const Diagram& function) const;

private:
    /// What is added for just one value of the selector.
    struct Correction {
        Word32 value = 0;
        Word32 amount = 0;
    };
    /// The sum of its parts.
    struct Form {
        Diagram function;
        std::vector<Correction> corrections;
        ClosedForm closed;
        std::optional<std::size_t> table; ///< an index in `tabulated_`
    };

    Diagram split_corrections(Form& form);
    Diagram linear_part(const Diagram& function);
    std::optional<ClosedForm> closed_form_of(const Diagram& function, unsigned max_operations) const;

    const TargetInfo& info_;
    Diagrams& diagrams_;
    std::span<const SelectorBit> order_;
    std::span<const Selector> selectors_;
    Prefix known_;
    std::vector<Form> forms_;
    std::vector<Diagram> tabulated_;
    std::vector<Linear> words_;
    std::vector<Linear> loaded_; ///< the value of each of `tabulated_`
};

} // namespace minuend::subleq::jit
