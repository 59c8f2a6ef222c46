# The assembly that `minuend cc` links into every program.
#
# The translator defines __c_NAME as the word that holds the RISC-V register NAME, and __c_code_start and
# __c_image_end as the bounds of its output.

.include "../../lib/bit_scan.s"
.include "start.s"
.include "calls.s"
.include "faults.s"
.include "devices.s"
.include "sound.s"
.include "timer.s"
.include "unaligned.s"
