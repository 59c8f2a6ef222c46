#include "core/words.hpp"
#include "machines/subleq/jit/backend/bytecode/instruction.hpp"

#include <bit>

namespace minuend::subleq::jit::bytecode {

namespace {

using Code = Instruction::Code;
using Slots = std::array<Word32, slot_count>;

/// The bytecode interpreter. It is inlined into one function, so that its members live in host registers.
template <typename GuestWord, bool CountsPositives, bool HasBanks>
class Interpreter {
public:
    Interpreter(const TargetInfo& info, const EmitContext& context, JitState& state, Slots& slots)
        : info_(info), context_(context), state_(state), slots_(slots) {}

    void run(const std::uint8_t* entry) {
        slots_[zero_slot] = 0;
        for_each_pin([](Word32& slot, const std::uint8_t* cell) { slot = load_cell<GuestWord>(cell); });
        ip_ = reinterpret_cast<const Instruction*>(entry);
        while (step()) {
            ++ip_;
        }
        for_each_pin([](Word32 slot, std::uint8_t* cell) { store_cell<GuestWord>(cell, slot); });
        state_.counter = counter_;
        state_.positives = positives_;
    }

private:
    template <typename Visit>
    void for_each_pin(Visit visit) {
        Word32* slot = &slots_[first_pin_slot];
        for (const Word32 word : info_.pins) {
            visit(*slot++, info_.memory.ram.storage + info_.ram_offset(word));
        }
    }

    /// The commonest codes come first. Returns false to leave.
    bool step() {
        const Code code = ip_->code;
        if (code <= Code::sum) [[likely]] {
            set_and_count(sum());
        } else if (code == Code::branch) [[likely]] {
            const Word32 value = sum();
            set_and_count(value);
            branch(is_positive(value));
        } else if (code == Code::table_load) {
            result() = sum_with(tables_[ip_->distance + field() + slots_[ip_->row()]]);
        } else if (code == Code::load) {
            jump_if(!load());
        } else if (code <= Code::read_word) {
            result() = compute();
        } else if (ip_->is_check()) {
            jump_if(!passes());
        } else if (code <= Code::add_positives) {
            apply();
        } else {
            return transfer_control();
        }
        return true;
    }

    Word32 compute() const {
        switch (ip_->code) {
        case Code::bits: return sum_with(field());
        case Code::bitwise_and: return sum_with(slots_[ip_->a] & slots_[ip_->number]);
        case Code::product: return sum_with(slots_[ip_->a] * slots_[ip_->number]);
        case Code::at_most: return word_of(sum()) <= ip_->number ? 1 : 0;
        default: return load_cell<GuestWord>(ip_->host_address());
        }
    }

    bool load() {
        const Word32 word = result() = index();
        if (word >= ip_->number || (ip_->small != 0 && (flags_[word] & ip_->small) != 0) ||
            (touched_ != nullptr && touched_[word] == 0)) [[unlikely]] {
            return false;
        }
        if constexpr (HasBanks) {
            const BankMap::Bank& bank = bank_at(word);
            if (word - bank.first >= bank.words ||
                (!bank.writable && (ip_->small & WordFlags::depended_on) != 0)) {
                return false;
            }
        }
        slots_[ip_->result + 1] = load_cell<GuestWord>(data_word(word));
        return true;
    }

    /// The last bank that starts at or below an index.
    const BankMap::Bank& bank_at(Word32 index) const {
        const BankMap::Bank* bank = last_bank_;
        while (index < bank->first) {
            --bank;
        }
        return *bank;
    }

    std::uint8_t* data_word(Word32 index) const {
        return reinterpret_cast<std::uint8_t*>((HasBanks ? bank_at(index).origin : origin_) +
                                               index * sizeof(GuestWord));
    }

    bool passes() {
        if (ip_->code == Code::check_budget) [[likely]] {
            return counter_ >> budget_shift >= ip_->number;
        }
        switch (ip_->code) {
        case Code::check_target: return (result() = index()) < ip_->number;
        case Code::check_differs: return slots_[ip_->a] != ip_->number;
        case Code::check_equal: return word_of(scale()) == ip_->number;
        default: return (word_of(scale()) & state_.arming_forbidden) == 0;
        }
    }

    void apply() {
        switch (ip_->code) {
        case Code::write_word: store_cell<GuestWord>(ip_->host_address(), sum()); break;
        case Code::store: store_cell<GuestWord>(data_word(slots_[ip_->b]), scale()); break;
        case Code::output: info_.output.values()[state_.outputs++] = word_of(sum()); break;
        case Code::note_arming: state_.armings += sum() * timer_clock(); break;
        case Code::count: counter_ -= sum(); break;
        default: positives_ += sum(); break;
        }
    }

