#include "tests/support/scattered_guest.hpp"

#include <algorithm>

namespace minuend::test {

namespace {

class Scatterer {
public:
    Scatterer(const subleq::Spec& spec, RandomMap& map, Choices& choices)
        : spec_(spec), map_(map), choices_(choices) {
        for (const RandomMap::Part& part : map.parts()) {
            if (part.is_storage()) {
                stores_.push_back(&part);
                memory_length_ = std::max(memory_length_, map.address_of(part.last() + 1));
            }
        }
    }

    ScatteredGuest write();

private:
    /// Picks the first memory half of the time, so that the fast loops are exercised.
    const RandomMap::Part& some_store() {
        return *(choices_.one_in(2) ? stores_[0] : choices_.pick(stores_));
    }
    bool is_unused(Address address) const;
    Address claim(Word value);
    void lay_code();
    Address some_data();
    Word offset_to(Address address, Address pc, bool is_branch) const;
    Word operand_for(Address address, Address pc, bool is_branch);
    Word data_operand(Address pc);
    void write_instruction(std::size_t index);

    const subleq::Spec& spec_;
    RandomMap& map_;
    Choices& choices_;
    std::vector<const RandomMap::Part*> stores_;
    Address memory_length_ = 0;
    std::vector<Address> code_;
    std::vector<Address> variables_;
    std::map<Address, Word> words_;
};

bool Scatterer::is_unused(Address address) const {
    return !words_.contains(address) && std::ranges::any_of(stores_, [&](const RandomMap::Part* part) {
        return part->holds(address >> spec_.shape.address_shift);
    });
}

/// Stores a value in a new word; if none is found, returns a used one.
Address Scatterer::claim(Word value) {
    Address address = 0;
    for (int tries = 0; tries < 20; ++tries) {
        address = map_.address_of(map_.word_of(some_store()));
        if (is_unused(address) && (address <= spec_.word_mask() || spec_.relative)) {
            words_[address] = value;
            break;
        }
    }
    return address;
}

/// A run of instructions starts or ends at a chosen word, and may cross from one device to the next.
void Scatterer::lay_code() {
    const std::uint64_t count = 1 + choices_.below(6);
    Address pc = map_.address_of(map_.word_of(some_store()));
    pc -= choices_.one_in(2) ? count * spec_.length() - spec_.stride() : 0;
    for (std::uint64_t n = 0; n < count; ++n, pc += spec_.length()) {
        const auto word = [&](unsigned position) {
            return (pc + position * spec_.stride()) & spec_.address_mask();
        };
        bool fits = true;
        for (unsigned position = 0; position < spec_.operand_count; ++position) {
            fits = fits && is_unused(word(position));
        }
        if (fits) {
            code_.push_back(word(0));
            for (unsigned position = 0; position < spec_.operand_count; ++position) {
                words_[word(position)] = 0;
            }
        }
    }
}

Address Scatterer::some_data() {
    if (spec_.io_port && choices_.one_in(20)) {
        return *spec_.io_port;
    }
    return choices_.one_in(7) ? map_.address_of(map_.word_of(choices_.pick(map_.parts())))
                              : choices_.pick(variables_);
}

/// The operand that names `address` from `pc`. It may not fit in a word.
Word Scatterer::offset_to(Address address, Address pc, bool is_branch) const {
    if (!spec_.relative) {
        return address;
    }
    return (address - pc + (spec_.wrap && !is_branch && address < pc ? memory_length_ : 0)) &
           spec_.address_mask();
}

Word Scatterer::operand_for(Address address, Address pc, bool is_branch) {
    if (choices_.one_in(300)) { // Unaligned, just outside its device, or anywhere.
        address = choices_.one_in(3) ? choices_.any()
                                     : address + choices_.below(2 * spec_.stride() + 1) - spec_.stride();
    }
    if (is_branch && spec_.branch_pointer) {
        return offset_to(claim(address), pc, true);
    }
    if (!spec_.indirect || !choices_.one_in(4)) {
        return offset_to(address, pc, is_branch);
    }
    const Word operand = offset_to(claim(address), pc, is_branch) & spec_.word_mask();
    // With signed addresses, a negative operand is rounded up to its pointer.
    return spec_.round(operand | 1) == operand ? operand | 1 : operand - spec_.stride() + 1;
}

Word Scatterer::data_operand(Address pc) {
    Address address = some_data();
    for (int tries = 0; tries < 4 && offset_to(address, pc, false) > spec_.word_mask(); ++tries) {
        address = some_data();
    }
    return operand_for(address, pc, false);
}

void Scatterer::write_instruction(std::size_t index) {
    const Address pc = code_[index];
    const Address next = code_[(index + 1) % code_.size()];
    const auto word = [&](unsigned position) -> Word& {
        return words_[(pc + position * spec_.stride()) & spec_.address_mask()];
    };
    // Now and then a run does not end in a jump, and the PC falls off it; more often at the very top.
    const Address following = (pc + spec_.length()) & spec_.address_mask();
    const bool jumps = next != following && !choices_.one_in(following == 0 ? 2 : 10);
    const Word source = jumps ? offset_to(variables_[0], pc, false) : data_operand(pc);
    const Word target = jumps || choices_.one_in(8) ? source : data_operand(pc);
    const Word result = spec_.result == spec_.target ? target : data_operand(pc);
    const bool exits = spec_.io_exits && source == spec_.io_port && choices_.one_in(3);
    const Address destination = !jumps && choices_.one_in(4) ? choices_.pick(code_) : next;
    const Word branch = exits ? source : operand_for(destination, pc, true);
    word(spec_.source) = source;
    word(spec_.target) = target;
    word(spec_.result) = result;
    word(spec_.branch) = branch;
}

ScatteredGuest Scatterer::write() {
    const auto timer = std::ranges::find(map_.parts(), "timer", &RandomMap::Part::type);
    if (timer != map_.parts().end()) {
        words_[map_.address_of(timer->first)] = words_[map_.address_of(timer->last())] = 0;
    }
    const std::uint64_t wanted = 2 + choices_.below(10);
    for (int tries = 0; tries < 20 && code_.size() < wanted; ++tries) {
        lay_code();
    }
    if (code_.empty()) {
        code_.push_back(map_.address_of(stores_[0]->first));
    }
    for (std::uint64_t n = 3 + choices_.below(6); n > 0; --n) {
        variables_.push_back(claim(choices_.one_in(2) ? choices_.below(9) - 4 : choices_.any()));
    }
    for (std::size_t index = 0; index < code_.size(); ++index) {
        write_instruction(index);
    }
    if (timer != map_.parts().end() && !choices_.one_in(4)) {
        words_[map_.address_of(timer->first)] = choices_.pick(code_);
    }
    return {code_[0], std::move(words_)};
}

} // namespace

ScatteredGuest scattered_guest(const subleq::Spec& spec, RandomMap& map, Choices& choices) {
    return Scatterer(spec, map, choices).write();
}

} // namespace minuend::test
