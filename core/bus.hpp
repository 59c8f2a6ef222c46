#pragma once

#include "core/device.hpp"
#include "core/memory.hpp"
#include "core/source.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace minuend {

/// The widths of a bus.
struct BusShape {
    unsigned word_bits = 8;
    unsigned address_bits = 8;
    unsigned address_shift = 0; ///< log2 of the addresses per word: 2 on ESI, 0 with word addresses

    unsigned word_bytes() const { return word_bits / 8; }
};

struct Transfer {
    Address address = 0;
    Word data = 0;
    TransferKind kind = TransferKind::fetch;

    bool is_write() const { return kind == TransferKind::write; }
    bool operator==(const Transfer&) const = default;
};

std::string_view name_of(TransferKind kind);

/// Owns the devices and routes each transfer to the one addressed.
class Bus {
public:
    /// A device, and how the description attaches it.
    struct Slot {
        std::string name;
        std::string type;
        std::unique_ptr<Device> device;
        Address at = 0;
        std::optional<unsigned> wait_states; ///< if unset, those of the RAM underneath, or none
        Location declared;
        Memory own_words;        ///< of a scanner or snooper with no RAM under it
        bool interrupts = false; ///< it has an IrqLine that is wired to the CPU's interrupt input
        bool halts = false;      ///< the same, for the halt input
    };

    /// A run of words that all behave alike. Regions are sorted and never overlap.
    struct Region {
        std::uint64_t first = 0; ///< word index
        std::uint64_t words = 0;
        unsigned wait_states = 0;
        std::uint8_t* storage = nullptr; ///< of word `first`; null for a port
        bool writable = false;
        Device* device = nullptr; ///< the port, or the snooper; null for plain storage
        std::uint64_t device_first = 0;

        bool holds(std::uint64_t index) const { return index - first < words; }
    };

    explicit Bus(BusShape shape) : shape_(shape) {}

    void add(Slot slot) { slots_.push_back(std::move(slot)); }
    /// Builds the regions from the devices' present sizes. Throws SourceError for an overlap, a
    /// misaligned device, or a range outside the address space.
    void lay_out();

    const BusShape& shape() const { return shape_; }
    const std::vector<Slot>& slots() const { return slots_; }
    const std::vector<Region>& regions() const { return regions_; }
    /// Null where nothing is mapped.
    const Region* region_at(Address address) const {
        const std::uint64_t index = address >> shape_.address_shift;
        for (const Region& region : regions_) {
            if (region.holds(index)) {
                return &region;
            }
        }
        return nullptr;
    }
    const Slot* slot_of(const Device& device) const;

    /// The first device of a class, or null.
    template <typename Kind>
    Kind* find() const {
        for (const Slot& slot : slots_) {
            if (auto* found = dynamic_cast<Kind*>(slot.device.get())) {
                return found;
            }
        }
        return nullptr;
    }

    /// Performs a transfer, filling in a read's data. Returns the clocks it takes: one plus the wait
    /// states, or 0 where nothing is mapped.
    unsigned perform(Transfer& transfer);
    Readiness poll(Address address, TransferKind kind);

    /// Without side effects; empty where nothing is mapped.
    std::optional<Word> peek(Address address) const;
    /// Changes stored words, ROM included. False for a port or where nothing is mapped.
    bool poke(Address address, Word value);
    /// A device's write to RAM (DMA). It takes no clocks, and the next instruction sees it on every engine.
    /// False, with nothing written, where there is no RAM.
    bool store(Address address, Word value);
    /// `listener` is given the address of each word that poke() or store() has changed. The Machine sets it.
    void set_store_listener(std::function<void(Address)> listener) { store_listener_ = std::move(listener); }

    void serialize(Archive& archive);

private:
    BusShape shape_;
    std::vector<Slot> slots_;
    std::vector<Region> regions_;
    std::function<void(Address)> store_listener_;
};

} // namespace minuend
