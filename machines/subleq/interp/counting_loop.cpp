#include "machines/subleq/interp/counting_loop.hpp"

#include "machines/subleq/interp/plain_decoder.hpp"
#include "machines/subleq/interp/value_range.hpp"

#include <map>
#include <tuple>
#include <unordered_map>
#include <utility>

namespace minuend::subleq {

namespace {

// A loop that needs more than these is taken to be busy.
constexpr std::size_t max_loop_slots = 384;
constexpr std::size_t max_loop_blocks = 4096;
constexpr std::uint64_t max_analysis_work = 500'000;
/// Paths that differ only in their ranges get up to this many blocks, and then one with no ranges.
constexpr std::size_t max_range_variants = 8;
/// Bounds the host's time in one skip.
constexpr std::uint64_t max_blocks_per_skip = 1 << 20;

bool is_positive_slot(std::uint32_t value) {
    return static_cast<std::int32_t>(value) > 0;
}

constexpr ValueRange positive_values{1, 0x7FFF'FFFE};
constexpr ValueRange other_values{0x8000'0000, 0x8000'0000};

} // namespace

/// Builds a CountingLoop. It starts with no variables, and starts again whenever it finds more.
class CountingLoop::Analysis {
public:
    Analysis(const SubleqMachine& machine, const PlainMemory& memory, std::uint64_t max_length)
        : machine_(machine), decoder_(machine, memory), max_length_(max_length) {}

    std::optional<CountingLoop> run();
    std::uint64_t work() const { return work_; }

private:
    enum class Result : std::uint8_t { done, restart, failed };

    /// What is known of a word: its value, or else the variable that it was computed from.
    struct Cell {
        std::uint32_t value = 0; ///< in the top bits, as in a slot
        Slot origin = 0;
        /// Of a variable's cell, as branches have narrowed it. A search for bits has many branches that can
        /// go only one way. Comparisons of cells ignore it.
        ValueRange range{};

        bool operator==(const Cell& other) const { return value == other.value && origin == other.origin; }
        auto operator<=>(const Cell& other) const {
            return std::tie(value, origin) <=> std::tie(other.value, other.origin);
        }
    };
    using Cells = std::vector<Cell>; ///< by slot; those past the end are as in `initial_`
    struct WordInfo {
        const std::uint8_t* storage = nullptr;
        std::uint32_t value = 0; ///< in memory
        bool is_writable = false;
        Slot slot = 0; ///< 0 until it is written
    };
    /// The start of a block that has yet to be evaluated.
    struct Path {
        std::uint32_t block = 0;
        Address pc = 0;
        Cells cells;
        std::uint64_t length = 0; ///< from the head
    };

    Result build_graph();
    Result evaluate(Path path, Block& block);
    /// Returns false if the subtraction rules the loop out.
    bool subtract(const PlainDecoder::Instruction& instruction, Cells& cells, Block& block);
    Result end_iteration(const Cells& cells, Block& block);
    Result fail_to_decode();
    std::uint32_t block_at(Path path);
    bool does_every_block_reach_head() const;

    /// Null unless the word is plain memory that is as fast as the head.
    WordInfo* find_word(Address address);
    Cell cell_of(const WordInfo& word, const Cells& cells) const {
        return word.slot == 0             ? Cell{word.value}
               : word.slot < cells.size() ? cells[word.slot]
                                          : initial_[word.slot];
    }
    bool is_on_screen(Address address) const;

    const SubleqMachine& machine_;
    PlainDecoder decoder_;
    const std::uint64_t max_length_;
    const Address head_ = machine_.cpu().registers().pc;
    const Span* const head_span_ = decoder_.span_of(head_);
    const TimerState timer_ = timer_state(machine_);
    const unsigned shift_ = 32 - machine_.spec().shape.word_bits;

    std::unordered_map<Address, WordInfo> words_;
    Cells in_memory_{1};
    Cells initial_{1}; ///< at the head: as in memory, but for the variables
    /// Words that serve as addresses. The head may be in a routine with several callers, so an iteration ends
    /// only when these have their first values.
    std::vector<Slot> address_slots_;
    Slot variable_address_ = 0; ///< the origin of the operand or pointer that could not be decoded
    bool is_armed_ = true;
    Slot last_target_ = 0;

