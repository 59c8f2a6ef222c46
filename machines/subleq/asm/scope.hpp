#pragma once

#include "machines/subleq/asm/module.hpp"

namespace minuend::subleq_asm {

/// The symbol table of one translation unit. The symbols themselves are stored in the module.
class Scope {
public:
    explicit Scope(Module& module) : module_(module), slots_(64) {}

    Expression use(std::string_view name, const SourcePosition& position);
    bool is_defined(std::string_view name);
    /// A label is defined only once. Any other symbol may be reassigned, and a use before its first
    /// assignment gets the last value.
    void define(std::string_view name, const Expression& value, const SourcePosition& position,
                bool is_label);
    void bind(std::string_view name, Binding binding, const SourcePosition& position);

    /// Numbered labels: `1:`, `1b` and `1f`.
    void define_numbered(std::uint64_t number, const Expression& value);
    std::optional<Expression> previous_numbered(std::uint64_t number) { return numbered_[number].previous; }
    Expression next_numbered(std::uint64_t number, const SourcePosition& position);

private:
    static constexpr std::uint32_t vacant = ~std::uint32_t{0};

    struct Slot {
        std::uint32_t hash = 0;
        std::uint32_t index = vacant; ///< into the module's symbols
    };
    struct NumberedLabel {
        std::optional<Expression> previous;
        std::optional<std::uint32_t> next;
    };

    /// The slot that holds `name`, or else the vacant slot for it.
    Slot& probe(std::uint32_t hash, std::string_view name);
    /// Adds an undefined symbol if there is none of this name.
    std::uint32_t index_of(std::string_view name, const SourcePosition& position);

    Module& module_;
    /// An open-addressed hash table, at most half full. A node-based map would dominate the time and memory
    /// that a source with millions of labels takes.
    std::vector<Slot> slots_;
    std::size_t count_ = 0;
    std::unordered_map<std::uint64_t, NumberedLabel> numbered_;
};

} // namespace minuend::subleq_asm
