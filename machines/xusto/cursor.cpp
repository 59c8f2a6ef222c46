#include "machines/xusto/cursor.hpp"

namespace minuend::xusto {

namespace {

/// Brings `place` into the grid, and returns how often it crossed the far edge, less the near one.
int wrap_into(int& place, int size) {
    if (place >= 0 && place < size) {
        return 0;
    }
    const int crossings = (place < 0 ? place - size + 1 : place) / size;
    place -= crossings * size;
    return crossings;
}

} // namespace

bool Cursor::steer(Value instruction) {
    switch (instruction) {
    case ' ': break;
    case '<': vector = {-1, 0}; break;
    case '>': vector = {1, 0}; break;
    case '^': vector = {0, -1}; break;
    case 'v': vector = {0, 1}; break;
    case 'B': vector = {to_component(-vector.x), to_component(-vector.y)}; break;
    case '_': skip(); break;
    case '"': pushing = !pushing; break;
    default: return false;
    }
    return true;
}

void Cursor::branch(Value instruction, Value condition) {
    const std::int8_t way = condition != 0 ? 1 : -1;
    vector = instruction == 'T' ? Offset{way, 0} : Offset{0, way};
}

void Cursor::skip() {
    pointer.x += vector.x;
    pointer.y += vector.y;
}

void Cursor::advance(const ProgramSpace& space) {
    int x = pointer.x + vector.x;
    int y = pointer.y + vector.y;
    const int x_crossings = wrap_into(x, static_cast<int>(space.width()));
    const int y_crossings = wrap_into(y, static_cast<int>(space.height()));
    // A warp may land outside the grid; that cell is executed all the same.
    pointer = {static_cast<std::uint8_t>(x + y_crossings * warp.x),
               static_cast<std::uint8_t>(y + x_crossings * warp.y)};
}

} // namespace minuend::xusto