    std::vector<Block> blocks_;
    std::map<std::pair<Address, Cells>, std::vector<Path>> block_starts_;
    std::vector<Path> pending_;
    std::uint64_t longest_ = 0;
    std::uint64_t work_ = 0;
};

std::optional<CountingLoop> CountingLoop::Analysis::run() {
    // A skipped iteration may take a path that has never run, and its first accesses would go uncounted.
    const bool is_usable = !machine_.spec().count_accesses && head_span_ != nullptr && timer_.is_armed &&
                           find_word(timer_.vector) != nullptr;
    Result result = is_usable ? Result::restart : Result::failed;
    while (result == Result::restart) {
        result = build_graph();
    }
    if (result == Result::failed || !does_every_block_reach_head()) {
        return std::nullopt;
    }
    CountingLoop loop;
    loop.head_ = head_;
    loop.length_ = longest_;
    loop.word_bytes_ = machine_.spec().shape.word_bytes();
    loop.slots_ = initial_.size();
    loop.blocks_ = std::move(blocks_);
    std::vector<Constant> only_read;
    for (const auto& [address, word] : words_) {
        if (initial_[word.slot].origin != 0) {
            loop.variables_.push_back({address, word.storage, word.slot});
        } else {
            (word.slot != 0 ? loop.constants_ : only_read).push_back({word.storage, word.value >> shift_});
        }
    }
    // The words that are written are the likeliest to differ, so they are compared first.
    loop.constants_.insert(loop.constants_.end(), only_read.begin(), only_read.end());
    std::ranges::sort(loop.variables_, {}, &Variable::address);
    return loop;
}

CountingLoop::Analysis::Result CountingLoop::Analysis::build_graph() {
    blocks_.assign(1, {});
    block_starts_.clear();
    pending_.assign(1, {.pc = head_});
    while (!pending_.empty()) {
        Path path = std::move(pending_.back());
        pending_.pop_back();
        const std::uint32_t number = path.block;
        Block block;
        if (const Result result = evaluate(std::move(path), block); result != Result::done) {
            return result;
        }
        if (number != 0 && block.next[1] == number && block.operations.size() == 1) {
            const Operation& only = block.operations[0];
            const bool counts_down =
                only.minuend == block.tested && only.subtrahend == 0 && is_positive_slot(0 - only.constant);
            block.countdown = counts_down ? 0 - only.constant : 0;
        }
        blocks_[number] = std::move(block);
    }
    return Result::done;
}

/// Evaluates up to a branch on a variable, or to the end of the iteration.
CountingLoop::Analysis::Result CountingLoop::Analysis::evaluate(Path path, Block& block) {
    Cells& cells = path.cells;
    const auto load = [&](Address address) -> std::optional<Word> {
        const WordInfo* word = find_word(address);
        const Cell cell = word != nullptr ? cell_of(*word, cells) : Cell{};
        variable_address_ = cell.origin;
        return word != nullptr && cell.origin == 0 ? std::optional<Word>(cell.value >> shift_) : std::nullopt;
    };
    is_armed_ = load(timer_.vector) != 0;
    while (++path.length <= max_length_ && ++work_ <= max_analysis_work &&
           blocks_.size() <= max_loop_blocks) {
        const std::optional<PlainDecoder::Instruction> instruction = decoder_.decode(path.pc, load);
        if (!instruction) {
            return fail_to_decode();
        }
        const bool was_armed = is_armed_;
        if (!subtract(*instruction, cells, block)) {
            break;
        }
        const Cell result = cells[last_target_];
        const ValueRange range = result.origin != 0 ? result.range : ValueRange{result.value, 0};
        const std::optional<ValueRange> if_positive = range.within(positive_values);
        const std::optional<ValueRange> otherwise = range.within(other_values);
        if (if_positive && otherwise && instruction->branch != instruction->next) {
            const auto follow = [&](Address pc, const ValueRange& narrowed) {
                cells[last_target_].range = narrowed;
                return block_at({0, pc, cells, path.length});
            };
            block.tested = last_target_;
            block.next = {follow(instruction->branch, *otherwise), follow(instruction->next, *if_positive)};
            return Result::done;
        }
        path.pc = if_positive ? instruction->next : instruction->branch;
        if (path.pc == head_ && is_armed_ && !was_armed &&
            std::ranges::all_of(address_slots_, [&](Slot slot) { return cells[slot] == in_memory_[slot]; })) {
            longest_ = std::max(longest_, path.length);
            return end_iteration(cells, block);
        }
    }
    return Result::failed;
}

bool CountingLoop::Analysis::subtract(const PlainDecoder::Instruction& instruction, Cells& cells,
                                      Block& block) {
    const WordInfo* source = find_word(instruction.source);
    WordInfo* target = find_word(instruction.target);
    if (source == nullptr || target == nullptr || !target->is_writable) {
        return false;
    }
    if (target->slot == 0) {
        if (initial_.size() == max_loop_slots || is_on_screen(instruction.target)) {
            return false;
        }
        target->slot = static_cast<Slot>(initial_.size());
        initial_.push_back({target->value});
        in_memory_.push_back({target->value});
    }
    cells.insert(cells.end(), initial_.begin() + std::ssize(cells), initial_.end());
    last_target_ = target->slot;

    // A variable's cell has the value 0, so the difference of the values is the constant part.
    const Cell minuend = source == target ? Cell{} : cells[target->slot];
    const Cell subtrahend = source == target ? Cell{} : cell_of(*source, cells);
    const std::uint32_t constant = minuend.value - subtrahend.value;
    const Slot origin = std::max(minuend.origin, subtrahend.origin);
    // Combining two variables, as a checksum does, is computing and not counting.
    if (minuend.origin != subtrahend.origin && std::min(minuend.origin, subtrahend.origin) != 0) {
        return false;
    }
    if (instruction.target == timer_.vector) {
        if (origin != 0) {
            return false;
        }
        is_armed_ = constant != 0;
    }
    ValueRange range = subtrahend.origin == 0 ? minuend.range
                       : minuend.origin == 0  ? subtrahend.range.negated()
                                              : ValueRange{};
    range.first += constant;
    cells[target->slot] = origin == 0 ? Cell{constant} : Cell{0, origin, range};
    if (origin != 0) {
        block.operations.push_back({target->slot, minuend.origin != 0 ? target->slot : Slot{},
                                    subtrahend.origin != 0 ? source->slot : Slot{},
                                    is_armed_ && timer_.counts_positives, constant});
    }
    const bool is_counted =
        is_armed_ && (!timer_.counts_positives || (origin == 0 && is_positive_slot(constant)));
    block.work.add({{1, std::uint64_t{instruction.transfers} * head_span_->clocks}, is_counted ? 1U : 0U});
    return true;
}

/// Any constant that has changed becomes a variable, and any variable that ends as a constant is stored.
CountingLoop::Analysis::Result CountingLoop::Analysis::end_iteration(const Cells& cells, Block& block) {
    Result result = Result::done;
    for (Slot slot = 1; slot < static_cast<Slot>(cells.size()); ++slot) {
        if (initial_[slot].origin == 0 && cells[slot] != initial_[slot]) {
            initial_[slot] = {0, slot};
            result = Result::restart;
        } else if (initial_[slot].origin != 0 && cells[slot].origin == 0) {
            block.operations.push_back({.target = slot, .constant = cells[slot].value});
        }
    }
    return result;
}

CountingLoop::Analysis::Result CountingLoop::Analysis::fail_to_decode() {
    if (variable_address_ == 0) {
        return Result::failed;
    }
    address_slots_.push_back(variable_address_);
    initial_ = in_memory_;
    return Result::restart;
}

/// Paths that reach one instruction with the same cells share a block, if its ranges hold theirs.
std::uint32_t CountingLoop::Analysis::block_at(Path path) {
    while (!path.cells.empty() && path.cells.back() == initial_[path.cells.size() - 1]) {
        path.cells.pop_back();
    }
    std::vector<Path>& variants = block_starts_[{path.pc, path.cells}];
    for (const Path& variant : variants) {
        if (std::ranges::equal(variant.cells, path.cells, &ValueRange::contains, &Cell::range,
                               &Cell::range)) {
            return variant.block;
        }
    }
    if (variants.size() >= max_range_variants) {
        std::ranges::for_each(path.cells, [](Cell& cell) { cell.range = {}; });
    }
    path.block = static_cast<std::uint32_t>(blocks_.size());
    blocks_.emplace_back();
    variants.push_back(path);
    return pending_.emplace_back(std::move(path)).block;
}

/// If not, the loop can end by itself and go on to another that has no end.
bool CountingLoop::Analysis::does_every_block_reach_head() const {
    std::vector<std::vector<std::uint32_t>> predecessors(blocks_.size());
    for (std::uint32_t number = 0; number < blocks_.size(); ++number) {
        for (const std::uint32_t next : blocks_[number].next) {
            predecessors[next].push_back(number);
        }
    }
    std::vector<bool> reaches(blocks_.size());
    for (std::vector<std::uint32_t> stack = predecessors[0]; !stack.empty();) {
        const std::uint32_t number = stack.back();
        stack.pop_back();
        if (!reaches[number]) {
            reaches[number] = true;
            stack.insert(stack.end(), predecessors[number].begin(), predecessors[number].end());
        }
    }
    return std::find(reaches.begin(), reaches.end(), false) == reaches.end();
}

CountingLoop::Analysis::WordInfo* CountingLoop::Analysis::find_word(Address address) {
    if (const auto found = words_.find(address); found != words_.end()) {
        return &found->second;
    }
    const Span* span = decoder_.span_of(address);
    if (span == nullptr || span->clocks != head_span_->clocks) {
        return nullptr;
    }
    const std::uint8_t* storage = decoder_.storage_in(*span, address);
    const Word value = load_word(storage, machine_.spec().shape.word_bytes());
    return &(words_[address] = {storage, static_cast<std::uint32_t>(value << shift_), span->writable});
}

bool CountingLoop::Analysis::is_on_screen(Address address) const {
    return std::ranges::any_of(machine_.bus().slots(), [&](const Bus::Slot& slot) {
        return slot.device->is_display() &&
               address - slot.at < slot.device->words() * machine_.spec().stride();
    });
}

std::optional<CountingLoop> CountingLoop::analyse(const SubleqMachine& machine, const PlainMemory& memory,
                                                  std::uint64_t max_length, std::uint64_t& work) {
    Analysis analysis(machine, memory, max_length);
    std::optional<CountingLoop> loop = analysis.run();
    work += analysis.work();
    return loop;
}

bool CountingLoop::matches_memory() const {
    return std::ranges::all_of(
        constants_, [&](const Constant& word) { return load_word(word.storage, word_bytes_) == word.value; });
}

std::optional<SkippedWork> CountingLoop::iterate(Values& values, std::uint64_t& blocks_left) const {
    SkippedWork work;
    std::uint32_t* const slots = values.data();
    for (std::uint32_t number = 0; blocks_left != 0;) {
        --blocks_left;
        const Block& block = blocks_[number];
        if (const std::uint32_t step = block.countdown; step != 0 && is_positive_slot(slots[block.tested])) {
            const std::uint32_t repeats = (slots[block.tested] - 1) / step;
            slots[block.tested] -= repeats * step;
            work.add(block.work, repeats);
            work.timer_counts += block.operations[0].is_counted ? repeats : 0;
        }
        for (const Operation& operation : block.operations) {
            const std::uint32_t result =
                slots[operation.minuend] - slots[operation.subtrahend] + operation.constant;
            slots[operation.target] = result;
            work.timer_counts += operation.is_counted && is_positive_slot(result) ? 1 : 0;
        }
        work.add(block.work);
        number = is_positive_slot(slots[block.tested]) ? block.next[1] : block.next[0];
        if (number == 0) {
            return work;
        }
    }
    return std::nullopt;
}

SkippedWork CountingLoop::skip(SubleqMachine& machine, const SkippedWork& limit) const {
    const unsigned shift = 32 - 8 * word_bytes_;
    Values values(slots_);
    for (const Variable& variable : variables_) {
        values[variable.slot] = static_cast<std::uint32_t>(load_word(variable.storage, word_bytes_) << shift);
    }
    // With no branch, an iteration is an affine map. Once two in a row add the same amounts, all later ones
    // do.
    const bool is_affine =
        blocks_.size() == 1 && std::ranges::none_of(blocks_[0].operations, &Operation::is_counted);
    Values kept = values; // after the last iteration that fits
    Values steps(slots_);
    SkippedWork done;
    for (std::uint64_t blocks_left = max_blocks_per_skip;;) {
        const std::optional<SkippedWork> iteration = iterate(values, blocks_left);
        const std::uint64_t room = iteration ? done.room_for(*iteration, limit) : 0;
        if (room == 0) {
            break;
        }
        bool repeats = is_affine;
        for (const Variable& variable : variables_) {
            const std::uint32_t step = values[variable.slot] - kept[variable.slot];
            repeats &= std::exchange(steps[variable.slot], step) == step;
        }
        const std::uint64_t count = repeats ? room : 1;
        for (const Variable& variable : variables_) {
            values[variable.slot] = kept[variable.slot] +=
                static_cast<std::uint32_t>(steps[variable.slot] * count);
        }
        done.add(*iteration, count);
    }
    for (const Variable& variable : variables_) {
        if (const Word value = kept[variable.slot] >> shift;
            value != load_word(variable.storage, word_bytes_)) {
            machine.bus().poke(variable.address, value);
        }
    }
    return done;
}

} // namespace minuend::subleq
