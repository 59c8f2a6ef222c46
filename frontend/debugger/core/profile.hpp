#pragma once

#include "frontend/debugger/core/inspector.hpp"

#include <map>

namespace minuend::debug {

/// How many instructions have run at each address.
class Tally {
public:
    /// Stands for code that belongs to no program at hand.
    static constexpr Address elsewhere = unlimited;

    explicit Tally(const BusShape& shape) : shift_(shape.address_shift) {}

    void add(Address address, std::uint64_t count) {
        total_ += count;
        const std::uint64_t index = address >> shift_;
        (index < near_.size() ? near_[index] : find_room(address)) += count;
    }
    void take_back(Address address, std::uint64_t count) { add(address, -count); }
    std::uint64_t total() const { return total_; }
    /// Leaves out the addresses at which nothing has run.
    std::map<Address, std::uint64_t> counts() const;

private:
    std::uint64_t& find_room(Address address);

    unsigned shift_;
    std::uint64_t total_ = 0;
    std::vector<std::uint64_t> near_; ///< by word, for the low addresses where code usually lies
    std::map<Address, std::uint64_t> far_;
};

/// The busiest symbols first; code with no symbol is listed by address. What does not fit is summed up.
std::string profile_table(const Inspector& inspector, const Tally& tally, std::size_t max_rows);

} // namespace minuend::debug
