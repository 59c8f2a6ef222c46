add_subdirectory(subleq)
add_subdirectory(subleq/jit)
add_subdirectory(esi)
add_subdirectory(sic1)
add_subdirectory(tape)
add_subdirectory(xusto)
add_subdirectory(evochora)

minuend_library(machines USES minuend::jit minuend::esi minuend::sic1 minuend::xusto minuend::evochora)
