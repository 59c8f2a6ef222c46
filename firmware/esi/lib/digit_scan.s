# Extracts the bits of a word four at a time, with code that the JIT compiles to selects, masks and small tables.
# This is quicker than bit_scan.s, and about twice as large.
#
# The word is held negated, which is how one subtraction loads it. A bit is then tested by adding its
# weight, and the machine branches if it is set. Labels 80 to 89 belong to these macros.

.ifndef DIGIT_SCAN_INCLUDED
.equ DIGIT_SCAN_INCLUDED, 1
.include "bit_scan.s"

# A branch whose two sides meet at once; `word` less `step` must not be positive. For the JIT it marks the
# join of a select, or a point that all paths pass. Removing one would change the counts of released programs.
.macro fence word:req, step=ZERO
        subleq  \step, \word, .Lfenced\@
        jmp     .Lfenced\@
.Lfenced\@:
.endm

# Goes through bits `top` to `low` of the word that `negated` holds, and leaves only the lower bits in it,
# still negated. No bit above `top` may be set. The statement `action` runs for each digit, and finds its
# value in DIGIT, its lowest bit's number in BIT and its length in DIGIT_BITS. If `short` is 1, leading
# zeros take one instruction for each digit, and no action.
.macro scan_digits negated:req, top:req, low:req, action, short=0
        .set    .Lheld, 0
    .if \top == 31
        lower_top_bit \negated, "\action"
        .scan_from \negated, 30, \low, "\action", \short
    .else
        .scan_from \negated, \top, \low, "\action", \short
    .endif
.endm

# The same after lower_top_bit, or any test that has taken 1 from `negated`.
.macro scan_lowered negated:req, top:req, low:req, action, short=0
        .set    .Lheld, -1
        .scan_from \negated, \top, \low, "\action", \short
.endm

# Takes off bit 31, with `action` if it is set, and leaves `negated` 1 too low; .Lheld is that error.
# Both sides of the first branch meet at the second, so the JIT can select. The second catches 0x80000000,
# which is its own negation.
.macro lower_top_bit negated:req, action
        .set    BIT, 31
        .set    DIGIT, 1
        .set    DIGIT_BITS, 1
        subleq  ZERO, \negated, 80f
        subleq  =1 << 31, \negated
        \action
80:     subleq  ONE, \negated, 80f
        subleq  =1 << 31, \negated
        \action
80:     .set    .Lheld, -1
.endm

# .Lskips is 1 if leading zeros are to be skipped, and 2 once the code that skips them has been started.
.macro .scan_from negated, top, low, action, short
        .set    BIT, \top + 1
        .set    .Lskips, \short && \top - (\low) >= 8
    .if \top < (\low)
        subleq  =.Lheld, \negated
    .elseif \top - (\low) < 4           # too few bits for a table, but each can be a select
      .rept \top - (\low) + 1
        .scan_digit \negated, \low, "\action", 0
      .endr
    .else
      .rept (\top - (\low) + 1) / 4
        .scan_digit \negated, \low, "\action", 3, 2, 1, 0
      .endr
      .if BIT - (\low) == 3
        .scan_digit \negated, \low, "\action", 2, 1, 0
      .elseif BIT - (\low) == 2
        .scan_digit \negated, \low, "\action", 1, 0
      .elseif BIT - (\low) == 1
        .scan_digit \negated, \low, "\action", 0
      .endif
    .endif
.endm

# A complete decision tree for one digit. Its leaves meet at label 89, with the word restored.
.macro .scan_digit negated, low, action, level, lower:vararg
        .set    DIGIT, 0
        .set    DIGIT_BITS, \level + 1
        .set    BIT, BIT - DIGIT_BITS
    .if .Lskips == 2
        .skip_zero_digit \negated, \low
    .endif
        .set    .Lis_last, BIT == (\low)
    .ifb \action
        .drop_level \negated, .Lheld - (1 << (BIT + \level)), \level, \lower
    .else
        .scan_level \negated, .Lheld - (1 << (BIT + \level)), "\action", \level, \lower
    .endif
    .if .Lis_last && \level
        fence   \negated
    .endif
89:     .set    .Lheld, 0
    .if .Lis_last && \level == 0
        fence   \negated
    .endif
.endm

# One level of the tree. A test that finds a 0 is not undone: the next test corrects for it. Every leaf of the
# last digit clears Z, so that the JIT's table does not depend on Z's old value. The two sides of a select
# must not branch.
.macro .scan_level negated, amount, action, level, lower:vararg
        subleq  =\amount, \negated, 8\level\()f
    .if \level
        .scan_level \negated, 1 << (BIT + \level - 1), "\action", \lower
8\level:
        .scan_level \negated, -1 << (BIT + \level - 1), "\action", \lower
    .else
      .if .Lskips == 1
        .leave_zero_digit \negated
      .elseif .Lis_last || DIGIT_BITS == 1
        \action
        subleq  =1 << BIT, \negated
        jmp     89f
      .else
        \action
        subleq  =1 << BIT, \negated, 89f
      .endif
80:     .set    DIGIT, DIGIT + 1
        \action
        .set    DIGIT, DIGIT + 1
      .if DIGIT >> DIGIT_BITS == 0
        subleq  Z, Z, 89f
      .elseif .Lis_last
        subleq  Z, Z
      .endif
    .endif
