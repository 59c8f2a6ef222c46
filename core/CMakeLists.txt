find_package(fmt CONFIG REQUIRED GLOBAL)
find_package(nlohmann_json CONFIG REQUIRED GLOBAL)
find_package(yaml-cpp CONFIG REQUIRED GLOBAL)
find_package(LibArchive REQUIRED GLOBAL)
find_package(PNG REQUIRED GLOBAL)
find_package(zstd CONFIG REQUIRED GLOBAL)
find_package(ZLIB REQUIRED GLOBAL)
find_package(Threads REQUIRED GLOBAL)
# Only headers, and its CMake target has another name in each major version.
find_path(UTFCPP_INCLUDE_DIR utf8.h PATH_SUFFIXES utf8cpp REQUIRED)

minuend_library(core
  USES fmt::fmt nlohmann_json::nlohmann_json Threads::Threads
  PRIVATE minuend_resources yaml-cpp LibArchive::LibArchive PNG::PNG zstd::libzstd_shared ZLIB::ZLIB)
target_include_directories(minuend_core SYSTEM PRIVATE ${UTFCPP_INCLUDE_DIR})