    Word32 timer_clock() const {
        const Word32 uncounted = info_.output.is_io_port() ? state_.outputs : 0;
        return CountsPositives ? positives_ : static_cast<Word32>(counter_ >> budget_shift) + uncounted;
    }

    bool transfer_control() {
        if (ip_->code == Code::jump_if_below) {
            branch(scale() >= ip_->b_factor);
            return true;
        }
        if (ip_->code == Code::leave) {
            return leave(ip_->constant, static_cast<ExitReason>(ip_->small));
        }
        charge();
        const Word32 word = slots_[ip_->a] + ip_->constant;
        const std::uint32_t offset = (*context_.entries)[word];
        if (offset == 0) {
            return leave(word, ExitReason::untranslated);
        }
        ip_ = reinterpret_cast<const Instruction*>(context_.arena + offset) - 1;
        return true;
    }

    bool leave(Word32 word, ExitReason exit_reason) {
        state_.word = word;
        state_.exit_reason = exit_reason;
        return false;
    }

    static bool is_positive(Word32 value) { return static_cast<std::make_signed_t<GuestWord>>(value) > 0; }
    static Word32 word_of(Word32 value) { return static_cast<GuestWord>(value); }

    Word32& result() { return slots_[ip_->result]; }
    Word32 scale() const { return slots_[ip_->a] * ip_->a_factor + ip_->constant; }
    Word32 sum_with(Word32 a) const {
        return a * ip_->a_factor + slots_[ip_->b] * ip_->b_factor + ip_->constant;
    }
    Word32 field() const { return slots_[ip_->a] >> ip_->small & ip_->number; }
    Word32 sum() const { return sum_with(slots_[ip_->a]); }
    Word32 index() const { return std::rotr(word_of(scale()), shift_); }
    const std::uint8_t* target_address() const {
        return reinterpret_cast<const std::uint8_t*>(ip_ + 1) + ip_->distance;
    }

    void set_and_count(Word32 value) {
        result() = value;
        if constexpr (CountsPositives) { // 0 and the lowest value are not positive, negated or not.
            const Word32 word = value << (32 - 8 * sizeof(GuestWord));
            positives_ += ip_->weights[word >> 31] & -Word32{word * 2 != 0};
        }
    }

    void charge() {
        counter_ -= ip_->number;
        positives_ += CountsPositives ? ip_->positives : 0;
    }

    void branch(bool is_positive) {
        charge();
        jump_if((ip_->small >> (is_positive ? 1 : 0) & 1) != 0);
    }

    void jump_if(bool condition) {
        if (condition) {
            ip_ = reinterpret_cast<const Instruction*>(target_address()) - 1;
            __asm__ volatile(""); // Prevents a conditional move, which would delay every fetch.
        }
    }

    const TargetInfo& info_;
    const EmitContext& context_;
    JitState& state_;
    Slots& slots_;
    const BankMap::Bank* const last_bank_ = &info_.data.banks.back();
    const std::uintptr_t origin_ = last_bank_->origin;
    const std::uint8_t* const flags_ = &info_.flags[info_.data.base];
    const std::uint8_t* const touched_ =
        info_.touched == nullptr ? nullptr : info_.touched + info_.index(info_.data.base);
    const Word32* const tables_ = context_.tables;
    const int shift_ = static_cast<int>(info_.spec.shape.address_shift);
    const Instruction* ip_ = nullptr;
    std::uint64_t counter_ = state_.counter;
    std::uint32_t positives_ = 0;
};

template <typename GuestWord, bool CountsPositives, bool HasBanks>
[[gnu::flatten, gnu::noinline]] void interpret(const TargetInfo& info, const EmitContext& context,
                                               JitState& state, const std::uint8_t* code) {
    Slots slots; // NOLINT: each is set before it is read, and zeroing them is measurably slow
    Interpreter<GuestWord, CountsPositives, HasBanks>(info, context, state, slots).run(code);
}

template <typename GuestWord>
void run_words(const TargetInfo& info, const EmitContext& context, JitState& state,
               const std::uint8_t* code) {
    constexpr std::array variants{interpret<GuestWord, false, false>, interpret<GuestWord, false, true>,
                                  interpret<GuestWord, true, false>, interpret<GuestWord, true, true>};
    variants[(info.counts_positives ? 2 : 0) + (info.data.banks.size() > 1 ? 1 : 0)](info, context, state,
                                                                                     code);
}

} // namespace

void run_bytecode(const TargetInfo& info, const EmitContext& context, JitState& state,
                  const std::uint8_t* code) {
    switch (info.spec.shape.word_bits) {
    case 8: return run_words<std::uint8_t>(info, context, state, code);
    case 16: return run_words<std::uint16_t>(info, context, state, code);
    default: return run_words<std::uint32_t>(info, context, state, code);
    }
}

} // namespace minuend::subleq::jit::bytecode