.endm

# The same with no action, so that a leaf may be empty.
.macro .drop_level negated, amount, level, lower:vararg
    .if \level
        subleq  =\amount, \negated, 8\level\()f
        .drop_level \negated, 1 << (BIT + \level - 1), \lower
8\level:
        .drop_level \negated, -1 << (BIT + \level - 1), \lower
    .else
        .set    DIGIT, DIGIT + 2
      .if .Lis_last && DIGIT >> DIGIT_BITS
        subleq  =\amount, \negated, 80f
        subleq  =1 << BIT, \negated, 89f
80:
      .elseif .Lskips == 1
        subleq  =\amount, \negated, 89f
        .leave_zero_digit \negated
      .else
        subleq  =\amount, \negated, 89f
        subleq  =1 << BIT, \negated, 89f
      .endif
    .endif
.endm

# The first digit is 0. The code that skips leading zeros is at label 88.
.macro .leave_zero_digit negated
        subleq  =1 << BIT, \negated, 88f
        .set    .Lskips, 2
        .set    .Lovershoot, 0
.endm

.macro .skip_zero_digit negated, low
        .pushsection .text.leading_zeros
88:     subleq  =.Lovershoot - (1 << BIT), \negated, 87f
        .set    .Lovershoot, 1 << BIT
    .if BIT == (\low)
        subleq  =1 << BIT, \negated
        jmp     89f
    .endif
        .popsection
        .pushsection .text.first_digit
87:     subleq  =1 << BIT, \negated, 86f
        .popsection
86:
.endm

# dest += bits `high` to `low` of the word that `negated` holds, moved so that bit `low` lands on bit `place`.
.macro take_bits dest:req, negated:req, high:req, low:req, place=0, top=31, short=0
        .set    .Ltaken, (2 << (\high)) - 1
        .set    .Lplace, \place
        .set    .Llowest_taken, \low
        scan_digits \negated, \top, \low, ".add_digit \dest", \short
.endm

.macro .add_digit dest
    .if DIGIT << BIT & .Ltaken
        subleq  =-((DIGIT << BIT & .Ltaken) >> .Llowest_taken << .Lplace), \dest
    .endif
.endm

# Leaves only the low `count` bits in `negated`, in six instructions if it has no others.
.macro truncate negated:req, count:req
        lower_top_bit \negated
        truncate_lowered \negated, \count
.endm

# The extra step of 1 keeps the JIT from treating these tests as the root of the search that follows.
.macro truncate_lowered negated:req, count:req
        subleq  =-1 - (1 << (\count)), \negated, .Lwide\@
        subleq  =1 << (\count), \negated
        subleq  ONE, \negated, .Lnarrow\@
.Lwide\@:
        fence   \negated
        .set    .Lheld, 1 << (\count)
        .scan_from \negated, 30, \count, , 1
        jmp     .Ltruncated\@
.Lnarrow\@:
        inc     \negated
.Ltruncated\@:
.endm

# Rounds `address` down to a word. `offset` becomes the byte offset, and `negated` minus that. Addresses below
# 64 MiB are the quickest.
.macro split_address address:req, offset:req, negated:req
        neg     \negated, \address
        subleq  =-(1 << 26), \negated, .Lfar\@
        .pushsection .text.far_address
.Lfar\@:
        fence   \negated
        .set    .Lheld, 1 << 26
        .scan_from \negated, 30, 26, , 0
        addi    \negated, 1 << 26
        jmp     .Lnear\@
        .popsection
.Lnear\@:
        .set    .Lheld, 1 << 26
        .scan_from \negated, 25, 2, , 0
        neg     \offset, \negated
        sub     \address, \offset
.endm

# dest <<= count, in about 1.5 instructions for each place. It changes Z. This is Euclid's algorithm run
# backward: dest and -Z are added to each other, so that their factors grow from 1 and 1 to 2^count and a
# number near 2^count / 1.618. That ratio gives the shortest sequence.
.macro shift_left dest:req, count:req
        .set    .Lplaces, 0
        .find_partner \count, 1, 1, 3, 7, 7, 19, 47, 75, 111, 275, 567, 1503, 2199, 4845, 20223, 40447, 80215
    .if \count > 17
        .find_partner \count, 162009, 319445, 648053, 1216723, 2591793, 5184487, 10366883, 20737303
        .find_partner \count, 41473885, 82948639, 169874205, 311481317, 679510015, 1359018225
    .endif
    .if \count
        .set    .Lours, 1 << (\count)
        neg     Z, \dest
        .grow_pair \dest
    .endif
.endm

.macro .find_partner count, partners:vararg
    .irp partner, \partners
        .set    .Lplaces, .Lplaces + 1
      .if .Lplaces == (\count)
        .set    .Ltheirs, \partner
      .endif
    .endr
.endm

.macro .grow_pair dest
    .if .Lours > .Ltheirs
        .set    .Lours, .Lours - .Ltheirs
        .grow_pair \dest
        subleq  Z, \dest
    .elseif .Lours < .Ltheirs
        .set    .Ltheirs, .Ltheirs - .Lours
        .grow_pair \dest
        subleq  \dest, Z
    .endif
.endm

.endif
