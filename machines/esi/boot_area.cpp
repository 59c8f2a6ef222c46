#include "machines/esi/boot_area.hpp"

#include "core/words.hpp"

#include <initializer_list>

namespace minuend::esi {

Bytes make_boot_area(const BootSettings& settings) {
    constexpr Address z = 12;
    constexpr Address zero = 144;
    constexpr Address minus_one = 152;

    Bytes area(boot_area_size);
    const auto put = [&](Address address, std::initializer_list<Word> words) {
        for (const Word word : words) {
            store_word(&area[address], 4, word);
            address += 4;
        }
    };
    put(0, {0, 0, z});
    // This instruction's second operand is also the SP register. It points at a zero word, so it branches.
    put(z, {zero, settings.stack_top, boot_jump});
    // Word 6 holds the framebuffer's word address, which identifies the machine that the image is for.
    put(24, {settings.framebuffer.value_or(0) / 4});
    put(minus_one, {~Word{0}, 1});
    put(sound_mark_at, {settings.has_sound_card ? sound_mark : 0});
    put(boot_jump, {z, z, settings.entry});
    return area;
}

std::vector<Symbol> register_file() {
    std::vector<Symbol> registers;
    const auto name_from = [&](Address word, std::initializer_list<const char*> names) {
        for (const char* name : names) {
            registers.push_back({name, 4 * word++});
        }
    };
    const auto number_from = [&](Address word, const std::string& prefix, int first, int last) {
        for (int number = first; number <= last; ++number) {
            registers.push_back({prefix + std::to_string(number), 4 * word++});
        }
    };
    name_from(0, {"INT_HANDLER", "INT_SAVED_PC", "INT_SAVED_HANDLER", "Z", "SP", "RA"});
    number_from(7, "R", 3, 31);
    name_from(36, {"ZERO", "FP", "MINUS_ONE", "ONE"});
    number_from(40, "T", 0, 15);
    name_from(56, {"INT_Z", "INT_Z2", "SAVE_SP", "SYSCALL_JMPTGT", "SAVE_JMPTGT", "SW_Z", "SW_Z2",
                   "SYSCALL_SCRATCH", "CLOCK_S_LO", "CLOCK_S_HI", "CLOCK_NS"});
    return registers;
}

} // namespace minuend::esi
