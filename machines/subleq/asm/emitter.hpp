#pragma once

#include "machines/subleq/asm/scope.hpp"

#include <map>

namespace minuend::esi {

/// Fills the sections of one source file.
class Emitter {
public:
    explicit Emitter(Module& module);

    /// The source line that is credited with what comes next.
    const Site& site() const { return site_; }
    void set_site(const Site& site) { site_ = site; }

    void enter_section(std::string_view name, bool zeros_only = false);
    void push_section() { saved_.emplace_back(place_, routine_); }
    void pop_section();
    void enter_previous_section() { std::swap(place_.current, place_.previous); }

    /// A label has been defined here.
    void note_label(std::string_view name);

    /// The value of `.`.
    Expression here() const;
    /// A value takes at least one whole address unit. `place` is where a message about it points.
    void emit(const Expression& value, unsigned size, const char* place = nullptr);
    /// Gives each byte `size` bytes of its own.
    void emit_text(std::string_view text, unsigned size = 1);
    void fill(std::uint64_t count, unsigned size, Word value);
    /// Pads to a multiple of `alignment`, unless that takes more than `most` address units.
    void align(Address alignment, Word padding = 0, Address most = unlimited);
    /// The address of a word that holds `value`; equal values share one.
    Expression literal(const Expression& value);

private:
    struct Place {
        std::uint32_t current = 0;
        std::uint32_t previous = 0;
    };

    /// The code that follows one label, in whichever sections it lies.
    struct Routine {
        std::string name;
        std::uint64_t number = 0;
    };

    void mark_stretch();
    std::uint32_t section_named(std::string_view name, bool zeros_only);
    Expression end_of(std::uint32_t section) const;
    /// Appends zeros to a section, and returns them; a section of zeros only returns none.
    std::span<std::uint8_t> grow(std::uint32_t index, std::uint64_t bytes, bool zeros);
    void append(std::uint32_t section, const Expression& value, unsigned size, bool wraps);
    void credit_site(std::uint64_t bytes);

    Module& module_;
    Site site_;
    Place place_;
    Routine routine_;
    std::uint64_t routines_ = 0;
    std::vector<std::pair<Place, Routine>> saved_;
    /// For each section, the routine that was current at its last value or label.
    std::vector<std::optional<std::uint64_t>> last_routines_;
    NameMap<std::uint32_t> sections_;
    std::map<Expression, Expression> literals_;
};

} // namespace minuend::esi
