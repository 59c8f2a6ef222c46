find_package(PkgConfig REQUIRED)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET GLOBAL libedit)

minuend_library(debug USES minuend::debug_window PRIVATE PkgConfig::libedit)
minuend_commands(debug debug)
minuend_run_extension(debug debugger)
minuend_run_extension(debug profile)
