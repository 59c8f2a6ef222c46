// Verilator's runtime, compiled once for all the cores that are built at run time. It is changed so
// that a core can neither end the process nor print among the guest's output.

#include <cstdio>
#include <stdexcept>
#include <string>

#define VL_PRINTF(...) std::fprintf(stderr, __VA_ARGS__)
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL

#include <verilated.cpp>
#include <verilated_threads.cpp>

void vl_fatal(const char* file, int line, const char* /*scope*/, const char* message) {
    const bool has_place = file != nullptr && *file != '\0';
    throw std::runtime_error(has_place ? std::string(file) + ':' + std::to_string(line) + ": " + message
                                       : message);
}

void vl_stop(const char* file, int line, const char* scope) {
    vl_fatal(file, line, scope, "$stop, $fatal or a failed assertion");
}

void vl_finish(const char* file, int line, const char* scope) {
    vl_fatal(file, line, scope, "$finish");
}
