#include "core/words.hpp"
#include "tests/machines/esi/compiler/c_programs.hpp"

#include <array>
#include <cstdlib>
#include <fmt/format.h>
#include <random>

using namespace minuend;

namespace {

const std::vector<std::uint32_t> riscv_edge_words{
    0,          1,          2,          3,          31,         32,         33,
    0x7F,       0x80,       0xFF,       0x7FFF,     0x8000,     0x10000,    0x3FFFFFFF,
    0x40000000, 0x40000001, 0x7FFFFFFE, 0x7FFFFFFF, 0x80000000, 0x80000001, 0xBFFFFFFF,
    0xC0000000, 0xFFFFFF00, 0xFFFFFFFE, 0xFFFFFFFF, 0x12345678, 0xDEADBEEF};
const std::vector<int> riscv_edge_immediates{0,    1,    -1,   2,    3,    -4,   8,
                                             0x55, 0x7F, 0xF0, 0xFF, -256, 2047, -2048};
const std::vector<std::string> riscv_arithmetic{"add",    "sub",   "sll", "slt",  "sltu", "xor",
                                                "srl",    "sra",   "or",  "and",  "mul",  "mulh",
                                                "mulhsu", "mulhu", "div", "divu", "rem",  "remu"};
const std::vector<std::string> riscv_with_immediate{"addi", "slti", "sltiu", "xori", "ori", "andi"};
const std::vector<std::string> riscv_shifts{"slli", "srli", "srai"};
const std::vector<std::string> riscv_branches{"beq", "bne", "blt", "bge", "bltu", "bgeu"};

/// RISC-V functions that take a0 and a1 and return a0. a2 points at eight bytes that start as a0 and a1.
class RiscvCases {
public:
    void add(std::string body) { bodies_.push_back(std::move(body)); }

    /// The result of each function on each pair, in that order.
    std::vector<std::uint32_t> check(const std::vector<std::array<std::uint32_t, 2>>& pairs,
                                     const test::CProject::Words& flags = {"-O2"}) const {
        const test::CProject project;
        project.build(source(pairs), flags);
        const std::string expected = project.run_untranslated().output;
        const std::string actual = project.output();
        REQUIRE(expected.size() == 4 * bodies_.size() * pairs.size());
        REQUIRE(actual.size() == expected.size());
        std::vector<std::uint32_t> results;
        for (std::size_t i = 0; i < expected.size() / 4; ++i) {
            const auto word = [&](const std::string& text) {
                return load_cell<std::uint32_t>(reinterpret_cast<const std::uint8_t*>(&text[4 * i]));
            };
            if (word(actual) != word(expected)) {
                const auto [left, right] = pairs[i % pairs.size()];
                FAIL(fmt::format("{} on {:#x}, {:#x} gives {:#x}, not {:#x}", bodies_[i / pairs.size()], left,
                                 right, word(actual), word(expected)));
            }
            results.push_back(word(actual));
        }
        return results;
    }

private:
    std::string source(const std::vector<std::array<std::uint32_t, 2>>& pairs) const {
        std::string text = "#include <esi.h>\ntypedef unsigned function(unsigned, unsigned, unsigned*);\n";
        std::string table;
        for (std::size_t i = 0; i < bodies_.size(); ++i) {
            text += fmt::format("function f{0}; __asm__(\".text; .globl f{0}; f{0}: {1}; ret\");\n", i,
                                bodies_[i]);
            table += fmt::format("f{},", i);
        }
        text += "function* const functions[] = {" + table + "0};\nconst unsigned pairs[][2] = {";
        for (const auto& [left, right] : pairs) {
            text += fmt::format("{{{}u, {}u}},", left, right);
        }
        return text + R"(};
            int main(void) {
                for (function* const* each = functions; *each; ++each)
                    for (unsigned i = 0; i < sizeof pairs / sizeof pairs[0]; ++i) {
                        unsigned words[2] = {pairs[i][0], pairs[i][1]};
                        const unsigned result = (*each)(words[0], words[1], words);
                        for (int shift = 0; shift < 32; shift += 8) __subleq_putchar(result >> shift);
                    }
            })";
    }

    std::vector<std::string> bodies_;
};

std::vector<std::array<std::uint32_t, 2>> all_edge_pairs() {
    std::vector<std::array<std::uint32_t, 2>> pairs;
    for (const std::uint32_t left : riscv_edge_words) {
        for (const std::uint32_t right : riscv_edge_words) {
            pairs.push_back({left, right});
        }
    }
    return pairs;
}

std::string branch_result(const std::string& branch, const std::string& operands) {
    return fmt::format("li a3, 1; {} {}, 1f; li a3, 0; 1: mv a0, a3", branch, operands);
}

/// Short chains on few registers, so that there is much to combine and much is known of the bits.
class RandomRiscv {
public:
    explicit RandomRiscv(std::uint64_t seed) : random_(seed) {}

