#include "tests/support/random_guest.hpp"

#include "core/words.hpp"

#include <utility>

namespace minuend::test {

namespace {

class RandomWriter {
public:
    RandomWriter(const subleq::Spec& spec, const GuestRoom& room, Choices& choices)
        : spec_(spec), room_(room), choices_(choices), step_(spec.stride()), is_small_(room.words < 1000),
          memory_(std::min<std::uint64_t>(room.words, 6000)), variables_(is_small_ ? 7 : 20),
          array_(is_small_ ? room.first_variable + variables_ + 3 : room.first_variable + 140),
          array_words_(is_small_ ? 8 : 64), code_(array_ + array_words_), here_(code_),
          pool_(memory_.size()) {}

    Bytes write();

private:
    using Piece = void (RandomWriter::*)();

    Address at(std::uint64_t word) const { return (room_.first_word + word) * step_; }
    Address zero() const { return at(room_.first_variable); }
    Address link() const { return at(room_.first_variable + 1); }
    Address pointer() const { return at(room_.first_variable + 2); }
    Address variable() {
        return at(room_.first_variable + 3 + choices_.below(1 + choices_.below(variables_)));
    }
    Address element() { return at(array_ + choices_.below(array_words_)); }
    Address code_word() { return at(code_ + choices_.below(here_ - code_ + 6)); }
    Address some_value() {
        return choices_.one_in(3) ? number(choices_.one_in(3) ? choices_.any() : choices_.below(9) - 4)
                                  : variable();
    }
    bool wants_landmark() { return !room_.landmarks.empty() && choices_.one_in(4); }
    bool has_room(std::uint64_t words) const { return here_ + words < pool_; }

    Address number(Word value) {
        for (std::uint64_t word = pool_; word < memory_.size(); ++word) {
            if (memory_[word] == value) {
                return at(word);
            }
        }
        memory_[--pool_] = value;
        return at(pool_);
    }
    /// Returns the word that holds its branch, for bind().
    std::uint64_t emit(Address source, Address target, std::optional<Address> branch = std::nullopt) {
        memory_[here_ + spec_.source] = source;
        memory_[here_ + spec_.target] = target;
        memory_[here_ + spec_.branch] = branch.value_or(at(here_ + 3));
        return (here_ += 3) - 3 + spec_.branch;
    }
    std::uint64_t jump(std::optional<Address> to = std::nullopt) {
        const Address cleared = choices_.one_in(3) ? number(0) : zero();
        return emit(cleared, cleared, to);
    }
    void bind(std::uint64_t branch) { memory_[branch] = at(here_); }
    void set(Address target, Word value) {
        emit(target, target);
        emit(number(-value), target);
    }
    void add(Address source, Address target) {
        emit(zero(), zero());
        emit(source, zero());
        emit(zero(), target);
    }

    std::uint64_t change_variable() {
        const Address source = some_value();
        return emit(source, variable());
    }

    void subtraction() {
        const Address source = some_value();
        emit(source, choices_.one_in(6) ? element() : variable());
    }
    void copy() {
        const Address target = variable();
        emit(target, target);
        add(some_value(), target);
    }
    void shuffle();
    void scramble();
    void diamond();
    void counted_loop();
    void set_pointer();
    void through_pointer();
    void walk();
    void patch();
    void call();
    void search();
    void visit_landmark();
    void use_device();
    void piece();

