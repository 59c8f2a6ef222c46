#pragma once

#include "core/types.hpp"

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace minuend {

/// The whole of a file, pipe or `builtin:` resource. Throws Error if it is unreadable or over `max_bytes`.
Bytes read_file(const std::string& path, std::uint64_t max_bytes);
bool file_exists(const std::string& path);
/// The last extension in lower case, with its dot; empty if there is none.
std::string extension_of(std::string_view path);
/// The normalised path of `name` as seen from the folder that holds `file`.
std::string path_beside(std::string_view file, std::string_view name);

/// A file that is replaced whole or not at all: data goes to a temporary file until commit().
/// Devices and pipes are written directly. Every failure, an unwritable path at construction
/// included, throws an Error that names the path and the cause.
class OutputFile {
public:
    enum class Mode {
        atomic,
        growing, ///< written in place, for logs that are read during a run or must survive a kill
    };

    explicit OutputFile(const std::string& path, Mode mode = Mode::atomic);
    OutputFile(OutputFile&&) noexcept;
    OutputFile& operator=(OutputFile&&) noexcept;
    ~OutputFile();

    const std::string& path() const;
    void write(std::string_view text);
    void write(std::span<const std::uint8_t> bytes);
    void flush();
    void commit();

private:
    struct State;
    std::unique_ptr<State> state_;
};

void write_file(const std::string& path, std::string_view text);
void write_file(const std::string& path, std::span<const std::uint8_t> bytes);

} // namespace minuend
