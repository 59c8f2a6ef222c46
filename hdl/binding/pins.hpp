#pragma once

#include <cstddef>

// The wrapper around a bound core has two arrays of 64-bit pins, which are Core::in_pins and Core::out_pins.
// These are the indices.

namespace minuend::hdl::in_pin {

enum : std::size_t {
    reset,
    start,
    start_pc,
    interrupt,
    acknowledge,
    input_data,
    input_valid,
    output_ready,
    count
};

constexpr std::size_t read_data(std::size_t port) {
    return count + port;
}

} // namespace minuend::hdl::in_pin

namespace minuend::hdl::out_pin {

enum : std::size_t {
    write_enable,
    write_address,
    write_data,
    request,
    input_ready,
    output_valid,
    output_data,
    halted,
    pc,
    // Constants
    write_bits,
    input_bits,
    output_bits,
    count,
};

constexpr std::size_t read_address(std::size_t port) {
    return count + 2 * port;
}

constexpr std::size_t read_enable(std::size_t port) {
    return read_address(port) + 1;
}

// Constants of each internal memory, which follow the read ports

constexpr std::size_t array_words(std::size_t read_ports, std::size_t array) {
    return read_address(read_ports) + 2 * array;
}

constexpr std::size_t array_bits(std::size_t read_ports, std::size_t array) {
    return array_words(read_ports, array) + 1;
}

} // namespace minuend::hdl::out_pin
