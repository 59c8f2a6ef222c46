
#include "machines/subleq/jit/backend/bytecode/forms.hpp"

#include <algorithm>

namespace minuend::subleq::jit::bytecode {

namespace {

using Code = Instruction::Code;

Instruction as(Code code, Instruction instruction, Word32 number = 0) {
    instruction.code = code;
    instruction.number = number;
    return instruction;
}

class BlockEncoder {
public:
    BlockEncoder(const TargetInfo& info, const Block& block, std::vector<Instruction>& code)
        : info_(info), block_(block), code_(code), forms_(info, block, code) {}

    BlockTail encode();

private:
    /// A value that is written to a pinned word, counted if positive, or tested, or several of those.
    struct Result {
        Linear form;
        Instruction instruction;
        bool is_tested = false;
    };

    void encode_guard(const Guard& guard);
    void encode_effects();
    void gather_results();
    Result& result_for(const Linear& form);
    void write_results();
    void compute_early(Result& result);

    const TargetInfo& info_;
    const Block& block_;
    std::vector<Instruction>& code_;
    FormEncoder forms_;
    std::vector<Result> results_;
    BlockTail tail_;
};

BlockTail BlockEncoder::encode() {
    for (const Guard& guard : block_.guards) {
        encode_guard(guard);
    }
    if (block_.exit.computed && tail_.computed == zero_slot) { // The address is from a table.
        encode_guard({Guard::Kind::jumpable, *block_.exit.computed});
        code_.back().number = ~Word32{0};
    }
    gather_results();
    encode_effects();
    write_results();

    Instruction& last = tail_.last;
    if (block_.exit.test == Exit::Test::below) {
        last.code = Code::jump_if_below;
        last.b_factor = block_.exit.bound;
    } else {
        last.code = Code::branch;
    }
    last.number = block_.cost.is_constant() ? block_.cost.constant : 0;
    last.positives = block_.known_positives.is_constant() ? block_.known_positives.constant : 0;
    return tail_;
}

void BlockEncoder::encode_guard(const Guard& guard) {
    switch (guard.kind) {
    case Guard::Kind::readable:
    case Guard::Kind::writable:
        forms_.guard_address(guard.value, info_.forbidden_flags(guard.kind == Guard::Kind::writable));
        return;
    case Guard::Kind::jumpable: {
        const Instruction address = forms_.as_scale(guard.value.plus(-info_.code.base));
        const Slot index = forms_.append(as(Code::check_target, address, info_.code.words)).a;
        tail_.computed = guard.value == block_.exit.computed ? index : tail_.computed;
        return;
    }
    case Guard::Kind::avoids:
        return code_.push_back({.code = Code::check_differs,
                                .a = forms_.index_of(guard.value),
                                .number = static_cast<Word32>(info_.index(guard.number - info_.data.base))});
    case Guard::Kind::equals:
        return code_.push_back(as(Code::check_equal, forms_.as_scale(guard.value), guard.number));
    case Guard::Kind::may_arm: return code_.push_back(as(Code::check_arming, forms_.as_scale(guard.value)));
    }
}

BlockEncoder::Result& BlockEncoder::result_for(const Linear& form) {
    if (const auto found = std::ranges::find(results_, form, &Result::form); found != results_.end()) {
        return *found;
    }
    Result& result = results_.emplace_back(Result{form, forms_.as_sum(form)});
    result.instruction.result = forms_.fresh_slot();
    return result;
}

void BlockEncoder::gather_results() {
    for (const Write& write : block_.writes) {
        if (const std::optional<unsigned> pin = info_.pin_of(write.word)) {
            results_.push_back({write.value, forms_.as_sum(write.value)});
            results_.back().instruction.result = static_cast<Slot>(first_pin_slot + *pin);
        }
    }
    if (block_.exit.test == Exit::Test::not_positive) {
        result_for(block_.exit.tested).is_tested = true;
    }
    // No block has so many instructions that a weight could overflow.
    for (const PositiveCount& count : block_.positive_counts) {
        const Linear negated = count.value.times(~Word32{0});
        if (std::ranges::find(results_, negated, &Result::form) != results_.end()) {
            result_for(negated).instruction.weights[1] += count.weight;
        } else {
            result_for(count.value).instruction.weights[0] += count.weight;
        }
    }
    if (block_.exit.test == Exit::Test::below) {
        results_.push_back({block_.exit.tested, forms_.as_scale(block_.exit.tested), true});
    }
}

/// All values are computed before any effect is emitted, since an effect may change a word that another
/// reads.
void BlockEncoder::encode_effects() {
    std::vector<Instruction> effects;
    if (block_.arming) {
        effects.push_back(as(Code::note_arming, forms_.as_sum(*block_.arming)));
    }
    if (!block_.cost.is_constant()) {
        effects.push_back(as(Code::count, forms_.as_sum(block_.cost)));
    }
    if (!block_.known_positives.is_constant()) {
        effects.push_back(as(Code::add_positives, forms_.as_sum(block_.known_positives)));
    }
    for (const Linear& output : block_.outputs) {
        effects.push_back(as(Code::output, forms_.as_sum(output)));
    }
    for (const Write& write : block_.writes) {
        if (!info_.pin_of(write.word)) {
            effects.push_back(as(Code::write_word, forms_.as_sum(write.value)));
            effects.back().set_host_address(info_.storage_of(write.word));
        }
    }
    for (const Store& store : block_.stores) {
        effects.push_back(as(Code::store, forms_.as_scale(store.value)));
        effects.back().b = forms_.index_of(store.address);
    }
    code_.insert(code_.end(), effects.begin(), effects.end());
}

/// Computes a result now, so that only a copy is left to do.
void BlockEncoder::compute_early(Result& result) {
    const Slot destination = result.instruction.result;
    result.instruction = forms_.append(result.instruction);
    result.instruction.result = destination;
}

/// A pinned word is overwritten only when no other result needs its old value. The tested one goes last.
void BlockEncoder::write_results() {
    const auto reader_of = [&](const Result& written) {
        return std::find_if(results_.begin(), results_.end(), [&](const Result& other) {
            const Slot slot = written.instruction.result;
            return &other != &written && (other.instruction.a == slot || other.instruction.b == slot);
        });
    };
    const std::size_t first_result = code_.size();
    for (;;) {
        const auto first = std::ranges::find(results_, false, &Result::is_tested);
        if (first == results_.end()) {
            break;
        }
        const auto ready = std::find_if(first, results_.end(), [&](const Result& result) {
            return !result.is_tested && reader_of(result) == results_.end();
        });
        if (ready == results_.end()) {
            compute_early(*reader_of(*first));
        } else {
            code_.push_back(ready->instruction);
            results_.erase(ready);
        }
    }
    if (!results_.empty()) {
        tail_.last = results_.front().instruction;
    } else if (code_.size() > first_result && !block_.exit.computed) { // The last result can also jump.
        tail_.last = code_.back();
        code_.pop_back();
    }
}

} // namespace

BlockTail encode_block(const TargetInfo& info, const Block& block, std::vector<Instruction>& code) {
    return BlockEncoder(info, block, code).encode();
}

} // namespace minuend::subleq::jit::bytecode
