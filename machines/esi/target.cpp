#include "machines/esi/target.hpp"

#include "core/words.hpp"
#include "machines/esi/boot_area.hpp"
#include "machines/subleq/asm/linker.hpp"

#include <fmt/core.h>

namespace minuend::esi {

namespace {

bool can_run_boot_area(const subleq::Spec& cpu) {
    return cpu.shape.word_bits == 32 && cpu.stride() == 4 && cpu.operand_count == 3 && cpu.source == 0 &&
           cpu.target == 1 && !cpu.relative && !cpu.branch_pointer && cpu.start == 0;
}

Address choose_entry(Module& module) {
    if (module.bounds.end == boot_area_size) {
        throw Error(fmt::format("'{}' holds no code or data", module.inputs.front().name));
    }
    std::optional<Address> entry = final_value(module, "_start");
    if (!entry) {
        entry = module.elf_entry ? final_value(module, *module.elf_entry) : final_value(module, "main");
    }
    const Address address = entry.value_or(module.bounds.start);
    if (address % 4 != 0) {
        throw Error(
            fmt::format("the entry point, {:#x}, is not on a word; put '.balign 4' before it", address));
    }
    return address;
}

/// At 8 MiB, as the specification suggests, unless the program or the machine leaves no room there.
Address choose_stack_top(Module& module) {
    constexpr Address mebibyte = 1 << 20;
    const Address last_word = (module.target.memory_end & ~Address{3}) - 4;
    if (const auto chosen = final_value(module, "__stack_top")) {
        const Address address = *chosen;
        if (address % 4 != 0 || address > last_word || address < boot_area_size) {
            throw Error(fmt::format("__stack_top is {:#x}, which is not a word of memory above the boot area",
                                    address));
        }
        return address;
    }
    const Address end = module.bounds.end;
    const Address top = end <= 7 * mebibyte ? 8 * mebibyte : (end / mebibyte + 9) * mebibyte;
    if (std::min(top, last_word) < end) {
        throw Error("the program fills the machine's memory, which leaves no room for a stack");
    }
    return std::min(top, last_word);
}

void write_boot_area(Module& module, Bytes& image) {
    const auto card = module.target.predefined.find("__sound_at");
    const BootSettings settings{choose_entry(module), choose_stack_top(module), module.target.framebuffer,
                                card != module.target.predefined.end() && card->second == sound_card_at};
    const bool is_stored = settings.stack_top + 4 <= image.size();
    if (is_stored && sign_extend(load_word(&image[settings.stack_top], 4), 32) > 0) {
        throw Error("the word at __stack_top must not be positive, as the boot code branches on it");
    }
    std::ranges::copy(make_boot_area(settings), image.begin());
}

} // namespace

Target make_target(const Description& description) {
    if (description.language != "esi") {
        return {description, {.add_elf = add_elf}};
    }
    Target target(description, {boot_area_size, boot_jump, register_file(), "builtin:firmware/esi",
                                write_boot_area, add_elf, library_hints});
    if (!can_run_boot_area(target.cpu)) {
        throw Error(fmt::format("the CPU of '{}' cannot run ESI's boot area; give it 'language: subleq'",
                                description.name));
    }
    return target;
}

} // namespace minuend::esi
