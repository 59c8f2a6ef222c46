/* Conway's Game of Life. Space sows the field again, and Escape quits.
 *
 *   minuend run examples/c/life.c
 */
#include <esi.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    cell_size = 4,
    columns = ESI_SCREEN_WIDTH / cell_size,
    rows = ESI_SCREEN_HEIGHT / cell_size,
    frame_milliseconds = 33,
    dead_colour = 0x101820,
    young_colour = 0xFFD050,
    old_colour = 0x30A0E0,
};

/* A cell is an int, since a word costs ESI far less than a byte. A border of dead cells surrounds them. */
typedef int field[rows + 2][columns + 2];

static field fields[2];

static void paint(int row, int column, uint32_t colour) {
    uint32_t* pixel = esi_screen() + ((row - 1) * ESI_SCREEN_WIDTH + column - 1) * cell_size;
    for (int y = 0; y < cell_size; ++y, pixel += ESI_SCREEN_WIDTH) {
        for (int x = 0; x < cell_size; ++x) {
            pixel[x] = colour;
        }
    }
}

static void sow(field cells) {
    for (int row = 1; row <= rows; ++row) {
        for (int column = 1; column <= columns; ++column) {
            cells[row][column] = rand() < RAND_MAX / 3;
            paint(row, column, cells[row][column] ? young_colour : dead_colour);
        }
    }
}

static void advance(field now, field next) {
    for (int row = 1; row <= rows; ++row) {
        for (int column = 1; column <= columns; ++column) {
            int around = -now[row][column];
            for (int y = row - 1; y <= row + 1; ++y) {
                around += now[y][column - 1] + now[y][column] + now[y][column + 1];
            }
            const int was_alive = now[row][column];
            const int is_alive = around == 3 || (around == 2 && was_alive);
            next[row][column] = is_alive;
            if (is_alive || was_alive) {
                paint(row, column, !is_alive ? dead_colour : was_alive ? old_colour : young_colour);
            }
        }
    }
}

int main(void) {
    sow(fields[0]);
    for (int generation = 0, current = 0;; ++generation, current = 1 - current) {
        const uint32_t started = esi_milliseconds();
        for (int key = esi_key(); key != 0; key = esi_key()) {
            if (key == ESI_KEY_ESCAPE) {
                printf("%d generations\n", generation);
                return 0;
            }
            if (key == ESI_KEY_SPACE) {
                sow(fields[current]);
            }
        }
        advance(fields[current], fields[1 - current]);
        const uint32_t taken = esi_milliseconds() - started;
        esi_sleep(taken < frame_milliseconds ? frame_milliseconds - taken : 0);
    }
}
