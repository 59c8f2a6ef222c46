#pragma once

#include "machines/subleq/asm/module.hpp"

#include <map>

namespace minuend::subleq_asm {

/// Appends the code and data of one translation unit to its sections.
class Emitter {
public:
    explicit Emitter(Module& module);

    /// The source position that is recorded for the bytes emitted next.
    const SourcePosition& position() const { return position_; }
    void set_position(const SourcePosition& position) { position_ = position; }

    void enter_section(std::string_view name, bool zeros_only = false);
    void push_section() { saved_.emplace_back(active_, routine_); }
    void pop_section();
    void enter_previous_section() { std::swap(active_.current, active_.previous); }

    /// Tells the emitter of a label at `.`. A label in a code section starts a routine.
    void note_label(std::string_view name);

    /// The value of `.`.
    Expression here() const { return end_of(active_.current); }
    /// A value takes at least one address unit. `mark` is where an error points.
    void emit(const Expression& value, unsigned size, const char* mark = nullptr);
    /// Gives each byte `size` bytes of its own.
    void emit_text(std::string_view text, unsigned size = 1);
    void fill(std::uint64_t count, unsigned size, Word value);
    /// Pads to a multiple of `alignment`, unless that takes more than `max_padding` address units.
    void align(Address alignment, Word padding = 0, Address max_padding = unlimited);
    /// The address of a word that holds `value`; equal values share one.
    Expression literal(const Expression& value);

private:
    struct ActiveSections {
        std::uint32_t current = 0;
        std::uint32_t previous = 0;
    };

    /// The code that follows one label, in whichever sections it lies.
    struct Routine {
        std::string name;
        std::uint64_t number = 0;
    };

    void start_code_region();
    std::uint32_t section_named(std::string_view name, bool zeros_only);
    Expression end_of(std::uint32_t section) const;
    /// Appends zeros to a section, and returns them. The span is empty for a zeros-only section.
    std::span<std::uint8_t> grow(std::uint32_t index, std::uint64_t bytes, bool zeros);
    void append(std::uint32_t section, const Expression& value, unsigned size, Overflow overflow);
    void record_line(std::uint64_t bytes);

    Module& module_;
    SourcePosition position_;
    ActiveSections active_;
    Routine routine_;
    std::uint64_t routines_ = 0;
    std::vector<std::pair<ActiveSections, Routine>> saved_;
    /// For each section, the routine that last emitted a value or defined a label in it.
    std::vector<std::optional<std::uint64_t>> last_routines_;
    std::map<std::string, std::uint32_t, std::less<>> sections_;
    std::map<Expression, Expression> literals_;
};

} // namespace minuend::subleq_asm
