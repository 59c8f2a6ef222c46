#pragma once

#include "hdl/binding/binding.hpp"
#include "hdl/cosim/model_step.hpp"

#include <vector>

namespace minuend::hdl {

/// The transfers that the model has made and a bound core has yet to. The model runs some instructions ahead,
/// so that a pipelined core can work on several at once.
class Scoreboard {
public:
    /// The pins on which the core makes a transfer.
    enum class Route : std::uint8_t { read, write, input, output };

    struct Entry : ModelTransfer {
        std::uint64_t instruction = 0;
        Route route = Route::read;
        bool is_port = false;
        bool is_awaited = false; ///< its instruction is not complete without it
        bool is_done = false;
        bool is_interrupted = false; ///< a store that an interrupt follows
        bool saves_pc = false;
    };

    Scoreboard(const subleq::SubleqMachine& machine, const Binding& binding);

    void clear();
    void add(const ModelStep& step);
    /// Keeps the writes of an instruction that the core will not run out of its sight.
    void hide(const ModelStep& step);
    /// The core has made the transfer.
    void complete(const Entry& entry);

    /// The first awaited transfer of the oldest incomplete instruction; null if the core has caught up.
    const Entry* oldest() const;
    /// Its number, or 0.
    std::uint64_t oldest_instruction() const { return entries_.empty() ? 0 : entries_.front().instruction; }
    /// The first transfer on this route that is not done, or null.
    const Entry* next(Route route) const;
    /// The instructions from the oldest incomplete one to the model's last.
    std::uint64_t backlog() const {
        return entries_.empty() ? 0 : newest_ + 1 - entries_.front().instruction;
    }

    /// A value that an instruction reads from the input pins and that has bits outside `mask`, if there is
    /// one.
    std::optional<Word> input_beyond(const ModelStep& step, Word mask) const;
    /// The word at an address, as the core's own writes have left memory.
    Word word_at(Address address) const;
    /// The same, for a read that uses up a port's value.
    Word take_word(Address address);
    /// Whether a core may write to this address or not, as it likes: it decodes that port itself.
    bool ignores_write(Address address) const;

private:
    const Entry* next_at(Address address) const;
    void drop_complete();

    const subleq::SubleqMachine& machine_;
    bool has_input_handshake_;
    std::vector<Address> input_ports_;  ///< those that the binding gives pins
    std::vector<Address> output_ports_; ///< the same
    std::vector<Address> ignored_ports_;
    std::vector<Entry> entries_;
    std::vector<ModelTransfer> hidden_writes_;
    std::uint64_t newest_ = 0;
};

} // namespace minuend::hdl
