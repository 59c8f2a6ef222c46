#include "machines/soup/vector_routines.hpp"

#include "machines/soup/random.hpp"

#include <algorithm>
#include <cstring>

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "machines/soup/vector_routines.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace minuend::soup::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using WordTag = hn::ScalableTag<std::uint64_t>;
using RealTag = hn::ScalableTag<double>;
using Words = hn::Vec<WordTag>;
using Reals = hn::Vec<RealTag>;
constexpr std::size_t lanes = hn::MaxLanes(WordTag());

HWY_INLINE Words words(std::uint64_t value) {
    return hn::Set(WordTag(), value);
}

/// What mix() does after its first multiplication.
HWY_INLINE Words finish_mix(Words value) {
    value = (value ^ hn::ShiftRight<27>(value)) * words(split_mix::second_factor);
    return value ^ hn::ShiftRight<31>(value);
}

HWY_INLINE Words mix_lanes(Words value) {
    value = value + words(split_mix::increment);
    return finish_mix((value ^ hn::ShiftRight<30>(value)) * words(split_mix::first_factor));
}

void fill(std::uint64_t counter, std::span<std::uint8_t> bytes) {
    const hn::Rebind<std::uint8_t, WordTag> tag;
    Words counters = hn::Iota(WordTag(), 0) + words(counter);
    for (std::size_t i = 0; i < bytes.size(); i += lanes, counters = counters + words(lanes)) {
        hn::StoreU(hn::TruncateTo(tag, mix_lanes(counters)), tag, &bytes[i]);
    }
}

/// Converts values below 2^52 by using them as mantissas.
HWY_INLINE Reals to_reals(Words value) {
    const Reals bias = hn::Set(RealTag(), 0x1p52);
    return (hn::BitCast(RealTag(), value) | bias) - bias;
}

/// Long division in two digits, each small enough for doubles to be exact. Divisors are below 2^26.
HWY_INLINE Reals remainders(Words dividend, Reals divisor) {
    const Reals inverse = hn::Set(RealTag(), 1) / divisor;
    const Reals high = to_reals(hn::ShiftRight<26>(dividend));
    const Reals carried = hn::NegMulAdd(hn::Round(high * inverse), divisor, high);
    const Reals low = hn::MulAdd(carried, hn::Set(RealTag(), 0x1p26), to_reals(dividend & words(0x3FFFFFF)));
    const Reals nearest = hn::NegMulAdd(hn::Round(low * inverse), divisor, low);
    return nearest + hn::IfThenElseZero(nearest < hn::Zero(RealTag()), divisor);
}

/// The Fisher-Yates swap partner of each position from `start` to `end`.
HWY_INLINE void draw_partners(std::uint64_t seed, std::uint64_t counter, std::size_t start, std::size_t end,
                              std::int32_t* partners) {
    if constexpr (lanes == 1) {
        for (std::size_t i = start; i < end; ++i) {
            partners[i - start] = mix(key(seed, counter + i)) % (i + 1);
        }
    } else {
        const hn::Rebind<std::int32_t, RealTag> tag;
        Words position = hn::Iota(WordTag(), start);
        for (std::size_t i = start; i < end; i += lanes, position = position + words(lanes)) {
            const Words draw = mix_lanes(mix_lanes(words(mix(seed)) ^ mix_lanes(words(counter) + position)));
            const Reals partner = remainders(draw, to_reals(position + words(1)));
            hn::Store(hn::DemoteTo(tag, partner), tag, &partners[i - start]);
        }
    }
}

void shuffle(std::uint64_t seed, std::uint64_t epoch, std::span<std::uint32_t> order) {
    constexpr std::size_t block = 256;
    constexpr std::size_t cached_entries = 1 << 18;
    for (std::uint32_t i = 0; i < order.size(); ++i) {
        order[i] = i;
    }
    HWY_ALIGN std::int32_t partners[block];
    for (std::size_t end = order.size(); end > 0;) {
        const std::size_t start = end - std::min(end, block);
        draw_partners(seed, epoch * order.size(), start, end, partners);
        for (std::size_t i = 0; end > cached_entries && i < end - start; ++i) {
            __builtin_prefetch(&order[partners[i]]);
        }
        for (; end > start; --end) {
            std::swap(order[end - 1], order[partners[end - 1 - start]]);
        }
    }
}

