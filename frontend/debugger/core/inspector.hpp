#pragma once

#include "core/machine.hpp"

#include <array>
#include <optional>

namespace minuend::debug {

class Tally;

using Value = std::int64_t;

/// Part of the CPU's state, by name.
struct Register {
    std::string name;
    std::function<Value()> get;
    std::function<std::string()> text; ///< if empty, the number is shown
    /// Empty if it cannot be changed. The type is what stood before a colon, as in `DATA:3`.
    std::function<void(Value, std::string_view type)> set;

    std::string shown() const { return text ? text() : std::to_string(get()); }
};

/// Where a breakpoint lies.
struct CodeLocation {
    Address address = 0;
    bool in_program = false; ///< it is an address of the program, which may run at many places at once
    bool operator==(const CodeLocation&) const = default;
};

/// Addresses that need a close look. Others may pass for them, which only costs time.
class AddressFilter {
public:
    enum Use : std::uint8_t { executed = 1, written = 2 };

    void add(Address address, Use use) { uses_[address % uses_.size()] |= use; }
    bool holds(Address address, Use use) const { return (uses_[address % uses_.size()] & use) != 0; }

private:
    std::array<std::uint8_t, 1 << 16> uses_{};
};

/// What a step did.
struct StepRecord {
    bool narrates = false;
    std::vector<Transfer> transfers;
    std::string text; ///< trace lines, if it narrates
};

struct CodeLine {
    Address address = 0;
    std::string text;
};

/// All that the debugger needs to know of one kind of CPU.
class Inspector {
public:
    explicit Inspector(Machine& machine) : machine_(machine) {}
    Inspector(const Inspector&) = delete;
    Inspector& operator=(const Inspector&) = delete;
    virtual ~Inspector() = default;

    Machine& machine() const { return machine_; }

    // Time

    /// What a step is called.
    virtual std::string_view unit() const { return "instruction"; }
    virtual std::uint64_t steps() const { return machine_.counters().instructions; }
    virtual Limits limits_at(std::uint64_t step) const { return {.instructions = step}; }
    virtual bool between_steps() const { return true; }
    /// Stop::halted or Stop::fault, if that is known without trying to run.
    virtual std::optional<Stop> ending() const = 0;

    // These run the machine behind its engine's back, and add to the record.

    virtual std::optional<Stop> step(StepRecord& record) = 0;
    /// One bus transfer, on a machine that takes several for a step.
    virtual std::optional<Stop> clock(StepRecord& record) { return step(record); }
    /// Hurries over steps that use no address in the filter. It may stop at any step, or make none.
    virtual void skim(const Limits& /*limits*/, const AddressFilter& /*filter*/) {}
    /// Counts each instruction at its address in the program.
    virtual Stop run_counting(const Limits& limits, Tally& tally);
    /// The machine's state has been loaded.
    virtual void restored() {}

    // Places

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
    /// With its symbol, if it has one.
    virtual std::string place_text(const CodeLocation& place) const;
    /// The line that pc() comes from, or null.
    virtual const Location* source() const;

    virtual bool has_one_pc() const { return true; }
    /// Whoever is at a place (or anywhere) and meets a condition, for select().
    virtual std::optional<std::uint64_t> find(const std::optional<CodeLocation>& place,
                                              const std::function<bool()>& condition);
    /// Chooses whose registers are meant. Throws Error if there is no such one.
    virtual void select(std::uint64_t id);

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
    /// A picture in text of what is special to the machine.
    virtual std::string view() const = 0;

protected:
    void add_register(Register added) { registers_.push_back(std::move(added)); }
    void add_counters();
    static void refuse_type(std::string_view type);

private:
    Machine& machine_;
    std::vector<Register> registers_;
};

/// Throws Error for a kind of CPU that the debugger does not know.
std::unique_ptr<Inspector> make_inspector(Machine& machine);

// Each is null for a machine of another kind.
std::unique_ptr<Inspector> make_subleq_inspector(Machine& machine);
std::unique_ptr<Inspector> make_xusto_inspector(Machine& machine);
std::unique_ptr<Inspector> make_evochora_inspector(Machine& machine);

} // namespace minuend::debug
