#include "frontend/terminal/wording.hpp"

#include "core/numbers.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend {

std::string progress_bar(double share) {
    constexpr std::size_t width = 20;
    const auto percent = static_cast<std::size_t>(std::clamp(share, 0.0, 1.0) * 100);
    return fmt::format("[{:.<{}}] {:3}%", std::string(percent * width / 100, '#'), width, percent);
}

std::string format_rate(double per_second) {
    std::string_view prefix;
    for (const std::string_view larger : {" k", " M", " G", " T"}) {
        if (per_second >= 999.5) {
            per_second /= 1000;
            prefix = larger;
        }
    }
    return fmt::format("{:.3g}{}", per_second, prefix);
}

std::string counted(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string file_name_of(std::string_view path) {
    return std::string(path.substr(path.rfind('/') + 1));
}

std::string quoted_for_shell(const std::string& word) {
    constexpr std::string_view plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/";
    if (word.find_first_not_of(plain) == std::string::npos) {
        return word;
    }
    std::string text = "'";
    for (const char character : word) {
        text += character == '\'' ? std::string("'\\''") : std::string(1, character);
    }
    return text + "'";
}

} // namespace minuend
