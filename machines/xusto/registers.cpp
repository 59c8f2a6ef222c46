#include "machines/xusto/registers.hpp"

namespace minuend::xusto {

namespace {

/// Wraps `coordinate` into the grid. Returns the number of edge crossings, negative for the left or top edge.
int wrap_into(int& coordinate, int size) {
    if (coordinate >= 0 && coordinate < size) {
        return 0;
    }
    const int crossings = (coordinate < 0 ? coordinate - size + 1 : coordinate) / size;
    coordinate -= crossings * size;
    return crossings;
}

} // namespace

bool InstructionPointer::steer(Value instruction) {
    switch (instruction) {
    case ' ': break;
    case '<': vector = {-1, 0}; break;
    case '>': vector = {1, 0}; break;
    case '^': vector = {0, -1}; break;
    case 'v': vector = {0, 1}; break;
    case 'B': vector = {to_component(-vector.x), to_component(-vector.y)}; break;
    case '_': // A skip wraps at 256, not at the grid's edge.
        position.x += vector.x;
        position.y += vector.y;
        break;
    case '"': pushing = !pushing; break;
    default: return false;
    }
    return true;
}

void InstructionPointer::advance(const ProgramSpace& space) {
    int x = position.x + vector.x;
    int y = position.y + vector.y;
    const int x_crossings = wrap_into(x, static_cast<int>(space.width()));
    const int y_crossings = wrap_into(y, static_cast<int>(space.height()));
    // A warp may land outside the grid; that cell is executed all the same.
    position = {static_cast<std::uint8_t>(x + y_crossings * warp.x),
                static_cast<std::uint8_t>(y + x_crossings * warp.y)};
}

std::array<ByteRegister, 8> Registers::bytes() {
    const auto byte_of = [](std::int8_t& component) -> std::uint8_t& {
        return reinterpret_cast<std::uint8_t&>(component);
    };
    return {{{"px", "x", ip.position.x, false},
             {"py", "y", ip.position.y, false},
             {"vx", "dx", byte_of(ip.vector.x), true},
             {"vy", "dy", byte_of(ip.vector.y), true},
             {"wx", "warp_x", byte_of(ip.warp.x), true},
             {"wy", "warp_y", byte_of(ip.warp.y), true},
             {"lx", "portal_x", portal.x, false},
             {"ly", "portal_y", portal.y, false}}};
}

} // namespace minuend::xusto