/// Finds the rare random numbers that cause a mutation, with one multiplication each in place of two. The
/// first xor-shift of mix() only permutes an aligned block of counters, so the block's first products are one
/// product plus a fixed table.
class MutationFilter {
public:
    static constexpr std::size_t block = tape_bytes;

    MutationFilter(std::uint64_t first_counter, std::uint32_t threshold)
        : skew_((first_counter + split_mix::increment) % block),
          start_(first_counter + split_mix::increment - skew_), threshold_(threshold) {
        for (std::size_t i = 0; i < block; ++i) {
            products_[i] = i * split_mix::first_factor;
        }
    }

    /// A lane is negative if any of its draws in this block mutates.
    HWY_INLINE Words test_block(std::size_t index) const {
        const Words base = words(scrambled(index) / block * block * split_mix::first_factor);
        const Words field = words(std::uint64_t{mutation_scale - 1} << 8);
        const Words bound = words(std::uint64_t{threshold_} << 8);
#if HWY_TARGET <= HWY_AVX3
        Words least = field;
#pragma GCC unroll 16
        for (std::size_t i = 0; i < block; i += lanes) {
            least = hn::Min(least, finish_mix(base + hn::Load(WordTag(), &products_[i])) & field);
        }
        return least - bound;
#else
        Words signs = hn::Zero(WordTag());
#pragma GCC unroll 8
        for (std::size_t i = 0; i < block; i += lanes) {
            signs = signs | ((finish_mix(base + hn::Load(WordTag(), &products_[i])) & field) - bound);
        }
        return signs;
#endif
    }

    static HWY_INLINE bool any(Words results) {
        const hn::RebindToSigned<WordTag> tag;
        return !hn::AllFalse(tag, hn::BitCast(tag, results) < hn::Zero(tag));
    }

    /// Applies one block's mutations to `bytes`, whose first byte belongs to the first counter.
    void mutate(std::size_t index, std::span<std::uint8_t> bytes) const {
        HWY_ALIGN std::uint64_t results[lanes];
        hn::Store(test_block(index), WordTag(), results);
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            if (static_cast<std::int64_t>(results[lane]) >= 0) {
                continue;
            }
            for (std::size_t i = lane; i < block; i += lanes) {
                const std::size_t offset = index * block + (i ^ scrambled(index) % block);
                const std::uint64_t draw = mix(start_ + offset - split_mix::increment);
                if (mutates(draw, threshold_) && offset - skew_ < bytes.size()) {
                    bytes[offset - skew_] = static_cast<std::uint8_t>(draw);
                }
            }
        }
    }

private:
    std::uint64_t scrambled(std::size_t index) const {
        const std::uint64_t first = start_ + index * block;
        return first ^ first >> 30;
    }

    HWY_ALIGN std::uint64_t products_[block];
    std::uint64_t skew_; ///< how far into its block the first counter lies
    std::uint64_t start_;
    std::uint32_t threshold_;
};

HWY_INLINE void copy_program(const std::uint8_t* from, std::uint8_t* to) {
    const hn::CappedTag<std::uint8_t, program_bytes> tag;
    for (std::size_t i = 0; i < program_bytes; i += hn::Lanes(tag)) {
        hn::StoreU(hn::LoadU(tag, from + i), tag, to + i);
    }
}

// Filtering is compute-bound and copying is memory-bound, so one loop overlaps them.
void refill(Batch& batch, const Pairs& all_pairs, std::size_t count) {
    constexpr std::size_t prefetch_distance = 16;
    const Pairs pairs = all_pairs;
    const MutationFilter filter(pairs.counter, pairs.mutation_threshold);
    std::uint32_t candidates[Batch::size + 1];
    std::size_t found = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t ahead = std::min(i + prefetch_distance, pairs.size() - 1);
        __builtin_prefetch(pairs.program(2 * ahead));
        __builtin_prefetch(pairs.program(2 * ahead + 1));
        const PairLocation leaving = batch.location[i];
        const PairLocation arriving = pairs.location(i);
        std::uint8_t* tape = batch.tapes[i].data();
        copy_program(tape, leaving.first);
        copy_program(tape + program_bytes, leaving.second);
        copy_program(arriving.first, tape);
        copy_program(arriving.second, tape + program_bytes);
        batch.location[i] = arriving;
        if (pairs.mutation_threshold != 0) {
            candidates[found] = i;
            found += MutationFilter::any(filter.test_block(i)) ? 1 : 0;
        }
    }
    // The last pair's draws run over into one more block.
    candidates[found++] = count;
    for (std::size_t i = 0; i < found; ++i) {
        filter.mutate(candidates[i], {reinterpret_cast<std::uint8_t*>(&batch.tapes), count * tape_bytes});
    }
}

