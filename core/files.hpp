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
/// The file's name without its folder and its last extension.
std::string stem_of(std::string_view path);

/// The normalised path of `name`, relative to the folder that holds `file`.
std::string path_beside(std::string_view file, std::string_view name);

/// The sorted stems of the built-in files with this extension that lie directly in `folder`, as "configs/".
std::vector<std::string> builtin_stems(std::string_view folder, std::string_view extension);

/// Makes a folder for output, if need be. Throws Error unless files can be written in it.
void prepare_folder(const std::string& path);

/// A file that is replaced whole or not at all: data goes to a temporary file until commit().
/// Devices and pipes are written directly. Every failure, an unwritable path at construction
/// included, throws an Error that names the path and the cause.
class OutputFile {
public:
    enum class Mode {
        atomic,
        /// Replaces the old file at the first flush, and is then appended to in place. For logs that are read
        /// during a run or must survive a kill.
        growing,
    };

    explicit OutputFile(const std::string& path, Mode mode = Mode::atomic);
    OutputFile(OutputFile&&) noexcept;
    OutputFile& operator=(OutputFile&&) noexcept;
    ~OutputFile();

    const std::string& path() const;
    void write(std::string_view text);
    void write(std::span<const std::uint8_t> bytes);
    /// Overwrites the first bytes written, as for a header that holds a length. Does nothing to a pipe or a
    /// device.
    void rewrite_start(std::span<const std::uint8_t> bytes);
    void flush();
    void commit();

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Replaces none of the files unless all have been written.
void commit_together(std::span<OutputFile> files);

void write_file(const std::string& path, std::string_view text);
void write_file(const std::string& path, std::span<const std::uint8_t> bytes);

} // namespace minuend
