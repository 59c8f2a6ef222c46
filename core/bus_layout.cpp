#include "core/bus.hpp"

#include "core/diagnostics.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend {

namespace {

using Slot = Bus::Slot;
using Region = Bus::Region;

bool lies_over_ram(const Slot& slot) {
    const Device::Role role = slot.device->role();
    return role == Device::Role::scanner || role == Device::Role::snooper;
}

/// The words that a device covers, both ends included so that the top of a 64-bit space fits.
struct Extent {
    std::uint64_t first = 0;
    std::uint64_t last = 0;

    Extent(const Slot& slot, const BusShape& shape)
        : first(slot.at >> shape.address_shift), last(first + slot.device->words() - 1) {}
    bool meets(const Extent& other) const { return first <= other.last && other.first <= last; }
    bool within(const Extent& other) const { return other.first <= first && last <= other.last; }
};

std::string describe_slot(const Slot& slot, const BusShape& shape) {
    const Address last = (Extent(slot, shape).last << shape.address_shift) + low_bits(shape.address_shift);
    return fmt::format("'{}' ({:#x} to {:#x})", slot.name, slot.at, last);
}

void check_place(const Slot& slot, const BusShape& shape) {
    if ((slot.at & low_bits(shape.address_shift)) != 0) {
        fail_at(slot.declared, fmt::format("'{}' is at {:#x}, which is not a multiple of the word size, {}",
                                           slot.name, slot.at, shape.word_bytes()));
    }
    const Address top = low_bits(shape.address_bits);
    if (slot.at > top || slot.device->words() - 1 > (top - slot.at) >> shape.address_shift) {
        fail_at(slot.declared,
                fmt::format("'{}' ({} words at {:#x}) runs outside the address space, which ends at {:#x}",
                            slot.name, slot.device->words(), slot.at, top));
    }
}

/// Returns the RAM that `slot` lies over, if any; every other kind of overlap is an error.
const Slot* check_overlaps(const Slot& slot, const std::vector<Slot*>& placed, const BusShape& shape) {
    const auto is_over = [&](const Slot& upper, const Slot& lower) {
        return lies_over_ram(upper) && lower.device->role() == Device::Role::ram &&
               Extent(upper, shape).within(Extent(lower, shape));
    };
    const Slot* under = nullptr;
    for (const Slot* other : placed) {
        if (other == &slot || !Extent(slot, shape).meets(Extent(*other, shape)) || is_over(*other, slot)) {
            continue;
        }
        if (is_over(slot, *other)) {
            under = other;
        } else if (other < &slot) {
            fail_at(slot.declared,
                    fmt::format("{} overlaps {}", describe_slot(slot, shape), describe_slot(*other, shape)));
        }
    }
    return under;
}

/// Adds `top`, cutting its words out of the region that held them.
void insert_over(std::vector<Region>& regions, const Region& top, unsigned word_bytes) {
    const auto found = std::ranges::find_if(regions, [&](const Region& old) { return old.holds(top.first); });
    if (found != regions.end()) {
        Region after = *found;
        const std::uint64_t skipped = top.first + top.words - found->first;
        after.first += skipped;
        after.words -= skipped;
        after.storage += skipped * word_bytes;
        found->words = top.first - found->first;
        regions.push_back(after);
    }
    regions.push_back(top);
}

Region region_of(const Slot& slot, std::uint8_t* storage, unsigned wait_states, const BusShape& shape) {
    const Device::Role role = slot.device->role();
    const bool listens = role == Device::Role::port || role == Device::Role::snooper;
    const std::uint64_t first = Extent(slot, shape).first;
    return {.first = first,
            .words = slot.device->words(),
            .wait_states = slot.wait_states.value_or(wait_states),
            .storage = storage,
            .writable = role != Device::Role::rom,
            .device = listens ? slot.device.get() : nullptr,
            .device_first = first};
}

} // namespace

void Bus::lay_out() {
    std::vector<Slot*> placed;
    for (Slot& slot : slots_) {
        if (slot.device->words() != 0) {
            check_place(slot, shape_);
            placed.push_back(&slot);
        }
    }
    std::vector<const Slot*> ram_under(slots_.size());
    regions_.clear();
    for (Slot* slot : placed) {
        ram_under[slot - slots_.data()] = check_overlaps(*slot, placed, shape_);
        if (!lies_over_ram(*slot)) {
            regions_.push_back(region_of(*slot, slot->device->storage().data(), 0, shape_));
        }
    }

    std::vector<std::span<std::uint8_t>> covered(slots_.size());
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        Slot& slot = slots_[i];
        const std::uint64_t bytes = slot.device->words() * shape_.word_bytes();
        if (bytes == 0 || !lies_over_ram(slot)) {
            continue;
        }
        const Slot* ram = ram_under[i];
        if (ram != nullptr) {
            const std::uint64_t offset = (slot.at - ram->at) >> shape_.address_shift;
            covered[i] = ram->device->storage().subspan(offset * shape_.word_bytes(), bytes);
        } else {
            if (slot.own_words.size() != bytes) {
                slot.own_words = Memory(bytes);
            }
            covered[i] = slot.own_words.bytes();
        }
        const unsigned inherited = ram != nullptr ? ram->wait_states.value_or(0) : 0;
        const Region region = region_of(slot, covered[i].data(), inherited, shape_);
        if (ram == nullptr || region.device != nullptr || region.wait_states != inherited) {
            insert_over(regions_, region, shape_.word_bytes());
        }
    }
    std::erase_if(regions_, [](const Region& region) { return region.words == 0; });
    std::ranges::sort(regions_, {}, &Region::first);

    for (std::size_t i = 0; i < slots_.size(); ++i) {
        slots_[i].device->connect(*this, covered[i]);
    }
}

} // namespace minuend
