#include "tests/support/searches/search_guest.hpp"

#include "tests/support/searches/routines.hpp"

#include <fmt/core.h>

namespace minuend::test {

namespace {

struct SearchMachine {
    RigOptions rig;
    unsigned word_bits = 32;
    /// Otherwise it has word addresses, and neither pointers, registers nor a timer.
    bool is_esi = true;
};

SearchMachine random_search_machine(Choices& choices) {
    SearchMachine machine;
    std::vector<std::string>& overrides = machine.rig.overrides;
    if (choices.one_in(8)) {
        machine.is_esi = false;
        machine.word_bits = choices.one_in(3) ? 16 : 32;
        machine.rig.machine = "subleq16";
        overrides = {fmt::format("cpu.word_bits={}", machine.word_bits), "cpu.halt.pc_from=null"};
    } else {
        machine.rig.machine = choices.one_in(3) ? "esi-napkin" : "esi";
        // The baseline tier needs 4 MiB.
        overrides = {"devices.screen=null",
                     choices.one_in(2) ? "devices.ram.size=1MiB" : "devices.ram.size=4MiB"};
        const std::uint64_t period = choices.pick(std::array{150, 1500, 5000, 20000, 20000, 300000});
        overrides.push_back(fmt::format("devices.timer.period={}", period + choices.below(period / 8)));
    }
    if (choices.one_in(5)) {
        overrides.push_back(fmt::format("devices.ram.wait_states={}", choices.pick(std::array{1, 2, 3, 63})));
    }
    return machine;
}

class SearchGuestWriter {
public:
    SearchGuestWriter(const SearchMachine& machine, Choices& choices)
        : machine_(machine), choices_(choices), out_(machine.word_bits, choices) {}

    std::string write(unsigned rows);

private:
    /// A routine that is called, and not copied into its caller.
    struct Callee {
        Operand label;
        Routine routine;
    };

    Routine write_routine(const Operand& exit);
    void write_call();
    void load_argument(const Operand& word);
    void add_to_checksum(const Operand& checksum, const Operand& word, const Operand& scratch);
    void set_vector(bool is_armed);
    void write_handler();
    void define_words();
    Word random_argument(unsigned bits);
    Arguments random_arguments(const Routine& routine);
    void write_arguments(unsigned rows);

