#include "core/words.hpp"
#include "machines/subleq/jit/backend/bytecode/instruction.hpp"

#include <bit>

namespace minuend::subleq::jit::portable {

namespace {

using Code = Instruction::Code;
using Slots = std::array<Cell, slot_count>;

/// All of it is inlined into one function, so that its members are host registers.
template <typename GuestWord, bool Tallies>
class Interpreter {
public:
    Interpreter(const Guest& guest, const Site& site, Frame& frame, Slots& slots)
        : guest_(guest), site_(site), frame_(frame), slots_(slots) {}

    void run(const std::uint8_t* entry) {
        slots_[zero_slot] = 0;
        for_each_pin([](Cell& slot, const std::uint8_t* cell) { slot = load_cell<GuestWord>(cell); });
        now_ = reinterpret_cast<const Instruction*>(entry);
        while (step()) {
            ++now_;
        }
        for_each_pin([](Cell slot, std::uint8_t* cell) { store_cell<GuestWord>(cell, slot); });
        frame_.counter = counter_;
        frame_.positives = positives_;
    }

private:
    template <typename Visit>
    void for_each_pin(Visit visit) {
        const Address base = guest_.memory.ram.base;
        Cell* slot = &slots_[first_pin_slot];
        for (const Cell word : guest_.pins) {
            visit(*slot++, ram_ + ((word - base) >> shift_) * sizeof(GuestWord));
        }
    }

    /// The commonest codes come first. Returns false to leave.
    bool step() {
        const Code code = now_->code;
        if (code <= Code::sum) [[likely]] {
            set_tallied(sum());
        } else if (code == Code::branch) [[likely]] {
            const Cell value = sum();
            set_tallied(value);
            branch(is_positive(value));
        } else if (code == Code::lookup) {
            result() = sum_with(load_cell<Cell>(far() + slots_[now_->a] * sizeof(Cell)));
        } else if (code == Code::load) {
            jump_if(!load());
        } else if (code <= Code::read_word) {
            result() = compute();
        } else if (now_->is_check()) {
            jump_if(!passes());
        } else if (code <= Code::add_positives) {
            apply();
        } else {
            return go_on();
        }
        return true;
    }

    Cell compute() const {
        switch (now_->code) {
        case Code::bits: return sum_with(slots_[now_->a] >> now_->small & now_->number);
        case Code::product: return sum_with(slots_[now_->a] * slots_[now_->number]);
        case Code::is_zero: return word_of(sum()) == 0 ? 1 : 0;
        default: return load_cell<GuestWord>(ram_ + now_->number);
        }
    }

    bool load() {
        const Cell word = result() = index();
        if (word >= now_->number || (now_->small != 0 && (marks_[word] & now_->small) != 0) ||
            (touched_ != nullptr && touched_[word] == 0)) [[unlikely]] {
            return false;
        }
        slots_[now_->result + 1] = load_cell<GuestWord>(data_ + word * sizeof(GuestWord));
        return true;
    }

    bool passes() {
        if (now_->code == Code::check_budget) [[likely]] {
            return counter_ >> count_shift >= now_->number;
        }
        switch (now_->code) {
        case Code::aim: return (result() = index()) < now_->number;
        case Code::check_differs: return slots_[now_->a] != now_->number;
        case Code::check_equal: return word_of(scale()) == now_->number;
        default: return (word_of(scale()) & frame_.arming_barred) == 0;
        }
    }

    void apply() {
        switch (now_->code) {
        case Code::write_word: store_cell<GuestWord>(ram_ + now_->number, sum()); break;
        case Code::store: store_cell<GuestWord>(data_ + slots_[now_->b] * sizeof(GuestWord), scale()); break;
        case Code::note_arming:
            frame_.armings += sum() * (Tallies ? positives_ : static_cast<Cell>(counter_ >> count_shift));
            break;
        case Code::count: counter_ -= sum(); break;
        default: positives_ += sum(); break;
        }
    }

