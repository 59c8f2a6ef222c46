#include "frontend/suite/checks.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "core/numbers.hpp"
#include "core/text/unicode.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <unordered_map>

namespace minuend::suite {
namespace {

using CheckResult = std::optional<Mismatch>;

/// Caches the report and a symbol index for all of a case's expectations.
class LookupCache {
public:
    explicit LookupCache(const Machine& machine) : machine_(machine) {}

    const Json& report() {
        if (report_.is_null()) {
            report_ = Json::object();
            machine_.report(report_);
        }
        return report_;
    }

    std::optional<Address> symbol(std::string_view name) {
        if (symbols_.empty()) {
            for (const Symbol& symbol : machine_.program().symbols.all()) {
                symbols_.emplace(symbol.name, symbol.address);
            }
        }
        const auto found = symbols_.find(name);
        return found == symbols_.end() ? std::nullopt : std::optional(found->second);
    }

private:
    const Machine& machine_;
    Json report_;
    std::unordered_map<std::string_view, Address> symbols_;
};

bool is_blank(const Expectation& expectation) {
    return expectation.wanted->kind == Node::Kind::null;
}

Mismatch wrong_value(const Expectation& expectation, const std::string& wanted, const std::string& got) {
    return {.message = is_blank(expectation) ? fmt::format("no value yet; got {}", got)
                                             : fmt::format("wanted {}, got {}", wanted, got),
            .correction = Correction{Correction::Form::yaml, got}};
}

CheckResult check_stop(const Expectation& expectation, const FinalState& state) {
    const std::string got(name_of(state.stop));
    if (expectation.wanted->text == got) {
        return std::nullopt;
    }
    Mismatch mismatch = wrong_value(expectation, expectation.wanted->text, got);
    if (state.stop == Stop::fault) {
        mismatch.message += ": " + state.machine.fault();
        // --update accepts a fault only if `stop` was left empty.
        if (!is_blank(expectation)) {
            mismatch.correction.reset();
        }
    }
    return mismatch;
}

CheckResult check_count(const Expectation& expectation, const FinalState& state) {
    const Counters& counters = state.machine.counters();
    const std::string got =
        expectation.label == "exit_code"
            ? std::to_string(state.stop == Stop::halted ? state.machine.exit_code() : 0)
            : std::to_string(expectation.label == "cycles" ? counters.cycles : counters.instructions);
    if (!is_blank(expectation) && bits_of(expectation.wanted->text) == bits_of(got)) {
        return std::nullopt;
    }
    return wrong_value(expectation, expectation.wanted->text, got);
}

CheckResult check_output(const Expectation& expectation, std::string_view got) {
    constexpr std::size_t longest_inline_output = 1 << 14;
    if (!is_blank(expectation) && expectation.wanted->text == got) {
        return std::nullopt;
    }
    Mismatch mismatch{.message = is_blank(expectation)
                                     ? "no value yet"
                                     : describe_text_difference(expectation.wanted->text, got)};
    if (is_utf8(got) && got.size() <= longest_inline_output) {
        mismatch.correction = {Correction::Form::text, std::string(got)};
    } else {
        mismatch.message += fmt::format("\n  the output is {}, so expect it with 'output_file'",
                                        is_utf8(got) ? "long" : "not UTF-8");
    }
    return mismatch;
}

CheckResult check_output_part(const Expectation& expectation, std::string_view got) {
    constexpr std::size_t shown = 120;
    if (got.find(expectation.wanted->text) != std::string_view::npos) {
        return std::nullopt;
    }
    return Mismatch{.message =
                        fmt::format("wanted {}, but the output {} {}", quote_text(expectation.wanted->text),
                                    got.size() > shown ? "ends" : "is",
                                    quote_text(got.substr(got.size() - std::min(got.size(), shown))))};
}

CheckResult check_output_file(const Expectation& expectation, std::string_view got) {
    const std::string path = file_of(expectation);
    Mismatch mismatch{.message = fmt::format("there is no file '{}' yet", path),
                      .correction = Correction{Correction::Form::file, std::string(got)}};
    if (file_exists(path)) {
        const Bytes bytes = read_file(path, SourceText::max_bytes);
        if (as_text(bytes) == got) {
            return std::nullopt;
        }
        mismatch.message = describe_text_difference(as_text(bytes), got);
    }
    return mismatch;
}

Address address_of(const Expectation& expectation, const Machine& machine, LookupCache& lookups) {
    const std::string& place = expectation.path.front();
    if (const std::optional<Address> address = lookups.symbol(place)) {
        return *address;
    }
    const Node& named = expectation.wanted->key.empty() ? *expectation.parent : *expectation.wanted;
    if (place.find_first_of("-0123456789") != 0) {
        fail_at(named.key_location,
                fmt::format("the program has no symbol '{}'{}", place,
                            suggestion(place, names_of(machine.program().symbols.all()))));
    }
    try {
        return place.starts_with('-') ? bits_of(place) & low_bits(machine.bus().shape().address_bits)
                                      : bits_of(place);
    } catch (const Error& error) {
        fail_at(named.key_location, error.what());
    }
}

CheckResult check_word(const Expectation& expectation, const Machine& machine, LookupCache& lookups) {
    const BusShape& shape = machine.bus().shape();
    const Address address =
        address_of(expectation, machine, lookups) + (expectation.first << shape.address_shift);
    const std::optional<Word> word = machine.bus().peek(address);
    if (!word) {
        return Mismatch{.message = fmt::format("nothing is mapped at 0x{:X}", address)};
    }
    const std::string& wanted = expectation.wanted->text;
    const std::int64_t with_sign = sign_extend(*word, shape.word_bits);
    if (!is_blank(expectation) &&
        bits_of(wanted) == (wanted.starts_with('-') ? static_cast<Word>(with_sign) : *word)) {
        return std::nullopt;
    }
    return wrong_value(expectation, wanted,
                       wanted.starts_with("0x") ? fmt::format("0x{:X}", *word) : std::to_string(with_sign));
}

CheckResult check_dump(const Expectation& expectation, const Machine& machine) {
    const std::uint64_t size = machine.dump_size();
    const std::uint64_t end = expectation.end == unlimited ? size : expectation.end;
    if (end > size || expectation.first >= end) {
        return Mismatch{.message =
                            fmt::format("the range lies outside the {} bytes of memory", with_commas(size))};
    }
    std::uint32_t crc = 0;
    machine.dump(expectation.first, end,
                 [&](std::span<const std::uint8_t> bytes) { crc = checksum(bytes, crc); });
    if (!is_blank(expectation) && parse_unsigned(expectation.wanted->text) == crc) {
        return std::nullopt;
    }
    return wrong_value(expectation, expectation.wanted->text, fmt::format("0x{:08X}", crc));
}

bool matches_json(const Node& wanted, const Json& got) {
    if (wanted.kind == Node::Kind::list) {
        return got.is_array() && std::ranges::equal(wanted.items, got, matches_json);
    }
    if (wanted.kind == Node::Kind::map) {
        return std::ranges::all_of(wanted.items, [&](const Node& item) {
            return got.contains(item.key) && matches_json(item, got[item.key]);
        });
    }
    if (wanted.kind == Node::Kind::null || got.is_string()) {
        return wanted.kind == Node::Kind::null ? got.is_null() : got == wanted.text;
    }
    try {
        return got.is_number_integer() ? bits_of(wanted.text) == bits_of(got.dump())
               : got.is_number()       ? parse_real(wanted.text) == got.get<double>()
                                       : wanted.text == got.dump();
    } catch (const Error&) {
        return false;
    }
}

CheckResult check_report(const Expectation& expectation, const Json& report) {
    Json::json_pointer field;
    for (const std::string& key : expectation.path) {
        field /= key;
    }
    if (!report.contains(field)) {
        return Mismatch{.message = "the report's 'pc' and 'state' have no such field"};
    }
    if (matches_json(*expectation.wanted, report[field])) {
        return std::nullopt;
    }
    std::string wanted = to_yaml(*expectation.wanted);
    wanted.pop_back();
    return wrong_value(expectation, wanted,
                       report[field].dump(-1, ' ', false, Json::error_handler_t::replace));
}

CheckResult check_screen(const Expectation& expectation, const Machine& machine) {
    if (machine.display() == nullptr) {
        return Mismatch{.message = "the machine has no screen"};
    }
    Picture got;
    machine.display()->draw(got);
    const std::string path = file_of(expectation);
    Mismatch mismatch{.message = fmt::format("there is no file '{}' yet", path)};
    if (file_exists(path)) {
        const Picture wanted = read_png(path);
        if (wanted == got) {
            return std::nullopt;
        }
        std::tie(mismatch.difference, mismatch.message) = compare_pictures(wanted, got);
    }
    const Bytes png = encode_png(got);
    mismatch.correction = {Correction::Form::file, std::string(as_text(png))};
    return mismatch;
}

CheckResult check_one(const Expectation& expectation, const FinalState& state, LookupCache& lookups) {
    using enum Expectation::Kind;
    switch (expectation.kind) {
    case stop: return check_stop(expectation, state);
    case count: return check_count(expectation, state);
    case output: return check_output(expectation, state.output);
    case output_contains: return check_output_part(expectation, state.output);
    case output_file: return check_output_file(expectation, state.output);
    case word: return check_word(expectation, state.machine, lookups);
    case dump_crc32: return check_dump(expectation, state.machine);
    case report: return check_report(expectation, lookups.report());
    default: return check_screen(expectation, state.machine);
    }
}

} // namespace

std::vector<Mismatch> check_expectations(const Case& test, const FinalState& state) {
    std::vector<Mismatch> mismatches;
    const bool names_stop =
        std::ranges::count(test.expectations, Expectation::Kind::stop, &Expectation::kind) != 0;
    if (state.stop == Stop::fault && !names_stop) {
        mismatches.push_back({.message = "the guest faulted: " + state.machine.fault()});
    }
    LookupCache lookups(state.machine);
    for (const Expectation& expectation : test.expectations) {
        if (CheckResult mismatch = check_one(expectation, state, lookups)) {
            mismatch->expectation = &expectation;
            mismatches.push_back(std::move(*mismatch));
        }
    }
    return mismatches;
}

std::string file_of(const Expectation& expectation) {
    return path_beside(expectation.wanted->location.source->name(), expectation.wanted->text);
}

} // namespace minuend::suite
