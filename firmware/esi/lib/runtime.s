# The routines that compiled code calls for the operations that SUBLEQ lacks. Link this file, or include it.
#
# The memory, 64-bit and floating-point routines are ordinary functions. The others change only R20, R21,
# R22, Z and T0 to T15, as the compiler assumes.
# Every name is weak, so another runtime that is linked in takes its place.

.include "runtime/multiply.s"
.include "runtime/divide.s"
.include "runtime/bitwise.s"
.include "runtime/shift.s"
.include "runtime/bytes.s"
.include "runtime/memory.s"
.include "runtime/wide.s"
.include "runtime/float.s"
