#include "machines/builtin.hpp"

#include "devices/registration.hpp"
#include "machines/esi/recognition.hpp"
#include "machines/esi/registration.hpp"
#include "machines/evochora/registration.hpp"
#include "machines/sic1/registration.hpp"
#include "machines/subleq/asm/assembler.hpp"
#include "machines/subleq/jit/registration.hpp"
#include "machines/subleq/registration.hpp"
#include "machines/xusto/registration.hpp"

namespace minuend {

Registry builtin_registry() {
    Registry registry;
    add_standard_devices(registry);
    add_subleq(registry);
    add_fast_engines(registry);
    add_esi(registry);
    add_esi_recognition(registry);
    add_sic1(registry);
    add_xusto(registry);
    add_evochora(registry);
    registry.file_types.push_back({.extension = ".dec", .machine = "subleq16"});
    registry.file_types.push_back({.extension = ".hex", .machine = "subleq", .is_ambiguous = true});
    registry.file_types.push_back({.extension = ".sic", .machine = "sic1", .is_source = true});
    registry.file_types.push_back({.extension = ".sic1", .machine = "sic1", .is_source = true});
    registry.file_types.push_back({.extension = ".xs2", .machine = "xusto", .is_source = true});
    registry.file_types.push_back({.extension = ".evo", .machine = "evochora", .is_source = true});
    for (Language& language : registry.languages) {
        if (language.name == "esi" || language.name == "subleq") {
            language.warn = subleq_asm::lint_source;
        }
    }
    return registry;
}

void set_jit_switches(Registry& registry, const std::string& list, const std::string& origin) {
    add_fast_engines(registry, list, origin);
}

} // namespace minuend