    std::uint32_t word() {
        const auto raw = static_cast<std::uint32_t>(random_());
        const std::uint32_t field = ~0U >> below(32) << below(32);
        return pick<std::uint32_t>(
            {raw, raw >> below(32), field, ~field, pick(riscv_edge_words), below(300)});
    }

    std::string function() {
        std::string body = "mv a3, a1; mv a4, a0; " + instructions(below(10));
        if (below(4) == 0) {
            body += "li t3, 5; 2: " + instructions(1 + below(6)) + "addi t3, t3, -1; bnez t3, 2b; ";
        }
        body += instructions(1 + below(8));
        return body + (below(3) == 0 ? "add a0, a0, a3; lw a3, 0(a2); sub a0, a0, a3" : "mv a0, " + last_);
    }

private:
    unsigned below(std::size_t count) { return random_() % count; }
    template <typename Item>
    Item pick(const std::vector<Item>& items) {
        return items[below(items.size())];
    }
    std::string any_register() { return pick<std::string>({"a0", "a1", "a3", "a4"}); }

    std::string instructions(unsigned count) {
        std::string text;
        for (; count > 0; --count) {
            text += instruction() + "; ";
        }
        return text;
    }

    std::string instruction() {
        const std::string first = below(4) == 0 ? any_register() : last_;
        const std::string second = any_register();
        last_ = below(2) == 0 ? first : any_register();
        const std::string with_immediate = pick(riscv_with_immediate);
        const std::string arithmetic = pick(riscv_arithmetic);
        const std::string shift = pick(riscv_shifts);
        const std::string branch = pick(riscv_branches);
        const std::uint32_t constant = word();
        const unsigned size = below(3);
        const unsigned offset = below(8) >> size << size;
        switch (below(12)) {
        case 0:
        case 1:
        case 2: return fmt::format("{} {}, {}, {}", shift, last_, first, below(32));
        case 3:
        case 4:
            return fmt::format("{} {}, {}, {}", with_immediate, last_, first,
                               sign_extend(constant & 0xFFF, 12));
        case 5: return fmt::format("li t1, {}; {} {}, {}, t1", constant, arithmetic, last_, first);
        case 6: return fmt::format("li t1, {}; {} {}, t1, {}", constant, arithmetic, last_, first);
        case 7: return fmt::format("{} {}, {}, {}", arithmetic, last_, first, second);
        case 8: return fmt::format("{} {}, {}, {}", size == 0 ? "sub" : "add", last_, first, second);
        case 9:
            return fmt::format("li t1, {}; {} {}, {}, 1f; addi {}, {}, 77; 1: nop", constant, branch, first,
                               size == 0   ? second
                               : size == 1 ? "t1"
                                           : "zero",
                               last_, second);
        case 10: return fmt::format("s{} {}, {}(a2)", "bhw"[size], first, offset);
        default:
            return fmt::format("l{}{} {}, {}(a2)", "bhw"[size], size < 2 && constant % 2 == 0 ? "u" : "",
                               last_, offset);
        }
    }

    std::mt19937_64 random_;
    std::string last_ = "a0";
};

} // namespace

TEST_CASE("every RV32IM instruction is translated exactly, on edge operands in registers", "[slow]") {
    RiscvCases cases;
    for (const std::string& name : riscv_arithmetic) {
        cases.add(name + " a0, a0, a1");
    }
    for (const std::string& name : riscv_arithmetic) {
        cases.add(name + " a1, a0, a1; mv a0, a1");
        cases.add(name + " a0, a0, a0");
        cases.add("srli a0, a0, 2; srli a1, a1, 2; " + name + " a0, a0, a1");
    }
    for (const std::string& name : riscv_branches) {
        cases.add(branch_result(name, "a0, a1"));
        cases.add("srli a0, a0, 2; srli a1, a1, 2; " + branch_result(name, "a0, a1"));
    }
    for (const std::string known_alignment : {"", "lw zero, 0(a2); "}) {
        for (unsigned offset = 0; offset < 4; ++offset) {
            for (const std::string name : {"lb", "lbu", "lh", "lhu", "lw", "sb", "sh", "sw"}) {
                if (offset % (name[1] == 'w' ? 4 : name[1] == 'h' ? 2 : 1) == 0) {
                    cases.add(fmt::format("{}{} a1, {}(a2); lw a0, 0(a2); add a0, a0, a1", known_alignment,
                                          name, offset));
                }
            }
        }
    }
    cases.add("fence; auipc a0, 0x80000; auipc a1, 1; sub a0, a0, a1; lui a1, 0xfffff; add a0, a0, a1");
    cases.add("jal t0, 1f; addi a0, a0, 1; ret; 1: add a0, a0, a1; jr t0");
    cases.add("la a3, 1f; mv t2, ra; jalr ra, a3; mv ra, t2; ret; 1: sub a0, a0, a1");
    cases.add("la a3, 1f; jr a3; li a0, 0; 1: addi a0, a0, 5");
    const auto pairs = all_edge_pairs();
    const std::vector<std::uint32_t> results = cases.check(pairs);

    // The interpreter is checked in turn, against the host.
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        const auto [a, b] = pairs[i];
        const std::int64_t x = static_cast<std::int32_t>(a);
        const std::int64_t y = static_cast<std::int32_t>(b);
        const std::vector<std::int64_t> expected{x + y,
                                                 x - y,
                                                 a << b % 32,
                                                 x<y, a<b, a ^ b, a>> b % 32,
                                                 x >> b % 32,
                                                 a | b,
                                                 a & b,
                                                 x * y,
                                                 x * y >> 32,
                                                 x * b >> 32,
                                                 static_cast<std::int64_t>(std::uint64_t{a} * b >> 32),
                                                 b == 0 ? -1 : x / y,
                                                 b == 0 ? ~0U : a / b,
                                                 b == 0 ? x : x % y,
                                                 b == 0 ? a : a % b};
        for (std::size_t op = 0; op < expected.size(); ++op) {
            if (results[op * pairs.size() + i] != static_cast<std::uint32_t>(expected[op])) {
                FAIL(fmt::format("{} on {:#x}, {:#x}", riscv_arithmetic[op], a, b));
            }
        }
    }
}

