#pragma once

#include "machines/evochora/language/image.hpp"
#include "machines/evochora/language/line.hpp"

#include <map>
#include <optional>

namespace minuend::evochora {

/// Collects cells into an image, giving each its position, and resolves labels. The lines must outlive it.
class ImageBuilder {
public:
    struct Label {
        Location defined;
        std::optional<std::size_t> segment; ///< the instruction that it names
    };

    explicit ImageBuilder(unsigned axes);

    void move_to(Vector position) { position_ = std::move(position); }
    void set_direction(Vector step) { step_ = std::move(step); }
    /// Names the next instruction.
    void define_label(const Line& line, const Token& name);
    bool has_pending_label() const { return !pending_labels_.empty(); }
    void emit(const Line& line, std::vector<Cell> cells);
    /// Makes link() fill the last cells of the latest instruction with the vector from it to `label`.
    void refer_to(const Token& label);
    void place(const Line& line, Cell cell, Vector position);
    /// Makes the latest instruction the entry point.
    void set_entry_to_last() { image_.entry = image_.code.back().at; }

    void link(unsigned payload_bits, Diagnostics& diagnostics);

    const Image& image() const { return image_; }
    /// The source line of each segment of `code`, and of `placed`.
    const std::vector<const Line*>& code_lines() const { return code_lines_; }
    const std::vector<const Line*>& placed_lines() const { return placed_lines_; }
    const std::map<std::string, Label>& labels() const { return labels_; }

private:
    struct Reference {
        std::size_t segment;
        Token label;
    };

    void resolve(const Reference& reference, unsigned payload_bits);

    Image image_;
    Vector position_;
    Vector step_;
    std::vector<const Line*> code_lines_;
    std::vector<const Line*> placed_lines_;
    std::map<std::string, Label> labels_;
    std::vector<Label*> pending_labels_;
    std::vector<Reference> references_;
};

} // namespace minuend::evochora
