#include "devices/device_types.hpp"

namespace minuend {

namespace {

/// One word that reads as 0 and ignores writes. Any data transfer with it raises its output.
class HaltPort : public Device {
public:
    HaltPort(const Settings& settings, Board& board)
        : irq_(settings.boolean("stops") ? IrqLine(board, settings) : IrqLine(board, CpuInput::none)) {}

    std::uint64_t words() const override { return 1; }
    Word read(std::uint64_t /*offset*/, TransferKind kind) override {
        if (kind >= TransferKind::source) {
            irq_.raise();
        }
        return 0;
    }
    void write(std::uint64_t /*offset*/, Word /*value*/) override { irq_.raise(); }

private:
    IrqLine irq_;
};

} // namespace

DeviceType halt_type() {
    return {"halt",
            "One word that reads as 0; an instruction with it as a data operand completes, and the CPU halts",
            {{.name = "stops",
              .type = Key::Type::boolean,
              .help = "If false, the word is there but the CPU carries on",
              .fallback = "true"},
             irq_key(CpuInput::halt)},
            make_device<HaltPort>};
}

} // namespace minuend
