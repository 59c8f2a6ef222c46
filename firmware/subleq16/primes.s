# Asks for a number up to 30,000, and lists the primes below it. An empty line ends the program.
#
# `subleq a, b, c` is m[b] -= m[a], with a jump to c if the result is 0 or less. The machine has no
# pointers, so the program reaches its table by rewriting its own operands.

.equ CONSOLE, -1
.equ HALT, -1

.macro jump to
        subleq  zero, zero, \to
.endm

.macro add from, to
        subleq  \from, zero
        subleq  zero, \to
        subleq  zero, zero
.endm

.macro copy from, to
        subleq  \to, \to
        add     \from, \to
.endm

ask:    copy    =prompt, say
letter: subleq  char, char
say:    subleq  0, char, 1f             # prompt is stored negated, so this leaves the character
        subleq  char, CONSOLE
        subleq  =-1, say
        jump    letter
1:      subleq  limit, limit

read:   subleq  CONSOLE, digit
        subleq  ='\n', digit, sieve     # a line end, or the -1 of exhausted input
        subleq  ='0' - 1 - '\n', digit, read
        subleq  =1, digit
        copy    digit, rest
        subleq  =9, rest, 1f
        jump    read
1:      copy    limit, rest
        subleq  =3000, rest, 2f
        jump    read                    # another digit would be too many
2:      add     limit, limit
        copy    limit, rest
        add     limit, limit
        add     limit, limit
        add     rest, limit
        add     digit, limit
        jump    read

sieve:  subleq  zero, limit, quit
        copy    =1, n
        copy    =table + 1, look
next:   subleq  =-1, n
        subleq  =-1, look
        copy    limit, left
        subleq  n, left, done
        subleq  rest, rest
look:   subleq  0, rest, prime          # the table holds 0 for a prime, and -1 for a multiple
        jump    next

prime:  copy    look, clear
strike: subleq  n, left, print
        add     n, clear
        copy    clear, clear + 1
        copy    clear, mark + 1
clear:  subleq  0, 0
mark:   subleq  =1, 0
        jump    strike

print:  copy    n, rest
        subleq  =-1, rest               # one more, as the branch tests for 0 as well
        subleq  started, started
        copy    =powers, power
place:  subleq  step, step
power:  subleq  0, step
        subleq  =-1, power
        copy    ='0', char
1:      subleq  step, rest, 2f
        subleq  =-1, char
        copy    =1, started
        jump    1b
2:      add     step, rest
        subleq  zero, started, 3f
        subleq  char, CONSOLE
3:      subleq  =1, step, 4f
        jump    place
4:      subleq  =' ', CONSOLE
        jump    next

done:   subleq  ='\n', CONSOLE
        jump    ask

quit:   subleq  ='\n', CONSOLE
        jump    HALT

.data
zero:    .word  0
char:    .word  0
digit:   .word  0
limit:   .word  0
n:       .word  0
left:    .word  0                       # the distance from the last multiple to the limit
rest:    .word  0
step:    .word  0
started: .word  0                       # whether a digit other than 0 has come
powers:  .word  -10000, -1000, -100, -10, -1
prompt:  .word  -'P', -'r', -'i', -'m', -'e', -'s', -' ', -'b', -'e', -'l', -'o', -'w', -'?', -' ', 0

.equ table, 0x1000
