#include "machines/evochora/language/assembler.hpp"

#include "core/files.hpp"
#include "machines/evochora/language/passes.hpp"

#include <algorithm>

namespace minuend::evochora {

namespace {

SymbolTable symbols_of(const ImageBuilder& builder, const Torus& torus) {
    std::vector<Symbol> symbols;
    for (const auto& [name, label] : builder.labels()) {
        if (label.segment) {
            symbols.push_back({name, torus.moved(0, builder.image().code[*label.segment].at)});
        }
    }
    return SymbolTable(std::move(symbols));
}

std::vector<SourceLine> source_lines_of(const ImageBuilder& builder, const Torus& torus) {
    std::vector<SourceLine> lines;
    for (std::size_t index = 0; index < builder.code_lines().size(); ++index) {
        lines.push_back(
            {torus.moved(0, builder.image().code[index].at), builder.code_lines()[index]->location()});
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
    // Stop after the first pass with errors, since later errors would mostly follow from them.
    Diagnostics diagnostics;
    std::vector<Line> lines = read_lines(sources, options.include_folders, diagnostics);
    diagnostics.throw_if_errors();
    const Definitions definitions = collect_definitions(lines, diagnostics);
    diagnostics.throw_if_errors();
    lines = expand(std::move(lines), definitions, diagnostics);
    const Declarations declarations = collect_declarations(lines, definitions, diagnostics);
    diagnostics.throw_if_errors();
    ImageBuilder builder = encode(lines, definitions, declarations, torus.axes(), diagnostics);
    diagnostics.throw_if_errors();
    builder.link(options.payload_bits, diagnostics);
    diagnostics.throw_if_errors();
    return {
        .name = sources.empty() ? "" : sources.front()->name(),
        .image = encode_image(builder.image()),
        .symbols = symbols_of(builder, torus),
        .lines = source_lines_of(builder, torus),
        .listing = options.listing ? listing_of(builder, options.payload_bits) : "",
    };
}

} // namespace minuend::evochora
