#include "machines/esi/linux.hpp"

#include "machines/subleq/cpu/machine.hpp"

#include <algorithm>
#include <cstring>
#include <fmt/core.h>

namespace minuend::esi {

namespace {

constexpr std::size_t max_command_line_bytes = 4096;

/// Registers that a fork of the kernel needs, and that no ESI machine has.
struct ForkRegisters {
    Address first;
    Address last;
    std::string_view what;
    std::string_view fork;
};

constexpr std::string_view mmu_fork = "enver-haase's MMU fork, for the lunatix VM";
constexpr std::string_view qemu_fork = "danosito's fork, for qemu-system-subleq";
constexpr ForkRegisters fork_registers[] = {
    {0xFFFF'FF98, 0xFFFF'FFC0, "an MMU control register", mmu_fork},
    {0x6000'0000, 0x6000'3FFF, "a virtio register", qemu_fork},
    {0x6100'0000, 0x6100'3FFF, "a virtio register", qemu_fork},
    {0x6200'0000, 0x6200'0000, "the register of pending virtio interrupts", qemu_fork},
    {0x6300'0000, 0x6300'0000, "the idle register", qemu_fork}};

/// The text from the first `wanted` on, or nothing. memmem() is several times as fast as find() on an image.
std::string_view text_from(std::string_view text, std::string_view wanted) {
    const void* found =
        text.empty() ? nullptr : memmem(text.data(), text.size(), wanted.data(), wanted.size());
    return found != nullptr ? text.substr(static_cast<const char*>(found) - text.data()) : std::string_view();
}

/// The first C string of one line that names a numbered console, from that name on. The kernel's own data
/// comes before the files of its initramfs.
std::string_view find_console_options(std::string_view image) {
    constexpr std::string_view option = "console=tty";
    for (; !(image = text_from(image, option)).empty(); image.remove_prefix(option.size())) {
        const std::string_view nearby = image.substr(0, max_command_line_bytes);
        const std::size_t size =
            std::ranges::find_if(nearby, [](char c) { return c < ' ' || c > '~'; }) - nearby.begin();
        const std::size_t number = option.size() + (nearby.substr(option.size()).starts_with('S') ? 1 : 0);
        if (size < nearby.size() && nearby[size] == '\0' && nearby[number] >= '0' && nearby[number] <= '9') {
            return nearby.substr(0, size);
        }
    }
    return {};
}

} // namespace

GuestConsole linux_console_of(std::span<const std::uint8_t> image) {
    if (text_from(as_text(image), "Linux version ").empty()) {
        return GuestConsole::unknown;
    }
    // The kernel's keyboard driver makes the same test, so every image also holds this text without a number.
    const bool is_serial =
        find_console_options(as_text(image)).find("console=ttyS") != std::string_view::npos;
    return is_serial ? GuestConsole::serial : GuestConsole::screen;
}

std::string explain_linux_fault(const Machine& machine) {
    const auto* subleq_machine = dynamic_cast<const subleq::SubleqMachine*>(&machine);
    if (subleq_machine == nullptr) {
        return {};
    }
    for (const unsigned operand : {subleq_machine->spec().source, subleq_machine->spec().target}) {
        const Address address = subleq_machine->cpu().instruction().addresses[operand];
        for (const ForkRegisters& registers : fork_registers) {
            // After a fault in a fetch, the addresses are those of the instruction before, and so are mapped.
            if (address >= registers.first && address <= registers.last &&
                subleq_machine->bus().region_at(address) == nullptr) {
                return fmt::format(
                    "{:#x} is {} of {}; Minuend does not have that hardware, and cannot run such a kernel",
                    address, registers.what, registers.fork);
            }
        }
    }
    return {};
}

} // namespace minuend::esi
