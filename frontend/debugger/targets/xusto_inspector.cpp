#include "core/error.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/debugger/core/inspector.hpp"
#include "machines/xusto/describe.hpp"
#include "machines/xusto/machine.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::debug {

namespace {

/// The debugger's view of Xusto. Addresses in the program space are shown as coordinates.
class XustoInspector : public Inspector {
public:
    explicit XustoInspector(xusto::XustoMachine& machine) : Inspector(machine), cpu_(machine.cpu()) {
        xusto::Registers& state = cpu_.registers();
        add_register({"pc", [this] { return static_cast<Value>(pc()); },
                      [this] { return address_text(pc()); },
                      [this](Value value, std::string_view type) { jump(value, type); }});
        for (const xusto::ByteRegister& component : state.bytes()) {
            add_byte(component);
        }
        add_register({"flags", [&state] { return Value{state.flags()}; },
                      [&state] { return fmt::format("{:#04x}", state.flags()); }});
        add_register({"depth", [this] { return static_cast<Value>(cpu_.stack().depth()); }});
        add_register({"top",
                      [this] { return cpu_.stack().top(); },
                      {},
                      [this](Value value, std::string_view type) { replace_top(value, type); }});
        add_counters();
    }

    std::string_view unit() const override { return "step"; }
    std::optional<Stop> ending() const override { return cpu_.pending_stop({}); }

    std::optional<Stop> step(StepRecord& record) override {
        if (const std::optional<Stop> stop = ending()) {
            return stop;
        }
        const std::optional<Stop> stop = (record.is_traced ? trace_step(cpu_, &record.transfers, record.text)
                                                           : cpu_.step(&record.transfers))
                                             .stop;
        return stop ? stop : ending();
    }

    Address pc() const override { return cpu_.address_of(pointer()); }
    Address locate(Address in_program) const override { return cpu_.address_of({}) + in_program; }
    unsigned axes() const override { return 2; }

    Address address_of(std::span<const Value> coordinates) const override {
        refuse_if(!ProgramSpace::holds(coordinates[0], coordinates[1]),
                  "({}, {}) is outside the program space, which ends at (255, 255)", coordinates[0],
                  coordinates[1]);
        return locate(ProgramSpace::index_of(coordinates[0], coordinates[1]));
    }

    std::string address_text(Address address) const override {
        const std::optional<xusto::Point> point = point_at(address);
        return point ? xusto::describe_point(*point) : Inspector::address_text(address);
    }

    const Location* source() const override {
        return pointer().y < program().lines.size() ? &program().lines[pointer().y].location : nullptr;
    }

    std::string word_text(Word word) const override { return xusto::describe_value(value_of(word)); }

    std::vector<CodeLine> disassemble(Address from, std::size_t count) const override {
        std::vector<CodeLine> lines;
        xusto::InstructionPointer ip = cpu_.registers().ip;
        ip.position = point_at(from).value_or(ip.position);
        while (point_at(from) && lines.size() < count) {
            const Value cell = cpu_.space().at(ip.position.x, ip.position.y);
            lines.push_back({cpu_.address_of(ip.position), xusto::describe_value(cell)});
            if (!ip.pushing || cell == '"') {
                ip.steer(cell);
            }
            ip.advance(cpu_.space());
        }
        return lines;
    }

    std::string view() const override {
        constexpr unsigned most_rows = 24;
        constexpr std::size_t most_items = 16;
        const unsigned first = pointer().y - std::min<unsigned>(pointer().y, most_rows / 2);
        const unsigned height = std::max(cpu_.space().height(), pointer().y + 1U);
        std::string text;
        for (unsigned y = height <= most_rows ? 0 : first; y < std::min(height, first + most_rows); ++y) {
            text += row_text(y);
        }
        const std::span<const Value> items = cpu_.stack().items();
        text += fmt::format("stack, top last:{}", items.empty()               ? " empty"
                                                  : items.size() > most_items ? " ..."
                                                                              : "");
        for (const Value item : items.last(std::min(items.size(), most_items))) {
            text += fmt::format(" {}", item);
        }
        return text + '\n';
    }

private:
    xusto::Point pointer() const { return cpu_.registers().ip.position; }

    std::optional<xusto::Point> point_at(Address address) const {
        const Address index = address - locate(0);
        if (index >= ProgramSpace::cell_count) {
            return std::nullopt;
        }
        return xusto::Point{static_cast<std::uint8_t>(index % ProgramSpace::side),
                            static_cast<std::uint8_t>(index / ProgramSpace::side)};
    }

    /// A caret under the row marks the pointer's cell.
    std::string row_text(unsigned y) const {
        const std::string row =
            xusto::describe_row(cpu_.space(), y, std::max(cpu_.space().width(), pointer().x + 1U));
        return y == pointer().y ? fmt::format("=>{:3} {}{:>{}}\n", y, row, '^', pointer().x + 8)
                                : fmt::format("{:5} {}", y, row);
    }

    void add_byte(const xusto::ByteRegister& component) {
        const auto widen = [component](std::uint8_t byte) {
            return component.is_signed ? sign_extend(byte, 8) : Value{byte};
        };
        const auto set = [=](Value value, std::string_view type) {
            refuse_type(type);
            refuse_if(value != widen(static_cast<std::uint8_t>(value)),
                      "{} does not fit this register of 8 bits", value);
            component.byte = static_cast<std::uint8_t>(value);
        };
        add_register({std::string(component.name), [=] { return widen(component.byte); }, {}, set});
    }

    void jump(Value value, std::string_view type) {
        refuse_type(type);
        const std::optional<xusto::Point> point = point_at(static_cast<Address>(value));
        if (!point) {
            throw Error(fmt::format("{} is outside the program space", value));
        }
        cpu_.registers().ip.position = *point;
    }

    void replace_top(Value value, std::string_view type) {
        refuse_type(type);
        cpu_.stack().pop();
        cpu_.stack().push(value);
    }

    xusto::Cpu& cpu_;
};

} // namespace

std::unique_ptr<Inspector> make_xusto_inspector(Machine& machine) {
    auto* known = dynamic_cast<xusto::XustoMachine*>(&machine);
    return known == nullptr ? nullptr : std::make_unique<XustoInspector>(*known);
}

} // namespace minuend::debug
