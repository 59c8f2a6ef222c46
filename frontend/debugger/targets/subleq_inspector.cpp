#include "frontend/cli/failures.hpp"
#include "frontend/debugger/core/inspector.hpp"
#include "frontend/debugger/core/reports.hpp"
#include "machines/esi/boot_area.hpp"
#include "machines/subleq/cpu/describe.hpp"
#include "machines/subleq/interp/driver.hpp"

#include <algorithm>

namespace minuend::debug {

namespace {

/// Ends the interpreter's loop before an instruction that uses an address in the filter.
struct FilterObserver : subleq::NoObserver {
    const AddressFilter* filter = nullptr;

    bool before_store(const subleq::Subtraction& step, unsigned /*stride*/) const {
        return !filter->holds(step.pc, AddressFilter::executed) &&
               !filter->holds(step.target, AddressFilter::written);
    }
};

/// Counts the instructions at each address. The loop may announce an instruction and then leave it to the
/// CPU, so the total is compared with the machine's count.
struct CountingObserver : subleq::NoObserver {
    ExecutionCounts* executed = nullptr;
    const Counters* counters = nullptr;
    std::uint64_t uncounted = counters->instructions - executed->total(); ///< at the start

    bool before_store(const subleq::Subtraction& step, unsigned /*stride*/) const {
        executed->add(step.pc, 1);
        return true;
    }
    void after_cpu_step(const subleq::Cpu::Instruction& done) const { correct(done.pc); }
    void correct(Address pc) const {
        executed->add(pc, counters->instructions - uncounted - executed->total());
    }
};

/// The program's symbols, plus the names of ESI's registers, which a bare image lacks.
SymbolTable symbols_of(const Machine& machine) {
    std::vector<Symbol> symbols = machine.program().symbols.all();
    if (machine.description().language == "esi") {
        for (Symbol& name : esi::register_file()) {
            if (!machine.program().symbols.find(name.name)) {
                symbols.push_back(std::move(name));
            }
        }
    }
    return SymbolTable(std::move(symbols));
}

class SubleqInspector : public Inspector {
public:
    explicit SubleqInspector(subleq::SubleqMachine& machine)
        : Inspector(machine), subleq_(machine), cpu_(machine.cpu()), spec_(machine.spec()), memory_(machine),
          symbols_(symbols_of(machine)) {
        add_register({"pc", [this] { return static_cast<Value>(pc()); },
                      [this] { return place_text({pc()}); },
                      [this](Value value, std::string_view type) { jump(value, type); }});
        add_counters();
        if (spec_.count_accesses) {
            add_register({"bytes_accessed", [this] {
                              return static_cast<Value>(cpu_.accesses().count() * spec_.shape.word_bytes());
                          }});
        }
    }

    bool between_steps() const override { return cpu_.between_instructions(); }
    std::optional<Stop> ending() const override { return subleq_.due_stop({}); }
    void restored() override { memory_ = subleq::PlainMemory(subleq_); }

    std::optional<Stop> step(StepRecord& record) override {
        std::optional<Stop> stop;
        do {
            stop = tick(record, false);
        } while (!stop && !between_steps());
        return stop;
    }

    std::optional<Stop> clock(StepRecord& record) override { return tick(record, record.is_traced); }

    void run_filtered(const Limits& limits, const AddressFilter& filter) override {
        subleq::run_fast_loop(subleq_, memory_, limits, unlimited, FilterObserver{{}, &filter});
    }

    Stop run_counting(const Limits& limits, ExecutionCounts& executed) override {
        const CountingObserver observer{{}, &executed, &subleq_.counters()};
        const std::optional<Stop> stop = subleq::interpret(subleq_, memory_, limits, unlimited, observer);
        observer.correct(pc());
        return stop.value_or(Stop::limit);
    }

    Address pc() const override { return cpu_.registers().pc; }
    const SymbolTable& symbols() const override { return symbols_; }

    std::string place_text(const CodeLocation& place) const override {
        // An address is not described as an offset from one of the built-in register names.
        const Symbol* symbol = symbols_.nearest(place.address);
        const bool is_named = symbol != nullptr && (symbol->address == place.address ||
                                                    program().symbols.nearest(place.address) != nullptr);
        return is_named ? Inspector::place_text(place) : address_text(place.address);
    }

    std::vector<Symbol> named_words() const override {
        if (machine().description().language == "esi") {
            return esi::register_file();
        }
        std::vector<Symbol> words;
        for (const Symbol& symbol : symbols_.all()) {
            const Bus::Region* region = machine().bus().region_at(symbol.address);
            if (region != nullptr && region->storage != nullptr && names_data(symbol.address)) {
                words.push_back(symbol);
            }
        }
        return words;
    }

    std::vector<CodeLine> disassemble(Address from, std::size_t count) const override {
        std::vector<CodeLine> lines;
        for (Address at = from; lines.size() < count; at += spec_.length()) {
            const std::string operands = subleq::describe_operands(subleq_, at);
            if (operands.empty() || at > spec_.address_mask()) {
                break;
            }
            lines.push_back({at, "subleq " + operands});
        }
        return lines;
    }

    std::string view() const override {
        constexpr Address small_memory = 256;
        const Address words = cpu_.memory_length() / spec_.stride();
        return words <= small_memory ? memory_report(*this, 0, words) : registers_report(*this);
    }

private:
    std::optional<Stop> tick(StepRecord& record, bool shows_transfer) {
        const std::uint64_t clock = machine().counters().cycles;
        const subleq::Cpu::Tick done = cpu_.tick();
        if (done.stop) {
            return done.stop;
        }
        record.transfers.push_back(done.transfer);
        if (shows_transfer) {
            record.text += subleq::describe_transfer(subleq_, clock, done) + '\n';
        }
        if (record.is_traced && done.retired) {
            const std::string line = subleq::describe_retired(subleq_);
            record.text += line.substr(line.find_first_not_of(' ')) + '\n';
        }
        return std::nullopt;
    }

    /// Whether the line of source at an address is too short to be an instruction, or is the last.
    bool names_data(Address address) const {
        const std::vector<SourceLine>& lines = program().lines;
        const auto next = std::ranges::upper_bound(lines, address, {}, &SourceLine::address);
        return next != lines.begin() && std::prev(next)->address == address &&
               (next == lines.end() || next->address - address < spec_.length());
    }

    void jump(Value value, std::string_view type) {
        refuse_type(type);
        const auto address = static_cast<Address>(value);
        load(address);
        refuse_if(address % spec_.stride() != 0, "{:#x} is not the address of a whole word", address);
        cpu_.registers().halted = false;
        cpu_.go_to(address);
    }

    subleq::SubleqMachine& subleq_;
    subleq::Cpu& cpu_;
    const subleq::Spec& spec_;
    subleq::PlainMemory memory_;
    SymbolTable symbols_;
};

} // namespace

std::unique_ptr<Inspector> make_subleq_inspector(Machine& machine) {
    auto* known = dynamic_cast<subleq::SubleqMachine*>(&machine);
    return known == nullptr ? nullptr : std::make_unique<SubleqInspector>(*known);
}

} // namespace minuend::debug
