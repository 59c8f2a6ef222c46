#include "hdl/cosim/generator.hpp"

#include "core/error.hpp"
#include "core/words.hpp"

#include <fmt/core.h>
#include <random>

namespace minuend::hdl {
namespace {

constexpr std::uint64_t min_test_words = 24;
constexpr std::uint64_t max_test_words = 256;
constexpr std::uint64_t max_test_start = 1 << 20;

/// How many contiguous words of storage there are from the start address.
std::uint64_t room_at_start(const subleq::SubleqMachine& machine) {
    const std::uint64_t start = machine.spec().start / machine.spec().stride();
    std::uint64_t end = start;
    for (const Bus::Region& region : machine.bus().regions()) {
        if (region.storage != nullptr && region.holds(end)) {
            end = region.first + region.words;
        }
    }
    return end - start;
}

/// Generates one test case. Its image holds instructions, pointers to data, pointers to code, and data.
class Generator {
public:
    Generator(const subleq::SubleqMachine& machine, std::uint64_t seed)
        : machine_(machine), spec_(machine.spec()), random_(seed), start_(spec_.start / spec_.stride()),
          room_(std::min(room_at_start(machine), max_test_words)) {
        instructions_ = 3 + below(std::min<std::uint64_t>(room_ / (spec_.operand_count + 2) - 2, 22));
        const std::uint64_t pointers =
            spec_.indirect || spec_.branch_pointer ? std::min<std::uint64_t>(room_ / 12, 3) : 0;
        data_pointers_ = {start_ + spec_.operand_count * instructions_, pointers};
        code_pointers_ = {data_pointers_.first + pointers, pointers};
        data_ = {code_pointers_.first + pointers, 2 + below(std::min<std::uint64_t>(room_ / 5, 10))};
        list_special_addresses();
    }

    TestCase run() {
        constexpr std::uint64_t instruction_limit = 300;
        TestCase test{.seed = below(1000), .max_instructions = instruction_limit};
        test.words.resize(start_ + room_);
        write_program(test.words);
        // Digits and blanks are valid input whether a port takes numbers or characters.
        for (std::uint64_t count = below(40); count != 0; --count) {
            test.input += fmt::format("{} ", chance(30) ? 0 : static_cast<int>(below(256)) - 128);
        }
        choose_timing(test);
        return test;
    }

private:
    struct Area {
        std::uint64_t first = 0; ///< word index
        std::uint64_t words = 0;
    };

    // The standard distributions differ between libraries.
    std::uint64_t below(std::uint64_t bound) { return random_() % bound; }
    bool chance(unsigned percent) { return below(100) < percent; }
    Word one_of(const std::vector<Word>& values) { return values[below(values.size())] & spec_.word_mask(); }
    Address within(const Area& area) { return (area.first + below(area.words)) * spec_.stride(); }
    Address instruction_at(std::uint64_t index) const {
        return (start_ + spec_.operand_count * index) * spec_.stride();
    }
    Address some_instruction() { return instruction_at(1 + below(instructions_ - 1)); }

    void list_special_addresses() {
        edges_ = {0, spec_.word_mask() & ~(spec_.stride() - 1)};
        for (const Bus::Slot& slot : machine_.bus().slots()) {
            if (slot.device->words() == 0) {
                continue;
            }
            if (slot.device->storage().empty()) {
                devices_.push_back(slot.at);
            }
            const Address end = slot.at + slot.device->words() * spec_.stride();
            edges_.insert(edges_.end(),
                          {end, end - spec_.stride(), end - 2 * spec_.stride(), end - spec_.length()});
        }
        if (spec_.io_port) {
            devices_.insert(devices_.end(), 3, *spec_.io_port);
        }
        if (const Address boundary = machine_.cpu().halt_boundary(); boundary != unlimited) {
            edges_.insert(edges_.end(), {boundary, boundary - spec_.stride(), boundary - spec_.length()});
        }
    }

    Word edge_address() {
        if (chance(60)) {
            return one_of(edges_);
        }
        // Unaligned or small negative addresses, which test the direction of rounding.
        return (chance(50) ? within(data_) + below(spec_.stride()) : below(16) - 8) & spec_.word_mask();
    }

    Address data_address() {
        if (!devices_.empty() && chance(14)) {
            return one_of(devices_);
        }
        if (chance(12)) {
            return within({start_, data_.first - start_});
        }
        return chance(2) ? edge_address() : within(data_);
    }

    Word data_operand() { return spec_.indirect && chance(15) ? within(data_pointers_) | 1 : data_address(); }