    const subleq::Spec& spec_;
    const GuestRoom& room_;
    Choices& choices_;
    Address step_;
    bool is_small_;
    std::vector<Word> memory_;
    std::uint64_t variables_;
    std::uint64_t array_;
    std::uint64_t array_words_;
    std::uint64_t code_;
    std::uint64_t here_;
    std::uint64_t pool_;
    Address handler_ = 0;
    Address routine_ = 0;
    bool in_loop_ = false;
};

/// Clears and subtractions among three words, which make every kind of copy, swap and negation.
void RandomWriter::shuffle() {
    const Address words[] = {variable(), variable(), choices_.one_in(3) ? element() : zero()};
    for (std::uint64_t n = 3 + choices_.below(is_small_ ? 5 : 10); n > 0; --n) {
        const Address source = choices_.one_in(8) ? some_value() : words[choices_.below(3)];
        emit(source, words[choices_.below(3)]);
    }
    // A copy that only the branch's taken side goes on to read.
    emit(zero(), zero());
    emit(words[0], zero());
    const std::uint64_t taken = emit(words[1], words[0]);
    emit(zero(), zero());
    bind(taken);
    emit(zero(), words[1]);
}

/// x = 3x + c + y keeps signs and bits unpredictable.
void RandomWriter::scramble() {
    const Address target = variable();
    add(target, target);
    emit(zero(), target);
    emit(number(choices_.any() | 1), target);
    emit(variable(), target);
}

void RandomWriter::diamond() {
    const std::uint64_t taken = change_variable();
    for (std::uint64_t n = choices_.below(3); n > 0; --n) {
        subtraction();
    }
    const std::uint64_t over = jump();
    bind(taken);
    if (choices_.one_in(2)) {
        choices_.one_in(3) ? copy() : subtraction();
    }
    bind(over);
}

void RandomWriter::counted_loop() {
    if (std::exchange(in_loop_, true)) {
        return;
    }
    const Address counter = at(array_ - 1);
    set(counter, -choices_.below(12));
    const Address head = at(here_);
    for (std::uint64_t n = 1 + choices_.below(3); n > 0; --n) {
        piece();
    }
    emit(number(~Word{0}), counter, head);
    in_loop_ = false;
}

void RandomWriter::set_pointer() {
    if (wants_landmark()) {
        return set(pointer(), choices_.pick(room_.landmarks));
    }
    switch (choices_.below(choices_.one_in(8) ? 9 : 5)) {
    case 0: return set(pointer(), variable());
    case 1: return set(pointer(), choices_.one_in(4) ? number(choices_.below(5)) : element());
    case 5: return set(pointer(), code_word());
    case 6: return set(pointer(), room_.output.value_or(0));
    case 7: return set(pointer(), room_.clock.value_or(0) + choices_.below(3));
    case 8: emit(number(-step_), pointer()); return;
    default: break;
    }
    // One of two elements, depending on the data.
    set(pointer(), element());
    const std::uint64_t skip = emit(number(0), variable());
    emit(number(step_), pointer());
    bind(skip);
}

void RandomWriter::through_pointer() {
    const std::uint64_t form = choices_.below(3); // as the source, the target, or both
    if (spec_.indirect && choices_.one_in(5)) {   // A second pointer, outside the registers.
        const Address other = at(array_ - 2);
        set(other, choices_.one_in(3) ? other : element());
        emit(number(-step_), other | 1); // It may point at itself.
        emit(other | 1, variable());
        const Address through = (choices_.one_in(4) ? number(element()) : other) | 1;
        emit(form == 1 ? pointer() | 1 : through, form == 0 ? pointer() | 1 : through);
        return;
    }
    if (spec_.indirect && !choices_.one_in(5)) {
        emit(form == 1 ? some_value() : pointer() | 1, form == 0 ? variable() : pointer() | 1);
        return;
    }
    const std::uint64_t patched = here_ + (form == 2 ? 24 : 12);
    for (const unsigned position : {spec_.source, spec_.target}) {
        if (form != (position == spec_.source ? 1 : 0)) {
            emit(at(patched + position), at(patched + position));
            add(pointer(), at(patched + position));
        }
    }
    change_variable();
}

/// Moves a pointer between two uses. At times it changes a constant that the code goes on to read.
void RandomWriter::walk() {
    if (!spec_.indirect) {
        return subtraction();
    }
    const Address start = choices_.one_in(6) ? number(choices_.any()) : element();
    set(pointer(), start);
    emit(some_value(), pointer() | 1);
    emit(start, variable());
    emit(number(start > at(code_) ? 0 : step_), pointer());
    emit(pointer() | 1, variable());
}

void RandomWriter::patch() {
    const Address word = choices_.one_in(2) ? code_word() : number(choices_.below(9) - 4);
    const std::uint64_t skip = emit(number(0), variable());
    emit(number(step_), word);
    bind(skip);
    if (!choices_.one_in(4)) {
        emit(number(-step_), word);
    }
}

void RandomWriter::call() {
    if (spec_.indirect && choices_.one_in(3)) {
        const Address callee = choices_.one_in(2) ? number(routine_) : at(array_ - 3);
        if (callee == at(array_ - 3)) {
            set(callee, routine_);
        }
        set(link(), at(here_ + 9));
        choices_.one_in(3) ? emit(number(0), variable(), callee | 1) : jump(callee | 1);
        return;
    }
    // Some apparent calls jump past their return address.
    const bool skips = choices_.one_in(6);
    set(link(), at(here_ + 9));
    jump(skips ? at(here_ + 3 + 12) : routine_);
    for (int i = 0; skips && i < 4; ++i) {
        subtraction();
    }
}

/// Tests the bits of one or two words from the top down, as a runtime's multiply or `and` does.
void RandomWriter::search() {
    const auto levels = static_cast<unsigned>(4 + choices_.below(10));
    if (!has_room(levels * 64 + 100)) {
        return;
    }
    const std::vector<Address> searched =
        choices_.one_in(3) ? std::vector{variable(), variable()} : std::vector{variable()};
    const Address sum = choices_.one_in(8) ? variable() : at(room_.first_variable + 2 + variables_);
    const Address addend = variable();
    const std::uint64_t style = choices_.below(4);
    const unsigned top = spec_.shape.word_bits - 2 - (choices_.one_in(4) ? choices_.below(3) : 0);
    if (!choices_.one_in(4)) {
        emit(sum, sum);
    }
    if (choices_.one_in(2)) { // The sum may be given a bit beforehand, often its sign.
        const std::uint64_t skipped = emit(number(1), addend);
        const std::uint64_t lowered = choices_.below(2);
        emit(number(Word{1} << (spec_.shape.word_bits - 1 - lowered * choices_.below(16))), sum);
        bind(skipped);
    }
    const auto lift = static_cast<unsigned>(choices_.below(3)); // With 2, the sum overflows.
    for (unsigned bit = top; bit + levels > top; --bit) {
        for (const Address word : searched) {
            if (style == 0) {
                add(sum, sum);
            }
            const std::uint64_t clear = emit(number(Word{1} << bit), word);
            const Word power = (Word{1} << bit >> 1) << lift;
            const Address weight = style == 0 ? addend : number(style == 1 ? power : -power);
            const std::uint64_t tested = emit(weight, sum);
            const std::uint64_t over = jump();
            bind(clear);
            emit(number(-(Word{1} << bit)), word);
            bind(over);
            if (style == 1) {
                bind(tested);
            }
        }
    }
    emit(sum, variable());
}

void RandomWriter::visit_landmark() {
    const Address landmark = choices_.pick(room_.landmarks);
    switch (choices_.below(spec_.indirect ? 4 : 3)) {
    case 0: emit(landmark, variable()); break;
    case 1: emit(some_value(), landmark); break;
    case 2: emit(landmark, choices_.one_in(3) ? landmark : choices_.pick(room_.landmarks)); break;
    default:
        set(spec_.round(landmark | 1), element());
        emit(landmark | 1, variable());
        break;
    }
}

void RandomWriter::use_device() {
    const Address vector = room_.vector;
    const std::uint64_t kind = choices_.below(6);
    if (kind == 0 && room_.input) {
        emit(*room_.input, variable());
    } else if (kind == 1 && room_.output) {
        emit(variable(), *room_.output);
    } else if (kind == 2 && room_.clock) {
        const Address field = *room_.clock + step_ * choices_.below(3);
        emit(field, variable());
    } else if (kind == 3 && room_.has_timer) { // Interrupts go off, and then back to what they were.
        const Address saved = link();
        emit(saved, saved);
        emit(vector, saved);
        emit(vector, vector);
        subtraction();
        emit(saved, vector);
    } else if (room_.has_timer) {
        choices_.one_in(3) ? static_cast<void>(emit(vector, vector)) : set(vector, handler_);
    }
}

void RandomWriter::piece() {
    constexpr Piece pieces[] = {&RandomWriter::subtraction,     &RandomWriter::copy,
                                &RandomWriter::shuffle,         &RandomWriter::scramble,
                                &RandomWriter::scramble,        &RandomWriter::diamond,
                                &RandomWriter::diamond,         &RandomWriter::call,
                                &RandomWriter::set_pointer,     &RandomWriter::through_pointer,
                                &RandomWriter::through_pointer, &RandomWriter::walk,
                                &RandomWriter::search,          &RandomWriter::use_device,
                                &RandomWriter::counted_loop};
    if (has_room(is_small_ ? (in_loop_ ? 48 : 60) : 80)) {
        if (wants_landmark()) {
            return visit_landmark();
        }
        choices_.one_in(40) ? patch() : (this->*pieces[choices_.below(std::size(pieces))])();
    }
}

Bytes RandomWriter::write() {
    for (std::uint64_t word = room_.first_variable + 3; word < code_; ++word) {
        memory_[word] = choices_.one_in(3) ? choices_.below(5) : choices_.any();
    }
    memory_[room_.first_variable + 2] = element();
    if (room_.has_timer && spec_.indirect) {
        handler_ = at(here_);
        emit(number(1), at(array_));
        emit(number(0), number(0), (room_.vector + step_) | 1);
    }
    routine_ = at(here_);
    is_small_ ? subtraction() : diamond();
    if (spec_.indirect) {
        jump(link() | 1);
    } else {
        const Address patched = at(here_ + 12 + spec_.branch);
        emit(patched, patched);
        add(link(), patched);
        jump();
    }

    memory_[spec_.source] = memory_[spec_.target] = at(0);
    memory_[spec_.branch] = at(here_);
    if (room_.has_timer && !choices_.one_in(4)) {
        set(room_.vector, handler_);
    }
    const Address head = at(here_);
    for (std::uint64_t n = 1 + choices_.below(24); n > 0; --n) {
        piece();
    }
    jump(head);

    const unsigned bytes = spec_.shape.word_bytes();
    Bytes image(memory_.size() * bytes);
    for (std::size_t word = 0; word < memory_.size(); ++word) {
        store_word(&image[word * bytes], bytes, memory_[word]);
    }
    return image;
}

} // namespace

Bytes random_guest(const subleq::Spec& spec, const GuestRoom& room, Choices& choices) {
    return RandomWriter(spec, room, choices).write();
}

} // namespace minuend::test