TEST_CASE("every RV32IM instruction is translated exactly, with a constant edge operand", "[slow]") {
    RiscvCases cases;
    for (const std::uint32_t constant : riscv_edge_words) {
        const std::string load = fmt::format("li a1, {}; ", constant);
        for (const std::string operands : {"a0, a1", "a1, a0"}) {
            for (const std::string& name : riscv_arithmetic) {
                cases.add(fmt::format("{}{} a0, {}", load, name, operands));
            }
            for (const std::string& name : riscv_branches) {
                cases.add(load + branch_result(name, operands));
                cases.add(load + "srli a0, a0, 2; sw a0, 0(a2); " + branch_result(name, operands));
            }
        }
    }
    for (const std::string& name : riscv_with_immediate) {
        for (const int immediate : riscv_edge_immediates) {
            cases.add(fmt::format("{} a0, a0, {}", name, immediate));
        }
    }
    for (const std::string& name : riscv_shifts) {
        for (int places = 0; places < 32; ++places) {
            cases.add(fmt::format("{} a0, a0, {}", name, places));
        }
    }
    std::vector<std::array<std::uint32_t, 2>> pairs;
    pairs.reserve(riscv_edge_words.size());
    for (const std::uint32_t word : riscv_edge_words) {
        pairs.push_back({word, 0});
    }
    cases.check(pairs);
}

TEST_CASE("with -mno-strict-align, a load or a store may have any address", "[slow]") {
    RiscvCases cases;
    for (const std::string base : {"mv a3, a2", "andi a2, a2, -4; mv a3, a2"}) {
        for (const std::string name : {"lh", "lhu", "lw", "sh", "sw"}) {
            for (unsigned offset = 0; offset <= 4; ++offset) {
                cases.add(fmt::format(
                    "{}; {} a1, {}(a3); lw a0, 0(a2); lw a3, 4(a2); sub a0, a0, a3; add a0, a0, a1", base,
                    name, offset));
            }
        }
    }
    cases.check(all_edge_pairs(), {"-O2", "-mno-strict-align"});
}

TEST_CASE("random chains of RISC-V instructions are translated exactly") {
    const char* chosen = std::getenv("MINUEND_SEED");
    const std::uint64_t seed = chosen != nullptr ? std::strtoull(chosen, nullptr, 0) : 1;
    CAPTURE(seed);
    RandomRiscv random(seed);
    RiscvCases cases;
    for (int i = 0; i < 1500; ++i) {
        cases.add(random.function());
    }
    std::vector<std::array<std::uint32_t, 2>> pairs(8);
    for (auto& pair : pairs) {
        pair = {random.word(), random.word()};
    }
    cases.check(pairs);
}

TEST_CASE("csmith's programs print what they print on RISC-V", "[slow]") {
    const int seed = GENERATE(1, 2, 3, 4, 5, 6);
    const std::string level = GENERATE("-O0", "-O2");
    CAPTURE(seed, level);
    const test::CProject project;
    const test::Outcome generated =
        test::run_process({"csmith", "--seed", std::to_string(seed)}, project.options());
    REQUIRE(generated.status == 0);
    project.build(generated.out, {level, "-w", "-I/usr/include/csmith"});
    const std::string expected = project.run_untranslated(100'000'000).output;
    CHECK(expected.starts_with("checksum = "));
    CHECK(project.output() == expected);
}
