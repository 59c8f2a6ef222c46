# Prints 123 * 45.
        .word minus_a, __mul_at, second
second: .word minus_b, __mul_at + 1, fetch
fetch:  .word __mul_at + 2, negated, print
print:  .word negated, __number_at, stop
stop:   .word negated, negated, -1

minus_a: .word -123
minus_b: .word -45
negated: .word 0
