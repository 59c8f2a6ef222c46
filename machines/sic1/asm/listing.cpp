#include "machines/sic1/asm/assembler.hpp"
#include "machines/sic1/memory_map.hpp"

#include <fmt/core.h>

namespace minuend::sic1 {

namespace {

/// The address and up to an instruction's worth of bytes from it.
std::string listed_bytes(const Bytes& image, Address from, Address end) {
    std::string text = fmt::format("{:4} ", from);
    for (Address address = from; address < end && address < from + instruction_bytes; ++address) {
        text += fmt::format(" {:3}", image[address]);
    }
    return text;
}

void add_listing_row(std::string& listing, std::string_view line, std::string_view bytes,
                     std::string_view source) {
    listing += fmt::format("{:>4}  {:17}  {}", line, bytes, source);
    listing.erase(listing.find_last_not_of(" \t") + 1);
    listing += '\n';
}

} // namespace

std::string make_listing(const std::vector<Source>& sources, const Program& program) {
    std::string listing;
    auto emitted = program.lines.begin();
    for (const Source& source : sources) {
        add_listing_row(listing, "line", "addr  bytes", source->name());
        for (std::uint32_t line = 1; line <= source->line_count(); ++line) {
            const bool emits = emitted != program.lines.end() && emitted->location.source == source &&
                               emitted->location.line == line;
            const Address start = emits ? (emitted++)->address : program.image.size();
            const Address end = emitted == program.lines.end() ? program.image.size() : emitted->address;
            add_listing_row(listing, std::to_string(line),
                            emits ? listed_bytes(program.image, start, end) : "", source->line(line));
            for (Address next = start + instruction_bytes; next < end; next += instruction_bytes) {
                add_listing_row(listing, "", listed_bytes(program.image, next, end), "");
            }
        }
    }
    listing += fmt::format("\n{} of {} bytes\n", program.image.size(), max_program_bytes);
    for (const Symbol& symbol : program.symbols.all()) {
        listing += fmt::format("{:10}  {}\n", symbol.address, symbol.name);
    }
    return listing;
}

} // namespace minuend::sic1
