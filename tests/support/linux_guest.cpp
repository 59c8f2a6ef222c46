#include "tests/support/linux_guest.hpp"

#include "core/files.hpp"
#include "tests/support/paths.hpp"

#include <fmt/core.h>

namespace minuend::test {

std::string LinuxGuest::source() const {
    const Bytes code = read_file(source_path("tests/support/linux_guest.s"), unlimited);
    return fmt::format(R"(.equ COUNTS, {:d}
.equ OFF, {}
.equ ON, {}
.equ UNEVEN, {}
.equ JIFFIES, {}
.equ DRAW_AT, {}
{}
        .asciz "console=ttyS"
        .asciz "Linux version 6.19.0"
        .asciz "{}"
)",
                       counts, off, on, static_cast<int>(turns), jiffies, draw_at, as_text(code),
                       command_line);
}

std::string clock_polling_source(unsigned waits, unsigned microseconds, unsigned work) {
    return fmt::format(R"(.include "lib/macros.s"
main:   li      R3, {}
frame:  li      R4, {}
1:      loop    R4, 1b
        mov     R5, CLOCK_S_LO
        mov     R6, CLOCK_NS
poll:   getc    R7
        mov     R7, CLOCK_S_LO
        mov     R8, CLOCK_NS
        beq     R7, R5, 1f
        addi    R8, 1000000000
1:      sub     R8, R6
        blt     R8, ={}, poll
        loop    R3, frame
        halt
)",
                       waits, work / 2, microseconds * 1000);
}

} // namespace minuend::test
