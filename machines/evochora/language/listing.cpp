#include "machines/evochora/language/passes.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

namespace {

std::string listing_row(const Segment& segment, const Line& line, unsigned payload_bits) {
    std::string cells;
    for (const Cell cell : segment.cells) {
        cells += to_text(Cell::of(cell.type(), cell.payload(), payload_bits)) + " ";
    }
    return fmt::format("{:>9}  {:<36} {:<36} # {}:{}\n", to_text(segment.at), cells,
                       joined(line.tokens) + " ", line.source->name(), line.number);
}

} // namespace

std::string listing_of(const ImageBuilder& builder, unsigned payload_bits) {
    const Image& image = builder.image();
    std::vector<std::string> labels(image.code.size());
    for (const auto& [name, label] : builder.labels()) {
        if (label.segment) {
            labels[*label.segment] += name + ":\n";
        }
    }
    std::string listing = fmt::format("# The organism is born at {}.\n", to_text(image.entry));
    for (std::size_t index = 0; index < image.code.size(); ++index) {
        listing += labels[index] + listing_row(image.code[index], *builder.code_lines()[index], payload_bits);
    }
    for (std::size_t index = 0; index < image.placed.size(); ++index) {
        listing += listing_row(image.placed[index], *builder.placed_lines()[index], payload_bits);
    }
    return listing;
}

} // namespace minuend::evochora