    Word branch_operand(std::uint64_t index) {
        if (chance(4)) {
            return edge_address();
        }
        if (spec_.branch_pointer) {
            return within(code_pointers_);
        }
        if (spec_.indirect && chance(10)) {
            const subleq::InterruptController& interrupts = machine_.cpu().interrupts();
            return (interrupts.has_vector() && chance(25) ? interrupts.saved_pc_address()
                                                          : within(code_pointers_)) |
                   1;
        }
        return index + 1 < instructions_ && chance(65) ? instruction_at(index + 1) : some_instruction();
    }

    Word data_value() {
        const Word lowest = Word{1} << (spec_.shape.word_bits - 1);
        if (chance(20)) {
            return one_of({lowest, lowest + 1, lowest - 1, random_()});
        }
        // Subtracting a word's or an instruction's size from an operand leaves a usable address.
        const Word size = one_of({0, 1, 2, spec_.stride(), spec_.stride(), spec_.length()});
        return (chance(50) ? size : -size) & spec_.word_mask();
    }

    void write_instruction(Word* words, std::uint64_t index) {
        Word& source = words[spec_.source] = data_operand();
        Word& target = words[spec_.target] = chance(15) ? source : data_operand();
        Word& branch = words[spec_.branch] = branch_operand(index);
        if (spec_.indirect && chance(3)) {
            source = target = within(code_pointers_);
            branch = target | 1;
        } else if (spec_.io_port && chance(1)) {
            source = branch = *spec_.io_port;
        } else if (!devices_.empty() && chance(1)) {
            source = target = one_of(devices_);
        }
        if (spec_.result != spec_.target) {
            words[spec_.result] = chance(50) ? target : data_operand();
        }
        for (unsigned i = 0; i < spec_.operand_count && spec_.relative; ++i) {
            words[i] = (words[i] - instruction_at(index)) & spec_.word_mask();
        }
    }

    void write_program(std::vector<Word>& words) {
        if (room_ < max_test_words && chance(50)) {
            // Fill a small memory's last words, to test execution up to and past its end.
            for (std::uint64_t i = words.size() - spec_.operand_count; i < words.size(); ++i) {
                words[i] = data_operand();
            }
        }
        for (std::uint64_t i = 0; i < instructions_; ++i) {
            write_instruction(&words[start_ + spec_.operand_count * i], i);
        }
        for (std::uint64_t i = 0; i < data_pointers_.words; ++i) {
            words[data_pointers_.first + i] = chance(5) ? edge_address() : data_address();
            words[code_pointers_.first + i] = chance(5) ? edge_address() : some_instruction();
        }
        for (std::uint64_t i = 0; i < data_.words; ++i) {
            words[data_.first + i] = data_value();
        }
        const subleq::InterruptController& interrupts = machine_.cpu().interrupts();
        if (interrupts.has_vector() && interrupts.vector_address() / spec_.stride() < words.size() &&
            chance(80)) {
            words[interrupts.vector_address() / spec_.stride()] = some_instruction();
        }
    }

    void choose_timing(TestCase& test) {
        const bool is_slow = chance(50);
        for (const Bus::Slot& slot : machine_.bus().slots()) {
            if (slot.type == "timer") {
                test.overrides.push_back(fmt::format("devices.{}.period={}", slot.name, 1 + below(12)));
            }
            if (is_slow && slot.device->words() != 0 && chance(50)) {
                test.overrides.push_back(fmt::format("devices.{}.wait_states={}", slot.name, 1 + below(3)));
            }
        }
        test.jitter = chance(30) ? 2 : 0;
    }

    const subleq::SubleqMachine& machine_;
    const subleq::Spec& spec_;
    std::mt19937_64 random_;
    std::uint64_t start_;
    std::uint64_t room_;
    std::uint64_t instructions_ = 0;
    Area data_pointers_;
    Area code_pointers_;
    Area data_;
    std::vector<Word> devices_;
    std::vector<Word> edges_;
};

} // namespace

Program TestCase::program(const BusShape& shape) const {
    Program result{.name = "a random program", .image = Bytes(words.size() * shape.word_bytes())};
    for (std::size_t i = 0; i < words.size(); ++i) {
        store_word(&result.image[i * shape.word_bytes()], shape.word_bytes(), words[i]);
    }
    return result;
}

std::uint64_t test_image_words(const subleq::SubleqMachine& machine) {
    const subleq::Spec& spec = machine.spec();
    const std::uint64_t start = spec.start / spec.stride();
    // A memory of `size: program` is still empty.
    const bool grows = machine.cpu().memory_length() == 0;
    const std::uint64_t room = grows ? max_test_words / 4 : std::min(room_at_start(machine), max_test_words);
    if (room < min_test_words || start > max_test_start) {
        throw Error(
            fmt::format("random programs need {} words of memory at the start address, within the first {}",
                        min_test_words, max_test_start));
    }
    return start + room;
}

TestCase generate_test_case(const subleq::SubleqMachine& machine, std::uint64_t seed) {
    return Generator(machine, seed).run();
}

} // namespace minuend::hdl
