# IEEE 754 single and double precision, under libgcc's names. Results are rounded to nearest, ties to even,
# and there are no exception flags. A float is passed and returned as a word, and a double as a 64-bit
# integer is: see wide.s.

.include "float/add.s"
.include "float/multiply.s"
.include "float/divide.s"
.include "float/compare.s"
.include "float/convert.s"
.include "float/power.s"
.include "float/complex.s"
