#pragma once

#include "core/document.hpp"
#include "core/types.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace minuend {

/// One key of a YAML map. The same list checks a file, fills in its defaults and yields the JSON Schema.
struct Key {
    enum class Type {
        boolean,
        count,   ///< unsigned, from `min` to `max`
        integer, ///< signed
        real,
        address, ///< unsigned, or negative to count back from the top of the address space
        size,    ///< a count of address units, or of bytes with B, KiB, MiB or GiB; or one of `choices`
        text,
        choice, ///< one of `choices`
        map,    ///< with `keys`
        any,    ///< not checked; read it through Settings::node()
    };

    std::string name;
    Type type = Type::text;
    std::string help;
    std::string fallback; ///< the default, as YAML; empty if there is none
    bool required = false;
    bool list = false; ///< a list of values of `type`
    std::uint64_t min = 0;
    std::uint64_t max = unlimited;
    std::vector<std::string> choices;
    std::vector<Key> keys;
};

/// The `version` key of a format that is at version 1.
Key format_version_key();
/// To be called before the keys are checked, since a later version may have others.
void check_format_version(const Node& document, std::string_view format);

struct Size {
    std::uint64_t amount = 0;
    bool in_bytes = false; ///< otherwise in address units
};

/// A YAML map that has been checked against its keys, with the defaults filled in.
class Settings {
public:
    Settings() = default;
    /// Throws SourceError for an unknown or missing key, a wrong type or a value out of range.
    Settings(const Node& map, const std::vector<Key>& keys);

    /// False for an optional key that has no default and was left out. Reading such a key is a bug.
    bool has(std::string_view name) const;
    bool boolean(std::string_view name) const;
    std::uint64_t count(std::string_view name) const;
    std::int64_t integer(std::string_view name) const;
    double real(std::string_view name) const;
    /// Fails if the value lies outside an address space of `bits` bits.
    Address address(std::string_view name, unsigned bits) const;
    Size size(std::string_view name) const;
    /// Any scalar, as written.
    const std::string& text(std::string_view name) const;
    Settings map(std::string_view name) const;

    std::vector<std::uint64_t> counts(std::string_view name) const;
    std::vector<std::int64_t> integers(std::string_view name) const;
    std::vector<std::string> texts(std::string_view name) const;
    std::vector<Settings> maps(std::string_view name) const;

    const Node& node() const { return map_; }
    const Node& node(std::string_view name) const;
    /// Throws a SourceError that points at the key's value, or at the map if the key was not written.
    [[noreturn]] void fail(std::string_view name, std::string_view message) const;

private:
    Node map_;
};

} // namespace minuend
