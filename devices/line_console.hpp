#pragma once

#include "core/device.hpp"

namespace minuend {

struct Board;

/// A console that takes one value from each line of input, and drops the rest of that line.
class LineConsole : public Device {
public:
    enum Register : std::uint8_t {
        character, ///< reads a line's first byte; prints the low byte
        number,    ///< reads a signed decimal number, after any white space; prints one
        found,     ///< reads 1 if the last read of the other two found a value, else 0
    };

    explicit LineConsole(Board& board) : board_(board) {}

    std::uint64_t words() const override { return found + 1; }
    Readiness poll(std::uint64_t offset, TransferKind kind) override;
    Word read(std::uint64_t offset, TransferKind kind) override;
    void write(std::uint64_t offset, Word value) override;
    Word peek(std::uint64_t offset) const override { return offset == found && found_ ? 1 : 0; }
    void serialize(Archive& archive) override;

private:
    enum class Phase : std::uint8_t { start, digits, rest_of_line, complete };

    /// How far the next value has been read, as input may arrive in pieces.
    struct Reading {
        Phase phase = Phase::start;
        bool has_value = false;
        bool negative = false;
        Word magnitude = 0;
    };

    void take_byte(std::uint64_t offset, std::uint8_t byte);

    Board& board_;
    Reading reading_;
    bool found_ = false;
};

} // namespace minuend
