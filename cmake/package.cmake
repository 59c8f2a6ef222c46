# `cpack` in the build folder makes minuend_VERSION_ARCH.deb and minuend-dev_VERSION_ARCH.deb.

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Minuend project" CACHE STRING "The Maintainer field of the Debian packages")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME minuend)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION otherosfs)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "Runs SUBLEQ machines, Xusto and Evochora from YAML descriptions.")
if(MINUEND_RTL)
  # Only `--core` and `soc` need them, to build Verilog that is not compiled in.
  set(CPACK_DEBIAN_PROGRAM_PACKAGE_RECOMMENDS "verilator, g++, make, zlib1g-dev")
endif()
# Only `cc` needs these, and they are large.
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS "gcc-riscv64-unknown-elf, picolibc-riscv64-unknown-elf")
if(MINUEND_RTL)
  # GHDL reads a VHDL core, and Yosys makes the formal checks.
  string(APPEND CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS ", ghdl, yosys")
endif()
if(MINUEND_MPI)
  # MPI is loaded only under mpirun.
  string(APPEND CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS ", openmpi-bin")
endif()

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME minuend-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "Static libraries and headers, for find_package(minuend).")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS
    "libarchive-dev, libfmt-dev, libpng-dev, libyaml-cpp-dev, libzstd-dev, nlohmann-json3-dev, zlib1g-dev")
if(MINUEND_DWARF)
  string(APPEND CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS ", libdw-dev")
endif()
if(MINUEND_OPL3)
  string(APPEND CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS ", libadplug-dev")
endif()
if(MINUEND_JIT)
  string(APPEND CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS ", libasmjit-dev")
endif()

include(CPack)
