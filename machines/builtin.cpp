#include "machines/builtin.hpp"

#include "devices/registration.hpp"
#include "machines/esi/recognition.hpp"
#include "machines/esi/registration.hpp"
#include "machines/evochora/registration.hpp"
#include "machines/sic1/registration.hpp"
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
    return registry;
}

void set_jit_switches(Registry& registry, const std::string& list, const std::string& origin) {
    add_fast_engines(registry, list, origin);
}

} // namespace minuend
