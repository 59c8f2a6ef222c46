#pragma once

#include "machines/subleq/asm/name_index.hpp"

#include <unordered_map>

namespace minuend::esi {

/// A map that is searched by string_view without making a string.
template <typename Value>
class NameMap {
public:
    Value* find(std::string_view name) {
        const auto found = map_.find(name);
        return found == map_.end() ? nullptr : &found->second;
    }
    Value& operator[](std::string_view name) { return map_[std::string(name)]; }
    bool erase(std::string_view name) { return map_.erase(std::string(name)) != 0; }
    std::vector<std::string> names() const {
        std::vector<std::string> all;
        all.reserve(map_.size());
        for (const auto& entry : map_) {
            all.push_back(entry.first);
        }
        return all;
    }

private:
    struct Hash : std::hash<std::string_view> {
        using is_transparent = void;
    };
    std::unordered_map<std::string, Value, Hash, std::equal_to<>> map_;
};

/// The symbols of one source file and the files that it includes.
class Scope {
public:
    explicit Scope(Module& module) : module_(module), indices_(module) {}

    Expression use(std::string_view name, const Site& site);
    bool is_defined(std::string_view name);
    void define_label(std::string_view name, const Expression& value, const Site& site);
    /// Uses from here on see the new value; a use before the first assignment sees the last.
    void assign(std::string_view name, const Expression& value, const Site& site);
    void bind(std::string_view name, Binding binding, const Site& site);

    void define_numbered(std::uint64_t number, const Expression& value);
    /// `1b` and `1f`.
    std::optional<Expression> previous_numbered(std::uint64_t number);
    Expression next_numbered(std::uint64_t number, const Site& site);

private:
    struct NumberedLabel {
        std::optional<Expression> previous;
        std::optional<std::uint32_t> next;
    };

    std::uint32_t index_of(std::string_view name, const Site& site);
    std::uint32_t add(Name name);
    [[noreturn]] void fail_redefined(std::string_view name, const Name& first) const;

    Module& module_;
    NameIndex indices_;
    std::unordered_map<std::uint64_t, NumberedLabel> numbered_;
};

} // namespace minuend::esi
