#include "core/memory.hpp"

#include "core/archive.hpp"
#include "core/error.hpp"
#include "core/io/descriptor.hpp"
#include "core/numbers.hpp"

#include <algorithm>
#include <array>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <utility>

namespace minuend {

namespace {

/// The unit of saving. It is part of the format, so it does not follow the host's page size.
constexpr std::uint64_t block_bytes = 4096;
/// Up to this size, scanning every byte is faster than a system call.
constexpr std::uint64_t small_memory_bytes = 256 << 10;

std::uint64_t page_bytes() {
    return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

std::uint64_t whole_pages(std::uint64_t bytes) {
    return (bytes + page_bytes() - 1) / page_bytes() * page_bytes();
}

/// Finds which of this process's pages may hold data. mincore() would miss those that are swapped out.
class PageMap {
public:
    PageMap() : file_(open("/proc/self/pagemap", O_RDONLY | O_CLOEXEC)) {
        // Some sandboxes return only zeros. Detect that with this object's own page, which must be present.
        std::uint64_t own = 0;
        trusted_ = read_entries(this, {&own, 1}) && (own & present_or_swapped) != 0;
    }

    /// Calls `visit(start, end)` with the offsets of each page in use, or of every page if in doubt.
    template <typename Visit>
    void for_each_used(std::span<const std::uint8_t> bytes, const Visit& visit) const {
        const std::uint64_t page = page_bytes();
        std::vector<std::uint64_t> entries;
        for (std::uint64_t start = 0; start < bytes.size();) {
            entries.resize(std::min(entries_per_read, (bytes.size() - start + page - 1) / page));
            const bool known = trusted_ && read_entries(&bytes[start], entries);
            for (const std::uint64_t entry : entries) {
                if (!known || (entry & present_or_swapped) != 0) {
                    visit(start, std::min<std::uint64_t>(start + page, bytes.size()));
                }
                start += page;
            }
        }
    }

private:
    static constexpr std::uint64_t present_or_swapped = std::uint64_t{3} << 62;
    static constexpr std::uint64_t entries_per_read = 8192;

    bool read_entries(const void* first, std::span<std::uint64_t> entries) const {
        const std::uint64_t offset = reinterpret_cast<std::uintptr_t>(first) / page_bytes() * 8;
        return pread(file_.get(), entries.data(), entries.size_bytes(), static_cast<off_t>(offset)) ==
               static_cast<ssize_t>(entries.size_bytes());
    }

    Descriptor file_;
    bool trusted_ = false;
};

std::span<std::uint8_t> block_at(std::span<std::uint8_t> bytes, std::uint64_t index) {
    const std::uint64_t start = index * block_bytes;
    return bytes.subspan(start, std::min(block_bytes, bytes.size() - start));
}

std::vector<std::uint32_t> nonzero_blocks(std::span<std::uint8_t> bytes) {
    static constexpr std::array<std::uint8_t, block_bytes> zeros{};
    std::vector<std::uint32_t> blocks;
    const auto scan = [&](std::uint64_t start, std::uint64_t end) {
        for (std::uint64_t index = start / block_bytes; index * block_bytes < end; ++index) {
            const auto block = block_at(bytes, index);
            if (std::memcmp(block.data(), zeros.data(), block.size()) != 0) {
                blocks.push_back(static_cast<std::uint32_t>(index));
            }
        }
    };
    if (bytes.size() <= small_memory_bytes) {
        scan(0, bytes.size());
    } else {
        PageMap().for_each_used(bytes, scan);
    }
    return blocks;
}

} // namespace

Memory::Memory(std::uint64_t bytes) {
    if (bytes > max_bytes) {
        throw Error("a memory of " + format_bytes(bytes) + " is over the limit of " +
                    format_bytes(max_bytes));
    }
    // A page of zeros follows the end, so that an engine may read a little ahead without checking.
    void* mapping = mmap(nullptr, whole_pages(bytes) + page_bytes(), PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapping == MAP_FAILED) {
        throw Error("the host will not reserve " + format_bytes(bytes) + " for the guest's memory");
    }
    data_ = static_cast<std::uint8_t*>(mapping);
    size_ = bytes;
    mprotect(data_ + whole_pages(bytes), page_bytes(), PROT_READ);
}

Memory::Memory(Memory&& other) noexcept
    : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}

Memory& Memory::operator=(Memory&& other) noexcept {
    Memory taken(std::move(other));
    std::swap(data_, taken.data_);
    std::swap(size_, taken.size_);
    return *this;
}

Memory::~Memory() {
    if (data_ != nullptr) {
        munmap(data_, whole_pages(size_) + page_bytes());
    }
}

void Memory::clear() {
    if (size_ <= small_memory_bytes || madvise(data_, whole_pages(size_), MADV_DONTNEED) != 0) {
        std::fill_n(data_, size_, 0);
    }
}

void Memory::serialize(Archive& archive) {
    const std::vector<std::uint32_t> used = nonzero_blocks(bytes());
    std::vector<std::uint32_t> blocks = used;
    archive(blocks);
    archive.require(std::ranges::is_sorted(blocks), "a memory's blocks are out of order");
    if (archive.is_loading()) {
        // Unlike clear(), this keeps the pages that are about to be filled again.
        for (const std::uint32_t index : used) {
            if (!std::ranges::binary_search(blocks, index)) {
                std::ranges::fill(block_at(bytes(), index), 0);
            }
        }
    }
    for (const std::uint32_t index : blocks) {
        archive.require(index * block_bytes < size_, "it has data beyond the end of a memory");
        archive.raw(block_at(bytes(), index));
    }
}

} // namespace minuend
