# 64-bit integers, and fills of values wider than a byte.
#
# These are ordinary functions, which may change R20 to R24. A 64-bit argument takes two places, low word
# first, and a fifth word is at the top of the stack. A 64-bit result goes to the address in R21, which is
# returned in R20; the arguments then start at R22.
#
# Compiled code assumes that Z is 0 after a call. `ret` clears Z, but a branch straight to RA|I does not.

.include "wide/shift.s"
.include "wide/multiply.s"
.include "wide/divide.s"
.include "wide/fill.s"
