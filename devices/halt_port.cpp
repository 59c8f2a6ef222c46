#include "devices/halt_port.hpp"

namespace minuend {

DeviceType halt_type() {
    return {"halt",
            "One word that reads as 0; an instruction with it as a data operand completes, and the CPU halts",
            {{.name = "stops",
              .type = Key::Type::boolean,
              .help = "If false, the word is there but the CPU carries on",
              .fallback = "true"}},
            [](const Settings& settings, Board& /*board*/) {
                return std::make_unique<HaltPort>(settings.boolean("stops"));
            }};
}

} // namespace minuend
