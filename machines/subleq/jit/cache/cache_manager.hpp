#pragma once

#include "core/error.hpp"
#include "machines/subleq/jit/cache/code_cache.hpp"
#include "machines/subleq/jit/statistics.hpp"

#include <optional>

namespace minuend::subleq::jit {

/// Owns the current CodeCache. There is none before the first translation, or after a flush.
class CacheManager {
public:
    CacheManager(TargetInfo& info, Backend& backend, const HotnessTable& hotness, Statistics& statistics)
        : info_(info), backend_(backend), hotness_(hotness), statistics_(statistics) {}

    bool is_open() const { return cache_.has_value(); }
    /// The cache must be open.
    CodeCache* operator->() { return &*cache_; }
    SummaryCache& summaries() { return *summaries_; }
    /// Null if no translation has an entry at `pc`.
    const std::uint8_t* code_at(Address pc) const { return cache_ ? cache_->code_at(pc) : nullptr; }
    bool covers(Address pc) const { return cache_ && pc < info_.end && cache_->covers(pc); }
    /// False once open() has failed.
    bool is_available() const { return is_available_; }
    unsigned max_pins() const { return info_.options.pin ? backend_.max_pins(info_) : 0; }

    /// Starts an empty cache, whose translations all keep `pins` in host registers.
    void open(std::vector<Word32> pins) {
        info_.set_pins(std::move(pins));
        info_.host = backend_.traits.features;
        try {
            if (!summaries_) {
                summaries_.emplace(info_);
            }
            cache_.emplace(info_, backend_, hotness_, *summaries_);
            ++statistics_.caches;
        } catch (const Error&) { // The host is out of address space. The interpreter can still run.
            is_available_ = false;
        }
    }

    /// Adds a translation, or flushes the cache if it is full.
    void install(Translation translation, EmittedCode code, const WordSet& dependencies) {
        if (cache_->install(std::move(translation), std::move(code), dependencies)) {
            statistics_.peak_code_bytes = std::max(statistics_.peak_code_bytes, cache_->bytes_used());
        } else {
            flush();
        }
    }

    /// Summaries do not depend on the pins, so they are kept.
    void flush_code() {
        cache_.reset();
        info_.set_pins({});
    }

    void flush() {
        flush_code();
        summaries_.reset();
    }

private:
    TargetInfo& info_;
    Backend& backend_;
    const HotnessTable& hotness_;
    Statistics& statistics_;
    std::optional<SummaryCache> summaries_;
    std::optional<CodeCache> cache_;
    bool is_available_ = true;
};

} // namespace minuend::subleq::jit