    const SearchMachine& machine_;
    Choices& choices_;
    SubleqWriter out_;
    std::vector<Callee> callees_;
    std::string callees_code_;
    std::vector<Routine> calls_;
};

Routine SearchGuestWriter::write_routine(const Operand& exit) {
    switch (choices_.below(10)) {
    case 0: return write_search_loop(out_, choices_, exit);
    case 1: return write_division_by_doubling(out_, choices_, exit);
    default: return write_unrolled_search(out_, choices_, exit);
    }
}

/// `pointer` is the address of the next argument, which is stored negated.
void SearchGuestWriter::load_argument(const Operand& word) {
    out_.clear(word);
    if (machine_.is_esi) {
        out_.subtract("pointer|I", word);
    } else {
        const Operand patched = out_.new_label();
        out_.copy("pointer", patched);
        out_.bind(patched);
        out_.subtract("nil", word);
    }
    out_.add_constant("pointer", machine_.is_esi ? 4 : 1);
}

/// Triples the checksum, and subtracts the word.
void SearchGuestWriter::add_to_checksum(const Operand& checksum, const Operand& word,
                                        const Operand& scratch) {
    out_.copy_negated(checksum, scratch);
    out_.subtract(scratch, checksum);
    out_.subtract(scratch, checksum);
    out_.subtract(word, checksum);
}

void SearchGuestWriter::write_call() {
    load_argument("a");
    load_argument("b");
    if (choices_.one_in(6)) { // The compiler can see this argument.
        const Operand word = choices_.one_in(4) ? "a" : "b";
        out_.set(word, random_argument(machine_.word_bits - 1));
    }
    const Operand back = out_.new_label();
    if (!machine_.is_esi || choices_.one_in(3)) {
        calls_.push_back(write_routine(back));
    } else {
        if (callees_.empty() || choices_.one_in(2)) {
            callees_code_ += out_.set_aside([&] {
                const Operand label = out_.new_label();
                out_.bind(label);
                callees_.push_back({label, write_routine("link|I")});
            });
        }
        calls_.push_back(callees_.back().routine);
        out_.clear("link");
        out_.subtract("=-" + back, "link");
        out_.jump(callees_.back().label);
    }
    out_.bind(back);
    // A word that is not read here may be dead, and is then seen only by a stop or an interrupt.
    const bool reads_all = choices_.one_in(2);
    for (const Operand word : routine_words) {
        if (reads_all || word == "sum" || choices_.one_in(4)) {
            add_to_checksum("checksum", word, "spare");
        } else if (choices_.one_in(4)) {
            out_.clear(word);
        }
    }
}

void SearchGuestWriter::set_vector(bool is_armed) {
    out_.clear("INT_HANDLER");
    if (is_armed) {
        out_.subtract("=-handler", "INT_HANDLER");
    }
}

void SearchGuestWriter::write_handler() {
    out_.bind("handler");
    add_to_checksum("interrupted", "INT_SAVED_PC", "INT_Z");
    for (const char* word : routine_words) {
        add_to_checksum("interrupted", word, "INT_Z");
    }
    out_.subtract("INT_Z", "INT_Z", "INT_SAVED_PC|I");
}

void SearchGuestWriter::define_words() {
    std::vector<Operand> words(routine_words.begin(), routine_words.end());
    words.insert(words.end(), {"link", "pointer", "rows_left", "checksum", "spare", "interrupted", "nil"});
    for (unsigned level = 0; level < multiple_words; ++level) {
        words.push_back(fmt::format("multiple{}", level));
    }
    constexpr unsigned last_register = 31;
    unsigned next_register = machine_.is_esi && !choices_.one_in(4) ? 3 : last_register + 1;
    for (const Operand& word : words) {
        if (next_register <= last_register && !choices_.one_in(10)) {
            out_.line(fmt::format(".equ    {}, R{}", word, next_register++));
        } else {
            out_.bind(word);
            out_.line(".word   0");
        }
    }
    out_.bind("drifting");
    out_.line(".word   4");
}

/// Most fit in `bits`.
Word SearchGuestWriter::random_argument(unsigned bits) {
    const unsigned width = choices_.one_in(8) ? machine_.word_bits : bits;
    const Word sign = Word{1} << out_.sign_bit();
    const Word power = Word{1} << choices_.below(width + 1);
    const Word random = choices_.any();
    switch (choices_.below(12)) {
    case 0: return choices_.pick(std::array{Word{0}, Word{1}, ~Word{0}, sign, sign - 1, sign + 1});
    case 1: return power + choices_.below(3) - 1;
    case 2: return (choices_.one_in(2) ? -power : low_bits(width) - power) + choices_.below(3) - 1;
    case 3: return choices_.one_in(4) ? -(random % 20) : random % 20;
    case 4:
    case 5: return random & (power - 1);
    case 6: return random & -power & low_bits(width);
    case 7: return random & choices_.any() & low_bits(width);
    default: return random & low_bits(width);
    }
}

Arguments SearchGuestWriter::random_arguments(const Routine& routine) {
    if (!routine.reach_flaw.empty() && choices_.one_in(6)) {
        Arguments arguments = choices_.pick(routine.reach_flaw);
        if (choices_.one_in(2)) { // A near miss.
            const Word flipped = Word{1} << choices_.below(machine_.word_bits);
            arguments.at(choices_.below(2)) ^= flipped;
        }
        return arguments;
    }
    const Word first = random_argument(routine.argument_bits[0]);
    if (choices_.one_in(16)) {
        return {first, choices_.pick(std::array{first, ~first, -first, first + 1})};
    }
    return {first, random_argument(routine.argument_bits[1])};
}

void SearchGuestWriter::write_arguments(unsigned rows) {
    // If the first arguments are all small, code is compiled before most of its paths have run.
    const unsigned small_rows = choices_.one_in(4) ? rows / 2 : 0;
    out_.bind("arguments");
    for (unsigned row = 0; row < rows; ++row) {
        for (const Routine& routine : calls_) {
            const auto [a, b] = random_arguments(routine);
            const Word mask = row < small_rows ? 63 : ~Word{0};
            out_.line(
                fmt::format(".word   {:#x}, {:#x}", out_.wrapped(-(a & mask)), out_.wrapped(-(b & mask))));
        }
    }
}

std::string SearchGuestWriter::write(unsigned rows) {
    const bool uses_timer = machine_.is_esi && !choices_.one_in(4);
    const bool flips_vector = uses_timer && choices_.one_in(5);
    out_.bind("main");
    if (uses_timer) {
        set_vector(true);
    }
    out_.bind("first_row");
    out_.clear("pointer");
    out_.subtract("=-arguments", "pointer");
    out_.set("rows_left", Word{1} - rows);
    out_.bind("next_row");
    for (std::uint64_t calls = 1 + choices_.below(3); calls > 0; --calls) {
        write_call();
        if (flips_vector) {
            set_vector(calls % 2 != 0);
        }
    }
    out_.add_constant("rows_left", 1, "next_row");
    // Through a pointer, the word passes for a constant until it has changed.
    if (machine_.is_esi) {
        out_.clear("pointer");
        out_.subtract("=-drifting", "pointer");
    }
    out_.add_constant(machine_.is_esi ? "pointer|I" : "drifting", 1);
    out_.jump("first_row");

    out_.append(callees_code_);
    if (uses_timer) {
        write_handler();
    }
    define_words();
    write_arguments(rows);
    return out_.text();
}

} // namespace

SearchGuest random_search_guest(Choices& choices, unsigned rows) {
    const SearchMachine machine = random_search_machine(choices);
    return {machine.rig, SearchGuestWriter(machine, choices).write(rows)};
}

} // namespace minuend::test
