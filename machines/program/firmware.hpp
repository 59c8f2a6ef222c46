#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace minuend {

/// A program that is compiled in.
struct Firmware {
    std::string name;    ///< "xusto/quine"
    std::string path;    ///< "builtin:firmware/xusto/quine.xs2"
    std::string machine; ///< a built-in description
};

/// Every program under firmware/, except the libraries in `lib` and `c` folders. Its machine is the first
/// that has it as its example in firmware/examples.yaml, or else the one that its folder is named after.
std::vector<Firmware> builtin_firmware();

/// The example of a built-in machine, if it has one.
std::optional<Firmware> example_for(std::string_view machine);

/// The firmware that `name` stands for: a whole name, its last parts, or a machine's name for that
/// machine's example. Of several that match, one made for `machine` is taken; if the choice is still
/// unclear, it throws an Error that lists them.
std::optional<Firmware> find_firmware(std::string_view name, std::string_view machine = {});

} // namespace minuend
