#pragma once

#include "core/io/work_folder.hpp"
#include "hdl/core_request.hpp"

namespace minuend::hdl {

inline constexpr const char* identifier_characters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789$";
bool is_identifier(std::string_view text);
/// VHDL ignores case, so its translation and a binding's names for it are put in lower case.
std::string in_lower_case(std::string text);
bool is_vhdl_path(std::string_view path);

/// A core's sources as Verilog files in a work folder. Verilator and Yosys expand `$` in paths or end them at
/// blanks, so they are given clean copies of the files and links to their folders, under plain names.
class CoreSources {
public:
    /// VHDL is translated by GHDL, with these generics. Throws Error.
    CoreSources(const CoreRequest& request, const std::vector<Term>& generics, const WorkFolder& work);

    bool is_vhdl() const { return is_vhdl_; }
    /// In the order to read them. These and the folders are relative to the work folder.
    const std::vector<std::string>& files() const { return files_; }
    /// Where to look for included files and further modules.
    const std::vector<std::string>& folders() const { return folders_; }
    /// A tool's output, with the user's own paths.
    std::string with_real_names(std::string text) const;

private:
    void copy_verilog(const CoreRequest& request, const WorkFolder& work);
    void link_folder(const std::string& folder, const WorkFolder& work);
    void translate_vhdl(const CoreRequest& request, const std::vector<Term>& generics,
                        const WorkFolder& work);

    bool is_vhdl_;
    std::vector<std::string> files_;
    std::vector<std::string> folders_;
    std::vector<std::pair<std::string, std::string>> real_names_;
};

} // namespace minuend::hdl
