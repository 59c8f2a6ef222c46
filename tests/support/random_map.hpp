#pragma once

#include "core/bus.hpp"
#include "tests/support/choices.hpp"

#include <optional>
#include <string>
#include <vector>

namespace minuend::test {

/// Builds a valid memory map that favours the awkward places: both ends of the address space, the addresses
/// where a word changes sign or runs out, and the edges of other devices. Places are word indices.
class RandomMap {
public:
    struct Part {
        std::string type;
        std::uint64_t first = 0;
        std::uint64_t words = 1;
        std::string keys; ///< as in ", width: 3"
        bool is_overlay = false;

        std::uint64_t last() const { return first + words - 1; }
        bool holds(std::uint64_t word) const { return word - first < words; }
        bool is_memory() const { return type == "ram" || type == "rom" || type == "program_space"; }
        bool is_storage() const { return is_memory() || is_overlay; }
    };

    struct Rules {
        std::uint64_t last_word = unlimited; ///< where to stop, if short of the top
        bool has_gaps = true;
        bool has_wait_states = true;
    };

    RandomMap(const BusShape& shape, const Rules& rules, Choices& choices);

    /// Empty if a few tries find no room.
    std::optional<std::uint64_t> find_room(std::uint64_t words);
    /// Nothing is added if the place is taken. A RAM or ROM is given its size, unless `keys` has one.
    bool add(Part part);
    std::optional<std::uint64_t> add_anywhere(Part part);
    /// Puts a timer, clock or framebuffer over RAM, or else on words of its own.
    std::optional<std::uint64_t> add_overlay(Part part);
    /// A few memories, ports, clocks and framebuffers, and perhaps a sound device.
    void add_extras();

    const std::vector<Part>& parts() const { return parts_; }
    std::uint64_t last_word() const { return rules_.last_word; }
    Address address_of(std::uint64_t word) const { return word << shape_.address_shift; }
    /// One of a part's words, most often at or near an end.
    std::uint64_t word_of(const Part& part);
    /// The description's `devices`.
    std::string yaml() const;

private:
    std::uint64_t propose(std::uint64_t words);
    bool is_free(const Part& part) const;

    BusShape shape_;
    Rules rules_;
    Choices& choices_;
    std::uint64_t sign_word_; ///< the first whose address is a negative word
    std::vector<Part> parts_;
};

} // namespace minuend::test