// Highway 1.0 has no minimum reduction for bytes, so this relies on auto-vectorisation.
unsigned first_failed_guard(const PathSummary& summary, const Tape& tape) {
    std::uint8_t first = PathSummary::no_rank;
    for (std::size_t i = 0; i < tape_bytes; ++i) {
        const std::uint8_t kept = (tape[i] & summary.guard_masks[i]) == summary.guard_values[i] ? 0xFF : 0;
        const std::uint8_t rank = summary.ranks[i] | kept;
        first = rank < first ? rank : first;
    }
    return first;
}

template <typename Vector>
HWY_INLINE Vector multiply_bytes(Vector left, Vector right) {
    const hn::DFromV<Vector> tag;
#if HWY_TARGET == HWY_SCALAR
    return hn::Set(tag, hn::GetLane(left) * hn::GetLane(right));
#else
    const hn::Repartition<std::uint16_t, decltype(tag)> wide;
    const auto low = hn::Set(wide, 0x00FF);
    const auto even = hn::BitCast(wide, left) * hn::BitCast(wide, right);
    const auto odd = hn::ShiftRight<8>(hn::BitCast(wide, left)) * hn::AndNot(low, hn::BitCast(wide, right));
    return hn::BitCast(tag, hn::OrAnd(odd, even, low));
#endif
}

HWY_INLINE void apply_sum(const PathSummary::Sum& sum, const std::uint8_t* ring, std::uint8_t* destination) {
    const hn::CappedTag<std::uint8_t, program_bytes> tag;
    for (std::size_t i = 0; i < program_bytes; i += hn::Lanes(tag)) {
        auto total = hn::Load(tag, &sum.constants[i]);
        for (const PathSummary::Term& term : sum.shifts) {
            total = total +
                    multiply_bytes(hn::LoadU(tag, &term.factors[i]), hn::LoadU(tag, &ring[term.from + i]));
        }
        for (const PathSummary::Term& term : sum.broadcasts) {
            total = total + multiply_bytes(hn::LoadU(tag, &term.factors[i]), hn::Set(tag, ring[term.from]));
        }
        hn::StoreU(total, tag, destination + i);
    }
}

void apply(const PathSummary& summary, const Tape& tape, const PairLocation& location) {
    HWY_ALIGN std::uint8_t ring[tape_bytes + program_bytes];
    copy_program(tape.data(), ring);
    copy_program(tape.data() + program_bytes, ring + program_bytes);
    copy_program(tape.data(), ring + tape_bytes);
    apply_sum(summary.programs[0], ring, location.first);
    apply_sum(summary.programs[1], ring, location.second);
}

} // namespace

VectorRoutines routines(const char* name) {
    return {name, fill, shuffle, refill, first_failed_guard, apply};
}

} // namespace minuend::soup::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace minuend::soup {

// HWY_DYNAMIC_DISPATCH would pick one target for the process, but tests and --kernel need each. Any call into
// libhwy would also make every command load it, and its timer calibration takes milliseconds.
std::vector<VectorRoutines> host_vector_routines() {
    std::vector<VectorRoutines> usable;
#if HWY_ARCH_X86
    const auto offer = [&](bool supported, const char* name, VectorRoutines (*make)(const char*)) {
        if (supported && make != nullptr) {
            usable.push_back(make(name));
        }
    };
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                      __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
    const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
    offer(avx512, "avx512", HWY_CHOOSE_AVX3(routines));
    offer(avx2, "avx2", HWY_CHOOSE_AVX2(routines));
#endif
    usable.push_back(HWY_STATIC_DISPATCH(routines)("portable"));
    return usable;
}

} // namespace minuend::soup
#endif
