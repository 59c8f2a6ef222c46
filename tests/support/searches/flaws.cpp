#include "tests/support/searches/routines.hpp"

namespace minuend::test {

void write_flaw(SubleqWriter& out, Choices& choices, const Operand& exit) {
    const Word power = Word{1} << choices.below(out.sign_bit() + 1);
    out.comment("The flaw");
    switch (choices.below(12)) {
    case 0: return out.add_constant("sum", choices.one_in(2) ? 1 : ~Word{0});
    case 1: return out.add_constant("sum", power);
    case 2: return out.add_constant(choices.pick(routine_words), power);
    case 3: return out.clear("nil"); // Only the counts change.
    case 4: return out.subtract("nil", choices.pick(routine_words));
    case 5: return out.clear(choices.pick(routine_words));
    case 6: return out.subtract(choices.pick(routine_words), "sum");
    case 7: return out.subtract("drifting", "sum");
    case 8: return out.twice("sum");
    case 9: // No word changes, but the timer may count one more.
        out.add_constant("sum", power);
        return out.add_constant("sum", -power);
    case 10: return out.subtract("nil", choices.pick(routine_words), exit);
    default: return out.jump(exit);
    }
}

} // namespace minuend::test
