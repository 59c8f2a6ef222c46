# Two components: `program`, and `library` for find_package(minuend).

set(data_folder ${CMAKE_INSTALL_DATADIR}/minuend)
set(manual_folder ${PROJECT_BINARY_DIR}/manual)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)

install(TARGETS minuend)
install(DIRECTORY configs schema firmware DESTINATION ${data_folder})
file(GLOB_RECURSE verilog RELATIVE ${PROJECT_SOURCE_DIR} hdl/*.v hdl/*.vh hdl/*.sv)
foreach(name IN LISTS verilog)
  cmake_path(GET name PARENT_PATH folder)
  install(FILES ${name} DESTINATION ${data_folder}/${folder})
endforeach()
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES ${manual_folder}/minuend.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${manual_folder}/minuend.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME minuend)
install(FILES ${manual_folder}/minuend.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
# Debian's zsh looks in a folder of its own under /usr, and in the usual one under /usr/local.
foreach(folder site-functions vendor-completions)
  install(FILES ${manual_folder}/minuend.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder} RENAME _minuend)
endforeach()

# Appends to the variable `libraries` one of our libraries, and all of ours that it links.
function(minuend_gather_libraries target)
  if(NOT target IN_LIST libraries)
    list(APPEND libraries ${target})
    get_target_property(links ${target} LINK_LIBRARIES)
    list(FILTER links INCLUDE REGEX "^minuend(::|_)")
    foreach(link IN LISTS links)
      string(REPLACE "::" "_" link ${link})
      minuend_gather_libraries(${link})
    endforeach()
  endif()
  set(libraries ${libraries} PARENT_SCOPE)
endfunction()

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/minuend)
set(libraries "")
minuend_gather_libraries(minuend_machines)
install(TARGETS ${libraries} EXPORT minuend-targets)
install(EXPORT minuend-targets NAMESPACE minuend:: DESTINATION ${package_folder})

# A header that is installed is a promise: programs written against it must keep building.
set(core_headers archive bus description device diagnostics document error files host keys machine memory numbers
                 picture program registry scripted_host settings source symbols types)
set(devices_headers registration)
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
