#pragma once

#include "core/io/descriptor.hpp"

#include <filesystem>

namespace minuend {

/// A new file that is to take another's place. It has no name until then, so a kill leaves nothing behind.
/// Where it needs a name, that follows from the target's and is locked while in use, and the next writer of
/// the target removes one that is not. Failures are told through errno.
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
