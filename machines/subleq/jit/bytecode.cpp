#include "machines/subleq/jit/bytecode.hpp"

#include "core/words.hpp"

#include <bit>

namespace minuend::subleq::jit::portable {

namespace {

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic" // for the addresses of labels
template <typename GuestWord>
void run_words(const Guest& guest, const Site& site, Frame& frame, const std::uint8_t* code) {
    const auto is_positive = [](Cell value) { return static_cast<std::make_signed_t<GuestWord>>(value) > 0; };
    const auto word_of = [](Cell value) { return Cell{static_cast<GuestWord>(value)}; };
    const auto offset_of = [&](Cell word) {
        return guest.index(word - guest.memory.ram.base) * sizeof(GuestWord);
    };
    std::uint8_t* const ram = guest.memory.ram.storage;
    std::uint8_t* const data = ram + offset_of(guest.data.base);
    const std::uint8_t* const marks = &guest.marks_of(guest.data.base);

    std::array<Cell, slot_count> slots; // NOLINT: each is set before it is read, and zeroing would show
    slots[zero_slot] = 0;
    for (std::size_t pin = 0; pin < guest.pins.size(); ++pin) {
        slots[first_pin_slot + pin] = load_cell<GuestWord>(ram + offset_of(guest.pins[pin]));
    }
    std::uint64_t counter = frame.counter;
    std::uint32_t positives = 0;
    const auto* next = reinterpret_cast<const Instruction*>(code);
    const auto leave = [&](Cell word, Frame::Reason reason) {
        for (std::size_t pin = 0; pin < guest.pins.size(); ++pin) {
            store_cell<GuestWord>(ram + offset_of(guest.pins[pin]), slots[first_pin_slot + pin]);
        }
        frame = {counter, positives, frame.armings, frame.arming_barred, word, reason};
    };

    const Instruction* now = nullptr;
    const auto a = [&] { return slots[now->a]; };
    const auto far = [&] { return reinterpret_cast<const std::uint8_t*>(now + 1) + now->distance; };
    const auto jump_if = [&](bool condition) {
        if (condition) {
            next = reinterpret_cast<const Instruction*>(far());
            __asm__ volatile(""); // Keeps it a branch: a conditional move would hold up every fetch.
        }
    };

    // In the order of Instruction::Code. Unlike a switch, this gives each handler a jump of its own for
    // the host to predict.
    static const void* const handlers[] = {&&on_sum,
                                           &&on_subtract,
                                           &&on_multiply,
                                           &&on_product,
                                           &&on_select,
                                           &&on_is_zero,
                                           &&on_index,
                                           &&on_bits,
                                           &&on_lookup,
                                           &&on_read_word,
                                           &&on_write_word,
                                           &&on_load,
                                           &&on_store,
                                           &&on_check_below,
                                           &&on_check_marks,
                                           &&on_check_touched,
                                           &&on_check_differs,
                                           &&on_check_equal,
                                           &&on_check_arming,
                                           &&on_check_budget,
                                           &&on_note_arming,
                                           &&on_tally,
                                           &&on_add_positives,
                                           &&on_count,
                                           &&on_jump,
                                           &&on_jump_if_positive,
                                           &&on_jump_unless_positive,
                                           &&on_jump_if_below,
                                           &&on_jump_unless_below,
                                           &&on_look_up,
                                           &&on_leave};
    static_assert(std::size(handlers) == static_cast<std::size_t>(Instruction::Code::leave) + 1);
    for (;;) {
        now = next++;
        goto* handlers[static_cast<std::size_t>(now->code)];
    on_sum:
        slots[now->result] = a() + (slots[now->b] << now->small) + now->number;
        continue;
    on_subtract:
        slots[now->result] = a() - slots[now->b];
        continue;
    on_multiply:
        slots[now->result] = a() * now->number;
        continue;
    on_product:
        slots[now->result] = a() * slots[now->b];
        continue;
    on_select:
        slots[now->result] = slots[now->b + (now->number - now->b) * is_positive(a())];
        continue;
    on_is_zero:
        slots[now->result] = word_of(a()) == 0 ? 1 : 0;
        continue;
    on_index:
        slots[now->result] = std::rotr(word_of(a() + now->number), now->small);
        continue;
    on_bits:
        slots[now->result] = a() >> now->small & now->number;
        continue;
    on_lookup:
        slots[now->result] = load_cell<Cell>(far() + a() * sizeof(Cell));
        continue;
    on_read_word:
        slots[now->result] = load_cell<GuestWord>(ram + now->number);
        continue;
    on_write_word:
        store_cell<GuestWord>(ram + now->number, a() + now->distance);
        continue;
    on_load:
        slots[now->result] = load_cell<GuestWord>(data + a() * sizeof(GuestWord));
        continue;
    on_store:
        store_cell<GuestWord>(data + a() * sizeof(GuestWord), slots[now->b] + now->number);
        continue;
    on_check_below:
        jump_if(a() >= now->number);
        continue;
    on_check_marks:
        jump_if((marks[a()] & now->number) != 0);
        continue;
    on_check_touched:
        jump_if(guest.touched[guest.index(guest.data.base) + a()] == 0);
        continue;
    on_check_differs:
        jump_if(a() == now->number);
        continue;
    on_check_equal:
        jump_if(word_of(a()) != now->number);
        continue;
    on_check_arming:
        jump_if((word_of(a()) & frame.arming_barred) != 0);
        continue;
    on_check_budget:
        jump_if(counter >> count_shift < now->number);
        continue;
    on_note_arming:
        frame.armings +=
            a() * (guest.counts_positives ? positives : static_cast<Cell>(counter >> count_shift));
        continue;
    on_tally:
        positives += static_cast<Cell>(now->distance) * (a() < now->number);
        continue;
    on_add_positives:
        positives += a() + now->number;
        continue;
    on_count:
        counter -= a() + now->number;
        continue;
    on_jump:
        counter -= now->number;
        jump_if(true);
        continue;
    on_jump_if_positive:
        counter -= now->number;
        jump_if(is_positive(a()));
        continue;
    on_jump_unless_positive:
        counter -= now->number;
        jump_if(!is_positive(a()));
        continue;
    on_jump_if_below:
        jump_if(a() < now->number);
        continue;
    on_jump_unless_below:
        jump_if(a() >= now->number);
        continue;
    on_look_up : {
        const std::uint32_t offset = site.entries[a() + now->number];
        if (offset == 0) {
            return leave(a() + now->number, Frame::Reason::untranslated);
        }
        next = reinterpret_cast<const Instruction*>(site.arena + offset);
        continue;
    }
    on_leave:
        return leave(now->number, static_cast<Frame::Reason>(now->small));
    }
}
#pragma GCC diagnostic pop

} // namespace

void run_bytecode(const Guest& guest, const Site& site, Frame& frame, const std::uint8_t* code) {
    switch (guest.spec.shape.word_bits) {
    case 8: return run_words<std::uint8_t>(guest, site, frame, code);
    case 16: return run_words<std::uint16_t>(guest, site, frame, code);
    default: return run_words<std::uint32_t>(guest, site, frame, code);
    }
}

} // namespace minuend::subleq::jit::portable
