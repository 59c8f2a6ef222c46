#pragma once

#include "core/io/descriptor.hpp"

#include <filesystem>

namespace minuend {

/// A new file that will replace a target. It is unnamed (O_TMPFILE) until then, so a kill leaves nothing
/// behind. If it needs a name, the name is derived from the target's and locked while in use; the next writer
/// of the target removes an unlocked one. Failures are reported through errno.
class TemporaryFile {
public:
    enum class Naming {
        late,
        at_once, ///< as on a file system that has no O_TMPFILE
    };

    explicit TemporaryFile(std::filesystem::path target, Naming naming = Naming::late);
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;
    ~TemporaryFile();

    /// Negative if the file could not be made.
    int descriptor() const { return file_.get(); }
    bool replace_target();

private:
    std::string name_for(unsigned attempt) const;
    void create_named();
    bool link_as(const std::string& name) const;

    std::filesystem::path target_;
    Descriptor file_;
    std::string name_;
};

} // namespace minuend