    bool go_on() {
        if (now_->code == Code::jump_if_below) {
            branch(scale() >= now_->b_factor);
            return true;
        }
        if (now_->code == Code::leave) {
            return leave(now_->constant, static_cast<Frame::Reason>(now_->small));
        }
        pay();
        const Cell word = slots_[now_->a] + now_->constant;
        const std::uint32_t offset = (*site_.entries)[word];
        if (offset == 0) {
            return leave(word, Frame::Reason::untranslated);
        }
        now_ = reinterpret_cast<const Instruction*>(site_.arena + offset) - 1;
        return true;
    }

    bool leave(Cell word, Frame::Reason reason) {
        frame_.word = word;
        frame_.reason = reason;
        return false;
    }

    static bool is_positive(Cell value) { return static_cast<std::make_signed_t<GuestWord>>(value) > 0; }
    static Cell word_of(Cell value) { return static_cast<GuestWord>(value); }

    Cell& result() { return slots_[now_->result]; }
    Cell scale() const { return slots_[now_->a] * now_->a_factor + now_->constant; }
    Cell sum_with(Cell a) const {
        return a * now_->a_factor + slots_[now_->b] * now_->b_factor + now_->constant;
    }
    Cell sum() const { return sum_with(slots_[now_->a]); }
    Cell index() const { return std::rotr(word_of(scale()), shift_); }
    const std::uint8_t* far() const {
        return reinterpret_cast<const std::uint8_t*>(now_ + 1) + now_->distance;
    }

    void set_tallied(Cell value) {
        result() = value;
        if constexpr (Tallies) { // A word that is its own negation has neither sign.
            const Cell word = value << (32 - 8 * sizeof(GuestWord));
            positives_ += now_->tally[word >> 31] & -Cell{word * 2 != 0};
        }
    }

    void pay() {
        counter_ -= now_->number;
        positives_ += Tallies ? now_->positives : 0;
    }

    void branch(bool is_positive) {
        pay();
        jump_if((now_->small >> (is_positive ? 1 : 0) & 1) != 0);
    }

    void jump_if(bool condition) {
        if (condition) {
            now_ = reinterpret_cast<const Instruction*>(far()) - 1;
            __asm__ volatile(""); // Keeps it a branch: a conditional move would hold up every fetch.
        }
    }

    const Guest& guest_;
    const Site& site_;
    Frame& frame_;
    Slots& slots_;
    std::uint8_t* const ram_ = guest_.memory.ram.storage;
    std::uint8_t* const data_ =
        ram_ + guest_.index(guest_.data.base - guest_.memory.ram.base) * sizeof(GuestWord);
    const std::uint8_t* const marks_ = &guest_.marks_of(guest_.data.base);
    const std::uint8_t* const touched_ =
        guest_.touched == nullptr ? nullptr : guest_.touched + guest_.index(guest_.data.base);
    const int shift_ = static_cast<int>(guest_.spec.shape.address_shift);
    const Instruction* now_ = nullptr;
    std::uint64_t counter_ = frame_.counter;
    std::uint32_t positives_ = 0;
};

template <typename GuestWord, bool Tallies>
[[gnu::flatten, gnu::noinline]] void interpret(const Guest& guest, const Site& site, Frame& frame,
                                               const std::uint8_t* code) {
    Slots slots; // NOLINT: each is set before it is read, and zeroing would show
    Interpreter<GuestWord, Tallies>(guest, site, frame, slots).run(code);
}

template <typename GuestWord>
void run_words(const Guest& guest, const Site& site, Frame& frame, const std::uint8_t* code) {
    (guest.counts_positives ? interpret<GuestWord, true> : interpret<GuestWord, false>)(guest, site, frame,
                                                                                        code);
}

} // namespace

void run_bytecode(const Guest& guest, const Site& site, Frame& frame, const std::uint8_t* code) {
    switch (guest.spec.shape.word_bits) {
    case 8: return run_words<std::uint8_t>(guest, site, frame, code);
    case 16: return run_words<std::uint16_t>(guest, site, frame, code);
    default: return run_words<std::uint32_t>(guest, site, frame, code);
    }
}

} // namespace minuend::subleq::jit::portable
