#include "hdl/esi/sim/design.hpp"

#include "core/error.hpp"
#include "hdl/esi/shim/computer.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::soc {
namespace {

constexpr std::string_view device_types[] = {"ram", "timer", "clock", "console", "keyboard", "framebuffer"};
/// With more, the RAM takes longer to give a line of pixels than the beam takes to draw it.
constexpr unsigned max_wait_states = raster::columns / (raster::width / RamLine().size()) - 1;

class DesignReader {
public:
    explicit DesignReader(const Machine& machine) : machine_(machine) {}

    Design read() {
        read_cpu();
        check_device_list();
        read_ram();
        read_timer();
        read_console();
        read_screen();
        require(slot("clock").at == clock_address && slot("clock").device->words() == 4,
                "its clock is four words at 0x100");
        require(machine_.description().clock_rate == clock_rate, "its clock_rate is 40_000_000");
        return design_;
    }

private:
    void require(bool holds, std::string_view fact) const {
        if (!holds) {
            throw Error(
                fmt::format("the Verilog computer cannot be this {}: {}", machine_.description().name, fact));
        }
    }

    const Bus::Slot& slot(std::string_view type) const {
        return *std::ranges::find(machine_.bus().slots(), type, &Bus::Slot::type);
    }
    const Settings& settings(std::string_view type) const {
        return std::ranges::find(machine_.description().devices, type, &Component::type)->settings;
    }
    void set_bit(std::string_view name, bool value) {
        design_.parameters.push_back(fmt::format("{}=1'b{:d}", name, value));
    }
    void set_word(std::string_view name, std::uint64_t value) {
        design_.parameters.push_back(fmt::format("{}=32'h{:x}", name, value & low_bits(32)));
    }

    void read_cpu() {
        const auto* subleq = dynamic_cast<const subleq::SubleqMachine*>(&machine_);
        const subleq::Spec spec = subleq != nullptr ? subleq->spec() : subleq::Spec{};
        require(spec.shape.word_bits == 32 && spec.shape.address_shift == 2 && spec.is_classic() &&
                    spec.source == 0 && spec.indirect && spec.signed_addresses &&
                    spec.io_port == console_address && !spec.io_port_discards && spec.halts_on_zero_branch &&
                    !spec.halt_pc_from && !spec.halts_off_end && !spec.count_accesses,
                "its CPU is that of esi or esi-napkin");
        require(spec.start == 0, "its CPU starts at address 0");
        set_bit("UNALIGNED_FAULTS", spec.unaligned_faults);
        set_bit("IO_BRANCHES", spec.io_branches);
        set_bit("IO_EXITS", spec.io_exits);
    }

    void check_device_list() const {
        const std::vector<Bus::Slot>& slots = machine_.bus().slots();
        for (const Bus::Slot& device : slots) {
            require(std::ranges::count(device_types, device.type) != 0,
                    fmt::format("it has no device like '{}', of type {}", device.name, device.type));
            require(device.type == "ram" || !device.wait_states,
                    fmt::format("only its RAM has wait states, and '{}' sets them", device.name));
        }
        for (const std::string_view type : device_types) {
            require(std::ranges::count(slots, type, &Bus::Slot::type) == 1,
                    fmt::format("it has exactly one {}", type));
        }
    }

    void read_ram() {
        const Bus::Slot& ram = slot("ram");
        design_.ram_bytes = ram.device->storage().size();
        design_.wait_states = ram.wait_states.value_or(0);
        require(ram.at == 0 && design_.ram_bytes % sizeof(RamLine) == 0,
                "its RAM starts at 0, and is a multiple of 16 bytes");
        require(design_.wait_states <= max_wait_states,
                fmt::format("its video needs a RAM with at most {} wait states", max_wait_states));
        set_word("RAM_BYTES", design_.ram_bytes);
    }

    void read_timer() {
        const Settings& timer = settings("timer");
        design_.timer_interval = timer.count("period") + timer.count("overshoot");
        require(slot("timer").at == 0 && slot("timer").interrupts, "its timer is at 0, and interrupts");
        require(design_.timer_interval <= low_bits(32), "its timer counts in 32 bits");
        set_word("TIMER_INTERVAL", design_.timer_interval);
        set_bit("TIMER_COUNTS_ALL", timer.text("counts") == "all");
    }

    void read_console() {
        require(slot("console").at == console_address && settings("keyboard").has("through"),
                "its console is at -4, and its keyboard goes through that");
        design_.console_blocks = settings("console").boolean("blocking");
        set_bit("CONSOLE_BLOCKS", design_.console_blocks);
        set_word("CONSOLE_AT_END", settings("console").integer("at_end"));
    }

    void read_screen() {
        const Settings& screen = settings("framebuffer");
        require(screen.count("width") == raster::width && screen.count("height") == raster::picture_height &&
                    (!screen.has("format") || screen.text("format") == "xrgb8888"),
                "its screen is 800 by 512 pixels of xrgb8888");
        design_.screen = slot("framebuffer").at;
        require(design_.screen % sizeof(RamLine) == 0 &&
                    design_.screen + 4 * slot("framebuffer").device->words() <= design_.ram_bytes,
                "its screen lies in its RAM, at a multiple of 16");
        set_word("SCREEN", design_.screen);
    }

    const Machine& machine_;
    Design design_;
};

} // namespace

Design design_for(const Machine& machine) {
    return DesignReader(machine).read();
}

} // namespace minuend::soc
