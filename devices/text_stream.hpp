#pragma once

#include <cstdint>
#include <string>

namespace minuend {

class Archive;

/// Converts text that arrives a byte at a time to UTF-8 with LF line ends, as SourceText does for a file.
/// Each character is passed on as soon as it is complete, so a typed line is not delayed.
class TextStream {
public:
    /// Appends to `text` whatever `byte` completes.
    void feed(std::uint8_t byte, std::string& text);
    /// Appends what is left at the end of the input.
    void finish(std::string& text);
    /// Whether feed() would only append a byte of ASCII other than a carriage return, so that it can be left
    /// out.
    bool passes_ascii() const { return encoding_ == Encoding::narrow && !after_return_; }
    void serialize(Archive& archive);

private:
    enum class Encoding : std::uint8_t {
        unknown,
        narrow_or_little, ///< one ASCII byte has come, and a 0 after it would mean UTF-16
        narrow,
        little_endian,
        big_endian,
    };

    void detect(std::string& text);
    void decode(std::uint8_t byte, std::string& text);

    Encoding encoding_ = Encoding::unknown;
    std::string held_; ///< the start of a byte-order mark or of a UTF-16 character
    bool after_return_ = false;
};

} // namespace minuend
