#include "machines/evochora/language/image_builder.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

ImageBuilder::ImageBuilder(unsigned axes) : image_{Vector(axes)}, position_(axes), step_(axes) {
    step_[0] = 1;
}

void ImageBuilder::define_label(const Line& line, const Token& name) {
    const auto [entry, is_new] =
        labels_.emplace(checked_name(name, "label"), Label{line.location(name.column)});
    if (!is_new) {
        throw SyntaxError{name.column, fmt::format("label '{}' is defined twice", name.text),
                          entry->second.defined, "it is first defined here"};
    }
    pending_labels_.push_back(&entry->second);
}

void ImageBuilder::emit(const Line& line, std::vector<Cell> cells) {
    for (unsigned axis = 0; axis < image_.axes(); ++axis) {
        if (!Image::is_in_range(position_[axis] + step_[axis] * std::ssize(cells))) {
            reject(line.tokens[0], "this runs beyond the largest world");
        }
    }
    for (Label* label : pending_labels_) {
        label->segment = image_.code.size();
    }
    pending_labels_.clear();
    const Segment& segment = image_.code.emplace_back(Segment{position_, step_, std::move(cells)});
    code_lines_.push_back(&line);
    position_ = segment.position(segment.cells.size());
}

void ImageBuilder::refer_to(const Token& label) {
    references_.push_back({image_.code.size() - 1, label});
}

void ImageBuilder::place(const Line& line, Cell cell, Vector position) {
    image_.placed.push_back({std::move(position), Vector(image_.axes()), {cell}});
    placed_lines_.push_back(&line);
}

void ImageBuilder::link(unsigned payload_bits, Diagnostics& diagnostics) {
    for (const Reference& reference : references_) {
        report_errors(diagnostics, *code_lines_[reference.segment],
                      [&] { resolve(reference, payload_bits); });
    }
}

void ImageBuilder::resolve(const Reference& reference, unsigned payload_bits) {
    const Token& name = reference.label;
    const auto found = labels_.find(upper_case(name.text));
    if (found == labels_.end()) {
        reject(name, fmt::format("unknown label '{}'{}", name.text, suggest_key(name.text, labels_)));
    }
    const Label& label = found->second;
    if (!label.segment) {
        throw SyntaxError{name.column, fmt::format("no instruction follows label '{}'", name.text),
                          label.defined, "it is defined here"};
    }
    Segment& segment = image_.code[reference.segment];
    const std::span<Cell> vector = std::span(segment.cells).last(image_.axes());
    for (unsigned axis = 0; axis < image_.axes(); ++axis) {
        const std::int64_t distance = std::int64_t{image_.code[*label.segment].at[axis]} - segment.at[axis];
        vector[axis] = Cell::of(Type::data, distance, payload_bits);
        if (vector[axis].payload() != distance) {
            reject(name, fmt::format("label '{}' is {} cells away, too far for a payload of {} bits",
                                     name.text, distance, payload_bits));
        }
    }
}

} // namespace minuend::evochora
