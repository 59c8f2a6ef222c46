#include "tests/support/paths.hpp"

#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace minuend::test {

std::string source_path(std::string_view relative) {
    return std::filesystem::path(MINUEND_SOURCE_DIR) / relative;
}

std::string build_path(std::string_view relative) {
    return std::filesystem::path(MINUEND_BINARY_DIR) / relative;
}

std::string Scratch::write(std::string_view name, std::string_view bytes) const {
    const std::filesystem::path file = path(name);
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
}

std::string Scratch::read(std::string_view name) const {
    const std::ifstream file(path(name), std::ios::binary);
    if (!file) {
        throw std::runtime_error("cannot read " + path(name));
    }
    std::ostringstream bytes;
    bytes << file.rdbuf();
    return bytes.str();
}

} // namespace minuend::test
