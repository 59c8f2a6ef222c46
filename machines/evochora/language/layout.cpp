#include "machines/evochora/language/layout.hpp"

#include "machines/evochora/language/definitions.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

Layout::Layout(unsigned axes) : image_{Vector(axes)}, position_(axes), step_(axes) {
    step_[0] = 1;
}

void Layout::define_label(const Line& line, const Token& name) {
    const auto [entry, is_new] =
        labels_.emplace(checked_name(name, "label"), Label{line.location(name.column)});
    if (!is_new) {
        throw Mistake{name.column, fmt::format("label '{}' is defined twice", name.text),
                      entry->second.defined, "it is first defined here"};
    }
    waiting_.push_back(&entry->second);
}

void Layout::emit(const Line& line, std::vector<Cell> cells) {
    for (unsigned axis = 0; axis < image_.axes(); ++axis) {
        if (std::abs(position_[axis] + step_[axis] * std::ssize(cells)) > Image::max_coordinate) {
            reject(line.tokens[0], "this runs beyond the largest world");
        }
    }
    for (Label* label : waiting_) {
        label->piece = image_.code.size();
    }
    waiting_.clear();
    const Piece& piece = image_.code.emplace_back(Piece{position_, step_, std::move(cells)});
    code_lines_.push_back(&line);
    position_ = piece.position(piece.cells.size());
}

void Layout::refer_to(const Token& label) {
    references_.push_back({image_.code.size() - 1, label});
}

void Layout::place(const Line& line, Cell cell, Vector position) {
    image_.placed.push_back({std::move(position), Vector(image_.axes()), {cell}});
    placed_lines_.push_back(&line);
}

void Layout::link(unsigned payload_bits, Diagnostics& diagnostics) {
    for (const Reference& reference : references_) {
        attempt(diagnostics, *code_lines_[reference.piece], [&] { resolve(reference, payload_bits); });
    }
}

void Layout::resolve(const Reference& reference, unsigned payload_bits) {
    const Token& name = reference.label;
    const auto found = labels_.find(upper_case(name.text));
    if (found == labels_.end()) {
        reject(name, fmt::format("unknown label '{}'{}", name.text, suggest_key(name.text, labels_)));
    }
    const Label& label = found->second;
    if (!label.piece) {
        throw Mistake{name.column, fmt::format("no instruction follows label '{}'", name.text), label.defined,
                      "it is defined here"};
    }
    Piece& piece = image_.code[reference.piece];
    const std::span<Cell> vector = std::span(piece.cells).last(image_.axes());
    for (unsigned axis = 0; axis < image_.axes(); ++axis) {
        const std::int64_t distance = std::int64_t{image_.code[*label.piece].at[axis]} - piece.at[axis];
        vector[axis] = Cell::of(Type::data, distance, payload_bits);
        if (vector[axis].payload() != distance) {
            reject(name, fmt::format("label '{}' is {} cells away, too far for a payload of {} bits",
                                     name.text, distance, payload_bits));
        }
    }
}

} // namespace minuend::evochora
