#include "core/error.hpp"
#include "frontend/debugger/core/inspector.hpp"
#include "machines/xusto/describe.hpp"
#include "machines/xusto/machine.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::debug {

namespace {

class XustoInspector : public Inspector {
public:
    explicit XustoInspector(xusto::XustoMachine& machine) : Inspector(machine), cpu_(machine.cpu()) {
        xusto::Registers& state = cpu_.registers();
        add_register({"pc", [this] { return static_cast<Value>(pc()); },
                      [this] { return address_text(pc()); },
                      [this](Value value, std::string_view type) { jump(value, type); }});
        add_byte("x", state.cursor.pointer.x);
        add_byte("y", state.cursor.pointer.y);
        add_byte("dx", state.cursor.vector.x);
        add_byte("dy", state.cursor.vector.y);
        add_byte("warp_x", state.cursor.warp.x);
        add_byte("warp_y", state.cursor.warp.y);
        add_byte("portal_x", state.portal.x);
        add_byte("portal_y", state.portal.y);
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
    std::optional<Stop> ending() const override { return cpu_.due_stop({}); }

    std::optional<Stop> step(StepRecord& record) override {
        if (const std::optional<Stop> stop = ending()) {
            return stop;
        }
        const xusto::Point place = pointer();
        const Value cell = cpu_.space().at(place.x, place.y);
        const std::uint64_t before = steps();
        const std::optional<Stop> stop = cpu_.step(&record.transfers).stop;
        if (record.is_traced && steps() != before) {
            record.text += xusto::describe_step(steps(), place, cell, cpu_.registers(), cpu_.stack());
        }
        return stop ? stop : ending();
    }

    Address pc() const override { return cpu_.address_of(pointer()); }
    Address locate(Address in_program) const override { return cpu_.address_of({}) + in_program; }
    unsigned axes() const override { return 2; }

    Address address_of(std::span<const Value> coordinates) const override {
        if (!ProgramSpace::holds(coordinates[0], coordinates[1])) {
            throw Error(fmt::format("({}, {}) is outside the program space, which ends at (255, 255)",
                                    coordinates[0], coordinates[1]));
        }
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
        xusto::Cursor cursor = cpu_.registers().cursor;
        cursor.pointer = point_at(from).value_or(cursor.pointer);
        while (point_at(from) && lines.size() < count) {
            const Value cell = cpu_.space().at(cursor.pointer.x, cursor.pointer.y);
            lines.push_back({cpu_.address_of(cursor.pointer), xusto::describe_value(cell)});
            if (!cursor.pushing || cell == '"') {
                cursor.steer(cell);
            }
            cursor.advance(cpu_.space());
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
    xusto::Point pointer() const { return cpu_.registers().cursor.pointer; }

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
        std::string cells;
        for (unsigned x = 0; x < std::max(cpu_.space().width(), pointer().x + 1U); ++x) {
            const Value cell = cpu_.space().at(x, y);
            cells += cell >= ' ' && cell <= '~' ? static_cast<char>(cell) : '.';
        }
        return y == pointer().y ? fmt::format("=>{:3} |{}|\n{:>{}}\n", y, cells, '^', pointer().x + 8)
                                : fmt::format("{:5} |{}|\n", y, cells);
    }

    template <typename Byte>
    void add_byte(std::string name, Byte& byte) {
        const auto set = [&byte](Value value, std::string_view type) {
            refuse_type(type);
            if (value != static_cast<Byte>(value)) {
                throw Error(fmt::format("{} does not fit this register of 8 bits", value));
            }
            byte = static_cast<Byte>(value);
        };
        add_register({std::move(name), [&byte] { return Value{byte}; }, {}, set});
    }

    void jump(Value value, std::string_view type) {
        refuse_type(type);
        const std::optional<xusto::Point> point = point_at(static_cast<Address>(value));
        if (!point) {
            throw Error(fmt::format("{} is outside the program space", value));
        }
        cpu_.registers().cursor.pointer = *point;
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
