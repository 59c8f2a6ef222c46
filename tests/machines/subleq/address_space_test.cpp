#include "hdl/registration.hpp"
#include "machines/builder.hpp"
#include "machines/subleq/cpu/machine.hpp"
#include "tests/machines/subleq/images.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace minuend::subleq {
namespace {

void store_words(const test::Rig& rig, Address at, const std::vector<Word>& words) {
    Bus& bus = rig.machine->bus();
    for (const Word word : words) {
        REQUIRE(bus.poke(at, word));
        at += Address{1} << bus.shape().address_shift;
    }
    rig.machine->state_changed();
}

Address pc_of(const test::Rig& rig) {
    return dynamic_cast<SubleqMachine&>(*rig.machine).cpu().registers().pc;
}

/// A copy of a machine on each engine that can run it.
std::vector<test::Rig> on_each_engine(test::RigOptions options, const Program& program = {}) {
    std::vector<test::Rig> rigs;
    for (const std::string& engine : engines_for(test::registry(), *test::Rig(options, program).machine)) {
        options.engine = engine;
        rigs.emplace_back(options, program);
    }
    REQUIRE(rigs.size() >= 2);
    return rigs;
}

/// Loops through two pointers from the first negative address up, and returns what each turn subtracted.
Word value_through_negative_pointer(test::Rig& rig) {
    constexpr Word turns = 1000;
    const unsigned bits = rig.machine->bus().shape().word_bits;
    const Address step = bits / 8;
    const Address sign = Word{1} << (bits - 1);
    const Address code = pc_of(rig);
    const Address data = code + 6 * step;
    store_words(rig, code, {sign | 1, data, code + 3 * step, data + step, data + step, code, 0, 0, 1, 2});
    store_words(rig, sign, {data + 2 * step, data + 3 * step});
    REQUIRE(rig.run(2 * turns) == Stop::limit);
    return (-rig.machine->bus().peek(data).value_or(0) & low_bits(bits)) / turns;
}

TEST_CASE("on esi with 3 GiB, every engine rounds a pointer above 2 GiB toward zero") {
    Registry registry = builtin_registry();
    add_rtl_engine(registry);
    const test::RigOptions options{"esi", {"devices.ram.size=3GiB", "cpu.start=0x200"}};
    for (const std::string& engine : engines_for(registry, *test::Rig(options, Program{}).machine)) {
        CAPTURE(engine);
        test::Rig rig(options, Program{});
        choose_engine(registry, *rig.machine, engine);
        CHECK(value_through_negative_pointer(rig) == 2);
    }
}

TEST_CASE("at any width, signed_addresses alone decides which pointer a negative operand names") {
    const unsigned bits = GENERATE(16, 32, 64);
    const bool is_signed = GENERATE(false, true);
    const Address start = (Word{1} << (bits - 1)) - 128;
    for (test::Rig& rig : on_each_engine(
             {"subleq16",
              {fmt::format("cpu={{word_bits: {}, address_unit: byte, indirect: true, signed_addresses: {}, "
                           "start: {}, io: null, halt: {{pc_from: null}}}}",
                           bits, is_signed, start),
               fmt::format("devices={{console: null, ram: {{at: {}, size: 256}}}}", start)}})) {
        CAPTURE(bits, is_signed, rig.machine->engine_name());
        CHECK(value_through_negative_pointer(rig) == (is_signed ? 2 : 1));
    }
}

TEST_CASE("a tape runs with a second RAM at the top of the address space") {
    // The length of memory is then 2^64, so the address 8 does not wrap to 0.
    const Program program = test::image_of({6, 7, 3, 8, 7, 0, 9, 2}, 1);
    for (test::Rig& rig :
         on_each_engine({"subleq-cubff", {"devices.top={type: ram, at: -1, size: 1}"}}, program)) {
        CAPTURE(rig.machine->engine_name());
        CHECK(rig.run(10) == Stop::fault);
        CHECK(rig.machine->bus().peek(6) == Word{7});
        CHECK_THAT(rig.machine->fault(),
                   Catch::Contains("instruction 2") && Catch::Contains("0x8 is outside"));
    }
}

TEST_CASE("a PC that runs off the top of the address space halts or wraps, the same at every width") {
    const unsigned bits = GENERATE(8, 16, 32, 64);
    const std::string rule = GENERATE("off_end: false", "off_end: true", "pc_from: -1");
    const bool late_branch = GENERATE(false, true);
    const Address top = low_bits(bits);
    for (test::Rig& rig : on_each_engine(
             {"subleq",
              {fmt::format(
                   "cpu={{word_bits: {}, wrap: false, branch_pointer: false, late_branch: {}, start: -6}}",
                   bits, late_branch),
               "cpu.halt.off_end=false", "cpu.halt={" + rule + "}", "devices.ram={at: -8, size: 8}"}})) {
        CAPTURE(bits, rule, late_branch, rig.machine->engine_name());
        store_words(rig, top - 7, {9, 2, top - 7, top - 6, top - 5, top - 7, top - 6, top - 5});
        CHECK(rig.run(10) == (rule == "off_end: false" ? Stop::fault : Stop::halted));
        CHECK(rig.machine->counters().instructions == 2);
        CHECK(rig.machine->bus().peek(top - 7) == Word{5});
        CHECK(pc_of(rig) == 0);
    }
}

TEST_CASE("a late branch operand that the store leaves unaligned is rounded before it is followed") {
    // The branch operand becomes -5, which rounds to -6, and that wraps to 10.
    const Program program = test::image_of({4, 6, 0, 5, 0, 0x0208, 0, 0}, 2);
    for (test::Rig& rig :
         on_each_engine({"subleq", {"cpu={word_bits: 16, address_unit: byte, unaligned: round}"}}, program)) {
        CAPTURE(rig.machine->engine_name());
        rig.run(1);
        CHECK(pc_of(rig) == 0x0208);
    }
}

TEST_CASE("clocks at both ends of a 64-bit address space are both heard") {
    const Program program = test::image_of({0, 0, 0, 0, 0, 7, 4, 0}, 8);
    for (test::Rig& rig :
         on_each_engine({"subleq16",
                         {"cpu={word_bits: 64, start: 4, io: null}",
                          "devices={console: null, ram: {size: 8}, low: {type: clock, at: 0}, "
                          "high: {type: clock, at: -4}}"}},
                        program)) {
        CAPTURE(rig.machine->engine_name());
        rig.run(1);
        CHECK(rig.machine->bus().peek(7) == -Word{1'767'225'600});
    }
}

} // namespace
} // namespace minuend::subleq
