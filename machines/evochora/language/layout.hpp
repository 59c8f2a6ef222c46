#pragma once

#include "machines/evochora/language/image.hpp"
#include "machines/evochora/language/line.hpp"

#include <map>
#include <optional>

namespace minuend::evochora {

/// Gives cells their positions and labels their values. The lines must outlive it.
class Layout {
public:
    struct Label {
        Location defined;
        std::optional<std::size_t> piece; ///< the instruction that it names
    };

    explicit Layout(unsigned axes);

    void move_to(Vector position) { position_ = std::move(position); }
    void head_along(Vector step) { step_ = std::move(step); }
    /// Names the next instruction.
    void define_label(const Line& line, const Token& name);
    bool has_waiting_label() const { return !waiting_.empty(); }
    void emit(const Line& line, std::vector<Cell> cells);
    /// Has link() fill the end of the last instruction with the way from there to a label.
    void refer_to(const Token& label);
    void place(const Line& line, Cell cell, Vector position);
    /// Makes the last instruction the one that the organism is born on.
    void enter_at_last() { image_.entry = image_.code.back().at; }

    void link(unsigned payload_bits, Diagnostics& diagnostics);

    const Image& image() const { return image_; }
    /// One for each piece of code, and one for each placed piece.
    const std::vector<const Line*>& code_lines() const { return code_lines_; }
    const std::vector<const Line*>& placed_lines() const { return placed_lines_; }
    const std::map<std::string, Label>& labels() const { return labels_; }

private:
    struct Reference {
        std::size_t piece;
        Token label;
    };

    void resolve(const Reference& reference, unsigned payload_bits);

    Image image_;
    Vector position_;
    Vector step_;
    std::vector<const Line*> code_lines_;
    std::vector<const Line*> placed_lines_;
    std::map<std::string, Label> labels_;
    std::vector<Label*> waiting_;
    std::vector<Reference> references_;
};

} // namespace minuend::evochora
