#pragma once

#include "machines/subleq/jit/frontend/region_builder.hpp"
#include "machines/subleq/jit/ir/ir.hpp"
#include "machines/subleq/jit/passes/passes.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>

namespace minuend::test {

/// The region that starts at `main` in a piece of ESI source, built as if all of its code had run. R3 to R9,
/// RA and Z are variables. The label `out` lies outside the region, and any routine may be inlined.
struct IrFixture {
    explicit IrFixture(const std::string& source, bool counts_positives = false,
                       const subleq::jit::Options& with = {})
        : rig({.machine = "esi", .engine = "cycle"},
              Scratch().write("guest.s", ".include \"lib/macros.s\"\n.text\n" + source + "\nout: halt\n")),
          options(with) {
        info.host.has_popcount = true;
        info.counts_positives = counts_positives;
        for (const char* name : {"Z", "RA", "R3", "R4", "R5", "R6", "R7", "R8", "R9"}) {
            info.flags[address_of(name)] |= subleq::jit::WordFlags::variable;
        }
        std::fill_n(hotness.counters(), subleq::jit::HotnessTable::size, subleq::jit::HotnessTable::seen);
        region = build_region(
            info, address_of("main"), hotness, summaries, [&](Address pc) { return pc == address_of("out"); },
            [&](Address pc) { return options.inlining && pc != address_of("out"); });
    }

    subleq::jit::Word32 address_of(std::string_view name) const {
        return static_cast<subleq::jit::Word32>(rig.machine->program().symbols.find(name).value());
    }

    /// The region, which must be valid, as text that starts with a line end.
    std::string text(bool is_ordered = true) const {
        CHECK(verify(info, region, is_ordered).value_or("valid") == "valid");
        return '\n' + to_text(info, region);
    }

    void order() { order_blocks(region, hotness); }

    Rig rig;
    subleq::jit::Options options;
    subleq::jit::TargetInfo info{dynamic_cast<subleq::SubleqMachine&>(*rig.machine), options, INT32_MAX};
    subleq::jit::HotnessTable hotness{info.spec.shape.address_shift};
    subleq::jit::SummaryCache summaries{info};
    subleq::jit::Region region;
};

} // namespace minuend::test
