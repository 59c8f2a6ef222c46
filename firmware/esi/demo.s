# The demo: a menu, a Mandelbrot explorer and a game in one task, and a clock in another.

.include "lib/macros.s"
.include "lib/bit_scan.s"
.include "lib/runtime/multiply.s"
.include "lib/runtime/divide.s"
.include "lib/text.s"

.include "lib/demo/font.s"
.include "lib/demo/screen.s"
.include "lib/demo/keys.s"
.include "lib/demo/sound.s"
.include "lib/demo/tasks.s"
.include "lib/demo/clock.s"
.include "lib/demo/fractal.s"
.include "lib/demo/renderer.s"
.include "lib/demo/explorer.s"
.include "lib/demo/bricks.s"
.include "lib/demo/menu.s"

        .text
main:   box     0, 0, WIDTH, BAR_HEIGHT, BAR
        call    start_tasks
        call    run_menu
        halt
