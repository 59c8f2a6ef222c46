#pragma once

#include "core/machine.hpp"
#include "core/words.hpp"
#include "machines/subleq/cpu/spec.hpp"

namespace minuend::subleq {

/// Runs the devices' events and decides when the CPU is interrupted, for every engine. The interrupt vector
/// is two words of RAM: the handler's address, which enables interrupts unless it is 0, and the saved PC.
class InterruptController {
public:
    /// Throws SourceError if the description has two vectors, or an interrupt line and no vector.
    InterruptController(const Spec& spec, Board& board);

    /// Finds the vector's storage. Call it whenever the bus has been laid out.
    void connect();

    bool has_vector() const { return vector_.has_value(); }
    /// `unlimited` if there is no vector.
    Address vector_address() const { return vector_.value_or(unlimited); }
    Address saved_pc_address() const { return vector_address() + stride_; }
    const std::uint8_t* vector_storage() const { return vector_storage_; }
    bool enabled() const {
        return vector_storage_ != nullptr && load_word(vector_storage_, word_bytes_) != 0;
    }
    /// Whether only subtractions with a positive result are counted.
    bool counts_positives() const { return counts_positives_; }

    /// Ends a subtraction whose result went to `stored_at`. Returns true if the CPU must enter the handler.
    bool after_subtraction(Address stored_at, bool taken);
    /// Ends an input, output or exit instruction, which is never interrupted.
    void after_io() { board_.scheduler.run_cycle_events(board_.counters.cycles); }

    /// How many more subtractions can be counted before one that runs an event or takes an interrupt.
    std::uint64_t counts_before_event() const {
        return board_.cpu_inputs.interrupt ? 0 : board_.scheduler.counts_before_event();
    }
    /// For a fast engine: counts at most counts_before_event() subtractions at once.
    void add_counts(std::uint64_t counts) { board_.scheduler.add_counts(counts); }

private:
    Board& board_;
    Address stride_;
    unsigned word_bytes_;
    bool counts_positives_;
    std::optional<Address> vector_;
    const std::uint8_t* vector_storage_ = nullptr;
};

} // namespace minuend::subleq
