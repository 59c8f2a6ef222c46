#include "core/bus.hpp"

#include "core/archive.hpp"
#include "core/words.hpp"

#include <algorithm>

namespace minuend {

std::string_view name_of(TransferKind kind) {
    constexpr std::string_view names[] = {"fetch", "pointer", "source", "target", "write"};
    return names[static_cast<std::size_t>(kind)];
}

const Bus::Slot* Bus::slot_of(const Device& device) const {
    const auto found = std::ranges::find(slots_, &device, [](const Slot& slot) { return slot.device.get(); });
    return found == slots_.end() ? nullptr : &*found;
}

unsigned Bus::perform(Transfer& transfer) {
    const Region* region = region_at(transfer.address);
    if (region == nullptr) {
        return 0;
    }
    const std::uint64_t index = transfer.address >> shape_.address_shift;
    const std::uint64_t offset = index - region->device_first;
    if (region->storage == nullptr) {
        if (transfer.is_write()) {
            region->device->write(offset, transfer.data);
        } else {
            transfer.data = region->device->read(offset, transfer.kind) & low_bits(shape_.word_bits);
        }
        return 1 + region->wait_states;
    }
    std::uint8_t* cell = region->storage + (index - region->first) * shape_.word_bytes();
    if (!transfer.is_write()) {
        if (region->device != nullptr && transfer.kind == TransferKind::source) {
            region->device->read(offset, transfer.kind);
        }
        transfer.data = load_word(cell, shape_.word_bytes());
    } else if (region->writable) {
        store_word(cell, shape_.word_bytes(), transfer.data);
        if (region->device != nullptr) {
            region->device->write(offset, transfer.data);
        }
    }
    return 1 + region->wait_states;
}

Readiness Bus::poll(Address address, TransferKind kind) {
    const Region* region = region_at(address);
    if (region == nullptr || region->storage != nullptr) {
        return Readiness::ready;
    }
    return region->device->poll((address >> shape_.address_shift) - region->device_first, kind);
}

std::optional<Word> Bus::peek(Address address) const {
    const Region* region = region_at(address);
    if (region == nullptr) {
        return std::nullopt;
    }
    const std::uint64_t index = address >> shape_.address_shift;
    if (region->storage == nullptr) {
        return region->device->peek(index - region->device_first) & low_bits(shape_.word_bits);
    }
    return load_word(region->storage + (index - region->first) * shape_.word_bytes(), shape_.word_bytes());
}

bool Bus::poke(Address address, Word value) {
    const Region* region = region_at(address);
    if (region == nullptr || region->storage == nullptr) {
        return false;
    }
    const std::uint64_t offset = (address >> shape_.address_shift) - region->first;
    std::uint8_t* const word = region->storage + offset * shape_.word_bytes();
    const bool changes = load_word(word, shape_.word_bytes()) != (value & low_bits(shape_.word_bits));
    store_word(word, shape_.word_bytes(), value);
    if (changes && store_listener_) {
        store_listener_(address & ~low_bits(shape_.address_shift));
    }
    return true;
}

bool Bus::store(Address address, Word value) {
    const Region* region = region_at(address);
    return region != nullptr && region->writable && poke(address, value);
}

void Bus::serialize(Archive& archive) {
    for (Slot& slot : slots_) {
        archive.section(slot.name, [&] { slot.device->serialize(archive); });
    }
    if (archive.is_loading()) {
        lay_out(); // A device that is sized by the program may have changed size.
    }
    for (Slot& slot : slots_) {
        if (slot.own_words.size() != 0) {
            archive.section(slot.name, [&] { slot.own_words.serialize(archive); });
        }
    }
}

} // namespace minuend
