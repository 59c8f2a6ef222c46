#include "machines/evochora/language/assembler.hpp"

#include "core/files.hpp"
#include "machines/evochora/language/encoder.hpp"
#include "machines/evochora/language/expander.hpp"
#include "machines/evochora/language/listing.hpp"
#include "machines/evochora/language/reader.hpp"

#include <algorithm>

namespace minuend::evochora {

namespace {

SymbolTable symbols_of(const Layout& layout, const Torus& torus) {
    std::vector<Symbol> symbols;
    for (const auto& [name, label] : layout.labels()) {
        if (label.piece) {
            symbols.push_back({name, torus.moved(0, layout.image().code[*label.piece].at)});
        }
    }
    return SymbolTable(std::move(symbols));
}

std::vector<SourceLine> source_lines_of(const Layout& layout, const Torus& torus) {
    std::vector<SourceLine> lines;
    for (std::size_t index = 0; index < layout.code_lines().size(); ++index) {
        lines.push_back(
            {torus.moved(0, layout.image().code[index].at), layout.code_lines()[index]->location()});
    }
    std::ranges::stable_sort(lines, {}, &SourceLine::address);
    return lines;
}

} // namespace

bool is_source_path(const std::string& path) {
    const std::string extension = extension_of(path);
    return extension == ".evo" || extension == ".s" || extension == ".asm";
}

Program assemble(const std::vector<Source>& sources, const Torus& torus, const AssemblyOptions& options) {
    // A stage runs only after a clean one, since its errors would mostly be echoes.
    Diagnostics diagnostics;
    std::vector<Line> lines = read_lines(sources, options.include_folders, diagnostics);
    diagnostics.throw_if_errors();
    const Definitions definitions = collect_definitions(lines, diagnostics);
    diagnostics.throw_if_errors();
    lines = expand(std::move(lines), definitions, diagnostics);
    const Declarations declarations = collect_declarations(lines, definitions, diagnostics);
    diagnostics.throw_if_errors();
    Layout layout = encode(lines, definitions, declarations, torus.axes(), diagnostics);
    diagnostics.throw_if_errors();
    layout.link(options.payload_bits, diagnostics);
    diagnostics.throw_if_errors();
    return {
        .name = sources.empty() ? "" : sources.front()->name(),
        .image = encode_image(layout.image()),
        .symbols = symbols_of(layout, torus),
        .lines = source_lines_of(layout, torus),
        .listing = options.listing ? listing_of(layout, options.payload_bits) : "",
    };
}

} // namespace minuend::evochora
