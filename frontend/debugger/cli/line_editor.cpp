#include "frontend/debugger/cli/line_editor.hpp"

#include "core/text/printable.hpp"
#include "frontend/debugger/cli/terminal_ui.hpp"

#include <cerrno>
#include <clocale>
#include <cstdlib>
#include <cwchar>
#include <histedit.h>
#include <sys/stat.h>

namespace minuend::debug {

namespace {

constexpr int remembered_lines = 1000;

/// Creates the file's folders. Empty if the environment names no home.
std::string history_file() {
    const char* state = std::getenv("XDG_STATE_HOME");
    const char* home = std::getenv("HOME");
    const bool has_state = state != nullptr && *state != '\0';
    if (!has_state && (home == nullptr || *home == '\0')) {
        return {};
    }
    std::string path = (has_state ? state : std::string(home) + "/.local/state") + "/minuend/debug-history";
    for (std::size_t slash = path.find('/', 1); slash != std::string::npos;
         slash = path.find('/', slash + 1)) {
        mkdir(path.substr(0, slash).c_str(), 0700);
    }
    return path;
}

const char* prompt_text(EditLine* /*editor*/) {
    return "(minuend) ";
}

/// Replaces libedit's reader, which misses a Ctrl-C that arrives just before it blocks.
int read_character(EditLine* /*editor*/, wchar_t* character) {
    constexpr auto invalid = static_cast<std::size_t>(-1);
    constexpr auto incomplete = static_cast<std::size_t>(-2);
    std::mbstate_t state{};
    while (const std::optional<char> byte = read_terminal_byte()) {
        const std::size_t length = std::mbrtowc(character, &*byte, 1, &state);
        if (length == invalid) {
            state = {};
        } else if (length != incomplete) {
            return 1;
        }
    }
    errno = EINTR;
    return Interrupts::any_requested() ? -1 : 0;
}

} // namespace

LineEditor::LineEditor(const Shell& shell)
    : shell_(shell), history_path_(history_file()), history_(history_init()) {
    std::setlocale(LC_CTYPE, ""); // Otherwise libedit drops every character beyond ASCII.
    HistEvent event{};
    ::history(history_, &event, H_SETSIZE, remembered_lines);
    ::history(history_, &event, H_SETUNIQUE, 1);
    ::history(history_, &event, H_LOAD, history_path_.c_str());

    editor_ = el_init("minuend", stdin, stderr, stderr);
    el_set(editor_, EL_EDITOR, "emacs");
    el_set(editor_, EL_PROMPT, prompt_text);
    el_set(editor_, EL_GETCFN, read_character);
    el_set(editor_, EL_HIST, ::history, history_);
    el_set(editor_, EL_CLIENTDATA, this);
    el_set(editor_, EL_ADDFN, "complete", "Complete a command or a name", complete);
    el_set(editor_, EL_BIND, "^I", "complete", nullptr);
    el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    el_source(editor_, nullptr);
}

LineEditor::~LineEditor() {
    HistEvent event{};
    ::history(history_, &event, H_SAVE, history_path_.c_str());
    el_end(editor_);
    history_end(history_);
}

std::optional<std::string> LineEditor::read_line() {
    int length = 0;
    el_resize(editor_);
    const char* text = el_gets(editor_, &length);
    if (text == nullptr || length <= 0) {
        return std::nullopt;
    }
    std::string line = text;
    line.erase(line.find_last_not_of("\r\n") + 1);
    if (!line.empty()) {
        HistEvent event{};
        ::history(history_, &event, H_ENTER, line.c_str());
    }
    return line;
}

unsigned char LineEditor::complete(editline* editor, int /*key*/) {
    void* self = nullptr;
    el_get(editor, EL_CLIENTDATA, &self);
    const LineInfo* line = el_line(editor);
    const Completion completion =
        static_cast<LineEditor*>(self)->shell_.complete({line->buffer, line->cursor});
    if (!completion.addition.empty()) {
        el_insertstr(editor, completion.addition.c_str());
        return CC_REFRESH;
    }
    if (completion.choices.empty()) {
        return CC_REFRESH_BEEP;
    }
    std::fprintf(stderr, "\n%s", printable_text(completion.choices).c_str());
    return CC_REDISPLAY;
}

} // namespace minuend::debug
