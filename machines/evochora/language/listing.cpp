#include "machines/evochora/language/listing.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

namespace {

std::string listing_row(const Piece& piece, const Line& line, unsigned payload_bits) {
    std::string cells;
    for (const Cell cell : piece.cells) {
        cells += to_text(Cell::of(cell.type(), cell.payload(), payload_bits)) + " ";
    }
    std::string statement;
    for (const Token& token : line.tokens) {
        statement += token.text + " ";
    }
    return fmt::format("{:>9}  {:<36} {:<36} # {}:{}\n", to_text(piece.at), cells, statement,
                       line.source->name(), line.number);
}

} // namespace

std::string listing_of(const Layout& layout, unsigned payload_bits) {
    const Image& image = layout.image();
    std::vector<std::string> labels(image.code.size());
    for (const auto& [name, label] : layout.labels()) {
        if (label.piece) {
            labels[*label.piece] += name + ":\n";
        }
    }
    std::string listing = fmt::format("# The organism is born at {}.\n", to_text(image.entry));
    for (std::size_t index = 0; index < image.code.size(); ++index) {
        listing += labels[index] + listing_row(image.code[index], *layout.code_lines()[index], payload_bits);
    }
    for (std::size_t index = 0; index < image.placed.size(); ++index) {
        listing += listing_row(image.placed[index], *layout.placed_lines()[index], payload_bits);
    }
    return listing;
}

} // namespace minuend::evochora
