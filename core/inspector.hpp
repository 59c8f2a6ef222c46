#pragma once

#include "core/registry.hpp"

#include <array>
#include <map>
#include <optional>

namespace minuend::debug {

using Value = std::int64_t;

/// A named part of the CPU's state.
struct Register {
    std::string name;
    std::function<Value()> get;
    std::function<std::string()> text; ///< if empty, the number is shown
    /// Empty for a read-only register. `type` is the prefix of a typed value, as in `DATA:3`.
    std::function<void(Value, std::string_view type)> set;

    std::string shown() const { return text ? text() : std::to_string(get()); }
};

/// An address on the bus or in the program.
struct CodeLocation {
    Address address = 0;
    bool in_program = false; ///< relative to the program, which may be loaded at several addresses
    bool operator==(const CodeLocation&) const = default;
};

/// A hashed set of the addresses that have breakpoints. A false positive only costs time.
class AddressFilter {
public:
    enum Use : std::uint8_t { executed = 1, written = 2 };

    void add(Address address, Use use) { uses_[address % uses_.size()] |= use; }
    bool holds(Address address, Use use) const { return (uses_[address % uses_.size()] & use) != 0; }

private:
    std::array<std::uint8_t, 1 << 16> uses_{};
};

/// How many instructions have run at each address.
class ExecutionCounts {
public:
    /// The address under which other programs' instructions are counted.
    static constexpr Address elsewhere = unlimited;

    explicit ExecutionCounts(const BusShape& shape) : shift_(shape.address_shift) {}

    void add(Address address, std::uint64_t count) {
        total_ += count;
        const std::uint64_t index = address >> shift_;
        (index < dense_.size() ? dense_[index] : add_slot(address)) += count;
    }
    void subtract(Address address, std::uint64_t count) { add(address, -count); }
    std::uint64_t total() const { return total_; }
    /// Omits the addresses whose count is zero.
    std::map<Address, std::uint64_t> counts() const;

private:
    std::uint64_t& add_slot(Address address);

    unsigned shift_;
    std::uint64_t total_ = 0;
    std::vector<std::uint64_t> dense_; ///< indexed by word; holds the low addresses
    std::map<Address, std::uint64_t> sparse_;
};

/// What a step did.
struct StepRecord {
    bool is_traced = false;
    std::vector<Transfer> transfers;
    std::string text; ///< trace lines, if they are asked for
};

struct CodeLine {
    Address address = 0;
    std::string text;
};

/// The debugger's and the profiler's interface to one kind of CPU. Register one with an InspectorType.
class Inspector {
public:
    explicit Inspector(Machine& machine) : machine_(machine) {}
    Inspector(const Inspector&) = delete;
    Inspector& operator=(const Inspector&) = delete;
    virtual ~Inspector() = default;

    Machine& machine() const { return machine_; }

    // Time

    /// The name of a step in messages.
    virtual std::string_view unit() const { return "instruction"; }
    virtual std::uint64_t steps() const { return machine_.counters().instructions; }
    virtual Limits limits_at(std::uint64_t step) const { return {.instructions = step}; }
    virtual bool between_steps() const { return true; }
    /// Stop::halted or Stop::fault, if that is known without trying to run.
    virtual std::optional<Stop> ending() const = 0;

    // These run the machine without its engine. step() and clock() append to the record.

    virtual std::optional<Stop> step(StepRecord& record) = 0;
    /// Runs one bus transfer, on a machine whose steps have several.
    virtual std::optional<Stop> clock(StepRecord& record) { return step(record); }
    /// Optional fast path: runs steps that use no address in the filter. It may stop at any step.
    virtual void run_filtered(const Limits& /*limits*/, const AddressFilter& /*filter*/) {}
    /// Runs to the limits, counting each instruction at its address in the program.
    virtual Stop run_counting(const Limits& limits, ExecutionCounts& executed);
    /// Called after the machine's state has been loaded.
    virtual void restored() {}

    // Addresses

    virtual Address pc() const = 0;
    virtual const Program& program() const { return machine_.program(); }
    /// Where an address of program() lies on the bus.
    virtual Address locate(Address in_program) const { return in_program; }
    Address on_bus(const CodeLocation& place) const {
        return place.in_program ? locate(place.address) : place.address;
    }
    /// How many coordinates name a cell; 0 if addresses are plain numbers.
    virtual unsigned axes() const { return 0; }
    virtual Address address_of(std::span<const Value> coordinates) const;
    virtual std::string address_text(Address address) const;
    /// The address, with its symbol if it has one.
    virtual std::string place_text(const CodeLocation& place) const;
    /// The line that pc() comes from, or null.
    virtual const Location* source() const;

    virtual bool has_one_pc() const { return true; }
    /// A thread of execution, such as an organism, that is at `place` (or anywhere) and meets the condition.
    virtual std::optional<std::uint64_t> find(const std::optional<CodeLocation>& place,
                                              const std::function<bool()>& condition);
    /// Selects the thread that pc() and the registers refer to. Throws Error if there is no such thread.
    virtual void select(std::uint64_t id);
    /// Names the selected thread after the position, as in ", organism 3".
    virtual std::string thread_label() const { return {}; }
    /// A table of the threads. Throws Error if the machine has only one.
    virtual std::string threads_report() const;

    // State

    const std::vector<Register>& registers() const { return registers_; }
    /// Words of memory that serve as registers or variables.
    virtual std::vector<Symbol> named_words() const { return {}; }
    virtual const SymbolTable& symbols() const { return program().symbols; }
    virtual Value value_of(Word word) const;
    virtual std::string word_text(Word word) const { return std::to_string(value_of(word)); }
    /// Throws Error where nothing is mapped.
    Word load(Address address) const;
    /// Throws Error if the value cannot go there.
    virtual void store(Address address, Value value, std::string_view type);
    /// Instructions in the order in which they would run, if none branched.
    virtual std::vector<CodeLine> disassemble(Address from, std::size_t count) const = 0;
    /// The text of the `view` command.
    virtual std::string view() const = 0;

protected:
    void add_register(Register added) { registers_.push_back(std::move(added)); }
    void add_counters();
    static void refuse_type(std::string_view type);

private:
    Machine& machine_;
    std::vector<Register> registers_;
};

/// Throws Error if the registry has no inspector for the machine's CPU.
std::unique_ptr<Inspector> make_inspector(const Registry& registry, Machine& machine);

} // namespace minuend::debug
