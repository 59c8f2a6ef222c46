add_subdirectory(language)

minuend_library(evochora USES minuend::evochora_language)
