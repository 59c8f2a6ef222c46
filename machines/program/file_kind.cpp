#include "machines/program/file_kind.hpp"

#include "core/io/compression.hpp"
#include "core/text/printable.hpp"
#include "core/text/unicode.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend {

namespace {

using namespace std::string_view_literals;

struct FileSignature {
    std::size_t offset;
    std::string_view bytes;
    std::string_view kind;
};

constexpr FileSignature file_signatures[] = {
    {0x8001, "CD001", "an ISO 9660 disc image; take the program out of it"},
    {257, "ustar", "a tar archive; take the program out of it"},
    {0, "PK\3\4", "a zip archive; take the program out of it"},
    {0, "7z\xBC\xAF\x27\x1C", "a 7-Zip archive; take the program out of it"},
    {0, "Rar!\x1A\x07", "a RAR archive; take the program out of it"},
    {0, "070701", "a cpio archive; take the program out of it"},
    {0, "!<arch>\n", "a library of object files; link it with 'minuend cc'"},
    {0, "\x04\x22\x4D\x18", "lz4 data; unpack it first"},
    {0, "LZIP\1", "lzip data; unpack it first"},
    {0, "\177ELF", "an ELF file, which only ESI can run"},
    {0, "\0asm\1\0\0\0"sv, "a WebAssembly module"},
    {0, "\x89PNG\r\n", "a PNG picture"},
    {0, "%PDF-", "a PDF document"},
    {0, "IWAD", "a Doom WAD file"},
    {0, "version https://git-lfs", "a Git LFS pointer; 'git lfs pull' fetches the file itself"},
};

struct TextClue {
    std::string_view words;
    std::string_view kind;
};

constexpr std::string_view c_source = "C source; name it .c, or build it with 'minuend cc'";
constexpr std::string_view sic1_source = "SIC-1 source; name it .sic";
constexpr std::string_view subleq_source = "assembly source; name it .s";
constexpr std::string_view web_page = "a web page; the download may have failed";

/// In lower case. The first that occurs decides.
constexpr TextClue text_clues[] = {
    {"<!doctype html", web_page},
    {"<html", web_page},
    {"subleq @", sic1_source},
    {".word", subleq_source},
    {"subleq ", subleq_source},
    {"subleq\t", subleq_source},
    {"#include", c_source},
    {"main(", c_source},
    {");\n", c_source},
    {".include", subleq_source},
    {"%dr", "Evochora source; name it .evo"},
};

bool reads_as_text(std::string_view text) {
    for (Character next; (next = first_character(text)).bytes != 0; text.remove_prefix(next.bytes)) {
        if (is_control_character(next.code) && next.code != '\n' && next.code != '\t' && next.code != '\f') {
            return false;
        }
    }
    return true;
}

std::string without_hash_comments(std::string_view text) {
    std::string kept;
    bool in_comment = false;
    for (const char next : text) {
        in_comment = next == '#' || (in_comment && next != '\n');
        kept += in_comment ? ' ' : next;
    }
    return kept;
}

/// Whether the text is several numbers that are made of these characters.
bool is_number_list(std::string_view text, std::string_view digits) {
    constexpr std::string_view separators = " \t\n,";
    const std::size_t first_end = text.find_first_of(separators, text.find_first_not_of(separators));
    return text.find_first_not_of(separators, first_end) != text.npos &&
           text.find_first_not_of(fmt::format("{}{}", digits, separators)) == text.npos;
}

std::string_view guess_text_kind(std::string_view sample) {
    const std::string text = to_utf8(to_narrow_text(sample));
    const auto ascii = std::ranges::count_if(text, [](char c) { return (c & 0x80) == 0; });
    if (!reads_as_text(text) || static_cast<std::size_t>(ascii) < text.size() * 3 / 4) {
        return "";
    }
    const std::string numbers = without_hash_comments(text);
    if (is_number_list(numbers, "0123456789+-")) {
        return "decimal numbers; name it .dec to have them read as words";
    }
    if (is_number_list(numbers, "0123456789abcdefABCDEFxX")) {
        return "hexadecimal numbers; name it .hex to have them read as bytes";
    }
    const std::string lower = lower_case(text);
    for (const TextClue& clue : text_clues) {
        if (lower.find(clue.words) != lower.npos) {
            return clue.kind;
        }
    }
    constexpr std::size_t shortest_text = 16;
    return text.size() >= shortest_text && text.find_first_of(" \n") != text.npos
               ? "text; source is known by its extension, as in .s, .c, .sic, .xs2 and .evo"
               : "";
}

} // namespace

std::string guess_file_kind(std::span<const std::uint8_t> bytes) {
    constexpr std::size_t sample_bytes = 4096;
    const std::string_view all = as_text(bytes);
    for (const auto& [offset, signature, kind] : file_signatures) {
        if (all.substr(std::min(offset, all.size())).starts_with(signature)) {
            return std::string(kind);
        }
    }
    if (const std::optional<Compression> compression = compression_of(bytes)) {
        return fmt::format("{} data that is damaged, or packed a second time", name_of(*compression));
    }
    return std::string(guess_text_kind(all.substr(0, sample_bytes)));
}

} // namespace minuend
