#pragma once

#include <cstddef>
#include <cstdint>

/// Limits on one assembly. They are far above real use, and stop an endless expansion quickly.
namespace minuend::subleq_asm::limits {

inline constexpr std::uint64_t image_bytes = 512 << 20;
/// Macros, repeats and includes inside one another.
inline constexpr std::size_t nesting = 200;
/// Parentheses, and symbols that are defined through other symbols.
inline constexpr unsigned expression_depth = 1000;
inline constexpr std::size_t file_statements = 20'000'000;
/// What macros, repeats and repeated includes may add to the source.
inline constexpr std::uint64_t expanded_statements = 10'000'000;
inline constexpr std::uint64_t expanded_bytes = 256 << 20;
inline constexpr std::uint64_t bytes_of_one_expansion = 16 << 20;
/// Fixups, and operations that only the linker can evaluate.
inline constexpr std::size_t deferred_values = 40'000'000;

} // namespace minuend::subleq_asm::limits
