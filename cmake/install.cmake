# Two components: `program`, and `library` for find_package(minuend).

set(data_folder ${CMAKE_INSTALL_DATADIR}/minuend)
set(manual_folder ${PROJECT_BINARY_DIR}/manual)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)

install(TARGETS minuend)
install(DIRECTORY configs schema firmware DESTINATION ${data_folder})
install(FILES hdl/subleq_core.v DESTINATION ${data_folder}/hdl)
install(DIRECTORY hdl/common hdl/esi hdl/examples hdl/formal hdl/fpga hdl/parameters hdl/sic1
        DESTINATION ${data_folder}/hdl USE_SOURCE_PERMISSIONS REGEX "/esi/sh?im$|/bounded_check\\..pp$" EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
# These are compiled into the program, so their notices go with it.
foreach(package libasmjit-dev libcli11-dev libhwy-dev libimgui-dev libstb-dev libutfcpp-dev nlohmann-json3-dev verilator)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices RENAME ${package} OPTIONAL)
endforeach()
install(FILES ${manual_folder}/minuend.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${manual_folder}/minuend.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME minuend)
install(FILES ${manual_folder}/minuend.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
# Debian's zsh looks in a folder of its own under /usr, and in the usual one under /usr/local.
foreach(folder site-functions vendor-completions)
  install(FILES ${manual_folder}/minuend.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder} RENAME _minuend)
endforeach()

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/minuend)
install(TARGETS minuend_resources minuend_core minuend_devices minuend_machines EXPORT minuend-targets)
install(EXPORT minuend-targets NAMESPACE minuend:: DESTINATION ${package_folder})

# A header that is installed is a promise: programs written against it must keep building.
set(core_headers archive bus description device diagnostics document error files host inspector irq keys machine memory numbers
                 picture program registry scheduler scripted_host settings source symbols types)
set(devices_headers registration sound)
set(machines_headers builder builtin loader program_loader snapshot)
foreach(folder core devices machines)
  list(TRANSFORM ${folder}_headers REPLACE ".+" "${folder}/\\0.hpp" OUTPUT_VARIABLE headers)
  install(FILES ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/minuend/${folder})
endforeach()
install(DIRECTORY examples DESTINATION ${data_folder})

include(CMakePackageConfigHelpers)
configure_file(cmake/minuend-config.cmake.in minuend-config.cmake @ONLY)
write_basic_package_version_file(minuend-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/minuend-config.cmake ${PROJECT_BINARY_DIR}/minuend-config-version.cmake
        DESTINATION ${package_folder})

include(cmake/package.cmake)
