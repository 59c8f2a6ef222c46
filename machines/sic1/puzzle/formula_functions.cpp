#include "machines/sic1/puzzle/formula.hpp"

#include "core/diagnostics.hpp"
#include "core/types.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <numeric>

namespace minuend::sic1 {

namespace {

/// The arguments of a call, with checked access.
struct Call {
    const std::vector<Numbers>& arguments;
    std::mt19937_64& random;

    const Numbers& list(std::size_t index) const { return arguments[index]; }

    const Numbers& nonempty_list(std::size_t index) const {
        if (list(index).empty()) {
            throw Error(fmt::format("argument {} is an empty list", index + 1));
        }
        return list(index);
    }

    std::int64_t number(std::size_t index) const {
        if (list(index).size() != 1) {
            throw Error(fmt::format("argument {} must be one number, not {}", index + 1, list(index).size()));
        }
        return list(index)[0];
    }

    /// 1 if the argument was left out.
    std::size_t count(std::size_t index) const {
        const std::int64_t value = index < arguments.size() ? number(index) : 1;
        if (value < 0 || static_cast<std::size_t>(value) > max_list_length) {
            throw Error(fmt::format("a count is from 0 to {}, not {}", max_list_length, value));
        }
        return value;
    }

    /// Not std::uniform_int_distribution, whose results differ between libraries.
    std::int64_t below(std::uint64_t bound) const { return static_cast<std::int64_t>(random() % bound); }
};

template <typename Change>
Numbers transformed(Numbers items, const Change& change) {
    std::ranges::transform(items, items.begin(), change);
    return items;
}

Numbers call_random(const Call& call) {
    const std::int64_t low = call.number(0);
    const std::int64_t high = call.number(1);
    if (low > high) {
        throw Error(fmt::format("there is no number from {} to {}", low, high));
    }
    return transformed(Numbers(call.count(2)),
                       [&](std::int64_t) { return low + call.below(high - low + 1); });
}

Numbers call_pick(const Call& call) {
    const Numbers& from = call.nonempty_list(0);
    return transformed(Numbers(call.count(1)), [&](std::int64_t) { return from[call.below(from.size())]; });
}

Numbers call_sort(const Call& call) {
    Numbers items = call.list(0);
    std::ranges::sort(items);
    return items;
}

Numbers call_sum(const Call& call) {
    return {check_magnitude(std::accumulate(call.list(0).begin(), call.list(0).end(), std::int64_t{0}))};
}

Numbers call_interleave(const Call& call) {
    Numbers items;
    for (std::size_t index = 0; index < std::max(call.list(0).size(), call.list(1).size()); ++index) {
        for (const Numbers& list : call.arguments) {
            if (index < list.size()) {
                items.push_back(list[index]);
            }
        }
    }
    return items;
}

Numbers call_count(const Call& call) {
    const Numbers sorted = call_sort(call);
    return transformed(call.list(1), [&](std::int64_t item) {
        return std::ranges::upper_bound(sorted, item) - std::ranges::lower_bound(sorted, item);
    });
}

Numbers call_decimal(const Call& call) {
    const std::string digits = std::to_string(call.number(0));
    return {digits.begin(), digits.end()};
}

Numbers call_byte(const Call& call) {
    return transformed(call.list(0), [](std::int64_t item) { return sign_extend(item, 8); });
}

struct Function {
    std::string_view name;
    std::string_view usage;
    std::size_t min_arguments;
    std::size_t max_arguments;
    Numbers (*call)(const Call&);
};

constexpr Function functions[] = {
    {"random", "LOW, HIGH[, COUNT]", 2, 3, call_random},
    {"pick", "LIST[, COUNT]", 1, 2, call_pick},
    {"sort", "LIST", 1, 1, call_sort},
    {"reverse", "LIST", 1, 1,
     [](const Call& call) -> Numbers {
         return {call.list(0).rbegin(), call.list(0).rend()};
     }},
    {"sum", "LIST", 1, 1, call_sum},
    {"length", "LIST", 1, 1, [](const Call& call) -> Numbers { return {std::ssize(call.list(0))}; }},
    {"min", "LIST", 1, 1,
     [](const Call& call) -> Numbers { return {std::ranges::min(call.nonempty_list(0))}; }},
    {"max", "LIST", 1, 1,
     [](const Call& call) -> Numbers { return {std::ranges::max(call.nonempty_list(0))}; }},
    {"repeat", "NUMBER, COUNT", 2, 2,
     [](const Call& call) -> Numbers { return Numbers(call.count(1), call.number(0)); }},
    {"interleave", "LIST, LIST", 2, 2, call_interleave},
    {"count", "LIST, ITEMS", 2, 2, call_count},
    {"decimal", "NUMBER", 1, 1, call_decimal},
    {"byte", "LIST", 1, 1, call_byte},
};

} // namespace

std::int64_t check_magnitude(std::int64_t value) {
    if (std::abs(value) > 1'000'000'000) {
        throw Error(fmt::format("the result {} is too large", value));
    }
    return value;
}

Numbers call_function(std::string_view name, const std::vector<Numbers>& arguments, std::mt19937_64& random) {
    std::vector<std::string> names;
    for (const Function& function : functions) {
        if (function.name != name) {
            names.emplace_back(function.name);
        } else if (arguments.size() < function.min_arguments || arguments.size() > function.max_arguments) {
            throw Error(fmt::format("expected {}({})", name, function.usage));
        } else {
            return function.call({arguments, random});
        }
    }
    throw Error(fmt::format("unknown function '{}'{}", name, suggestion(name, names)));
}

} // namespace minuend::sic1
