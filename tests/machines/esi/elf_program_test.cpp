#include "core/files.hpp"
#include "machines/esi/elf_program.hpp"
#include "tests/machines/esi/elf_writer.hpp"
#include "tests/support/xvfb.hpp"

#include <catch2/catch.hpp>
#include <random>

namespace minuend::test {

namespace {

using Catch::Contains;

/// A program that is linked against libc.so, as ESI's compiler makes one for Linux.
std::string linux_program(const std::string& main, std::vector<std::string> imports) {
    imports.emplace_back("__uClibc_main");
    return write_elf({"call __uClibc_main, =main, ZERO, ZERO, ZERO\n" + main, imports, {"libc.so"}});
}

/// Copies its input, prints 6 times 7 as a character, and returns 5.
const std::string& filter_program() {
    static const std::string file = linux_program(R"(
        function main
1:      call    getchar
        bltz    R20, 2f
        call    fputc, R20, stdout
        jmp     1b
2:      li      R3, __subleq_mul
        call    R3|I, =6, =7
        call    fputc, R20, stdout
        li      R20, 5
        endfunction
)",
                                                  {"getchar", "fputc", "stdout", "__subleq_mul"});
    return file;
}

/// Finds the screen through /dev/fb0, asks the terminal for the cursor's row, and fills 16 orange rows of
/// pixels for each row of text up to that one.
const std::string& drawing_program() {
    static const std::string file =
        linux_program(R"(
        function main
        addi    SP, -12
        li      SP|I, path
        call    open
        mov     SP|I, R20
        sw      =0x4602, SP, 4
        sw      =screen, SP, 8
        call    ioctl
        call    tcgetattr, ZERO, =settings
        call    tcsetattr, ZERO, ZERO, =settings
        call    write, ONE, =query, =4
    .rept 3
        call    read, ZERO, =row, ONE
    .endr
        addi    row, -'0'
        call    __subleq_mul, row, screen + 44
        shli    R20, 2
1:      mov     (screen + 16)|I, =0xFF8000
        addi    screen + 16, 4
        loop    R20, 1b
        call    close, SP|I
        addi    SP, 12
        endfunction
row:    .word   0
screen: .space  68
settings: .space 60
query:  .ascii  "\033[6n"
path:   .asciz  "/dev/fb0"
        .balign 4
)",
                      {"open", "ioctl", "tcgetattr", "tcsetattr", "write", "read", "close", "__subleq_mul"});
    return file;
}

/// Runs a command on a file that is named `program`.
Outcome run_on(const std::string& file, std::vector<std::string> arguments, const std::string& input = "") {
    const Scratch scratch;
    scratch.write("program", file);
    arguments.insert(arguments.begin() + 1, "program");
    return run_minuend(arguments, {.folder = scratch.folder(), .input = input});
}

/// The message with which `minuend run` refuses a file, which must be one line.
std::string refusal_to_run(const std::string& file) {
    const Outcome outcome = run_on(file, {"run"});
    CHECK(outcome.status == 2);
    CHECK(std::ranges::count(outcome.err, '\n') == 1);
    return outcome.err;
}

} // namespace

TEST_CASE("an executable runs with the built-in libraries, and sees the end of its input") {
    const Outcome outcome = run_on(filter_program(), {"run"}, "abc");
    CHECK(outcome.out == "abc*");
    CHECK_THAT(outcome.err, Contains("running on esi-napkin"));
    CHECK(outcome.status == 0);

    const Outcome on_esi = run_on(filter_program(), {"run", "-m", "esi"}, "abc");
    CHECK(on_esi.out == "abc*");
    CHECK(on_esi.status == 5);
}

TEST_CASE("an executable gets only the libraries that it imports from") {
    const auto names_in = [](const ElfRecipe& recipe) {
        const SymbolTable symbols = esi::link_for_running(source(write_elf(recipe)), esi_target()).symbols;
        return std::pair(symbols.find("__subleq_mul").has_value(), symbols.find("printf").has_value());
    };
    CHECK(names_in({"halt"}) == std::pair(false, false));
    CHECK(names_in({".word __subleq_mul, _end", {"__subleq_mul", "_end"}}) == std::pair(true, false));

    const Outcome alone = run_on(write_elf({.code = "subleq -4, =9, -4", .type = ET_EXEC}), {"run"});
    CHECK_THAT(alone.err, Contains("running on esi "));
    CHECK(alone.status == 9);
}

TEST_CASE("an executable is loaded in the same way by debug, test and cosim") {
    const Scratch scratch;
    const ProcessOptions there{.folder = scratch.folder()};
    scratch.write("greet", linux_program("main: call putchar, ='!'\ncall exit, ZERO", {"putchar", "exit"}));
    const Outcome debugged =
        run_minuend({"debug", "greet", "-e", "break putchar", "-e", "continue", "--batch"}, there);
    CHECK(debugged.status == 0);
    CHECK_THAT(debugged.err, Contains("stdio.s"));

    scratch.write("suite.yaml", "version: 1\ncases:\n  - {name: a, machine: esi-napkin, program: greet, "
                                "engines: [interp], expect: {output: '!'}}");
    CHECK(run_minuend({"test", "suite.yaml"}, there).status == 0);
    if (run_minuend({"cosim", "esi/hello"}).status == 0) { // A build may lack the RTL.
        const Outcome compared = run_minuend({"cosim", "greet"}, there);
        CHECK(compared.status == 0);
        CHECK_THAT(compared.out, Contains("!"));
    }
}

TEST_CASE("an executable is linked by asm with nothing but the files that it is given") {
    CHECK_THAT(run_on(filter_program(), {"asm", "-o", "a.img"}).err, Contains("undefined symbols"));
    const Scratch scratch;
    REQUIRE(
        run_on(filter_program(), {"asm", esi::runtime_path, esi::c_library_path, "-o", scratch.path("a.img")})
            .status == 0);
    CHECK(words_of(read_file(scratch.path("a.img"), 1 << 24), 24).front() == 0x5E700000 / 4);
}

TEST_CASE("an executable that opens /dev/fb0 draws in the window", "[threads]") {
    const Scratch scratch;
    scratch.write("draw", drawing_program());
    Xvfb screen;
    Process minuend(minuend_command({"run", "draw"}),
                    {.folder = scratch.folder(), .environment = screen.environment()});
    screen.focus_window("Minuend");
    screen.xdotool({"key", "ctrl+alt+h"});
    CHECK(screen.comes_to_show([](const Picture& picture) {
        const std::uint32_t scale = picture.width / 800;
        return pixel_at(picture, 0, 0) == 0xFF8000 &&
               pixel_at(picture, 799 * scale, 15 * scale) == 0xFF8000 &&
               pixel_at(picture, 0, 16 * scale) == 0;
    }));
    screen.xdotool({"key", "ctrl+alt+q"});
    const Outcome outcome = minuend.wait();
    CHECK(outcome.status == 0);
    CHECK(outcome.out.empty());
}

TEST_CASE("an executable draws on the screen of whichever machine is named") {
    const Scratch scratch;
    for (const std::string machine : {"esi", "esi-napkin"}) {
        REQUIRE(
            run_on(drawing_program(), {"run", "-m", machine, "--screenshot", scratch.path(machine + ".png")})
                .status == 0);
    }
    REQUIRE(run_on(write_elf({"halt"}), {"run", "--screenshot", scratch.path("blank.png")}).status == 0);
    CHECK((scratch.read("esi.png") == scratch.read("esi-napkin.png")));
    CHECK((scratch.read("esi.png") != scratch.read("blank.png")));
}

TEST_CASE("an executable that needs Linux is refused in one line") {
    CHECK_THAT(refusal_to_run(write_elf({".word wmove, puts, opendir, beep, vfork",
                                         {"wmove", "puts", "opendir", "beep", "vfork"},
                                         {"libncurses.so.6", "libc.so"}})),
               Contains("'program' needs ESI Linux: it uses libncurses.so.6, and imports 4 symbols that are "
                        "not built in, such as vfork and opendir\n"));
    CHECK_THAT(refusal_to_run(linux_program("main: .word getpid", {"getpid"})),
               Contains("needs ESI Linux: it imports getpid, which is not built in\n"));
    CHECK_THAT(refusal_to_run(write_elf({".word __subleq_syscall", {"__subleq_syscall"}})),
               Contains("needs ESI Linux: it is statically linked, and makes system calls"));
}

TEST_CASE("an executable is told from a shared library and from a kernel") {
    CHECK_THAT(refusal_to_run(write_elf({.code = "halt", .entry = 0})), Contains("is a shared library"));
    CHECK_THAT(refusal_to_run(write_elf({.code = "halt", .library_name = "libc.so"})),
               Contains("is a shared library"));
    const std::string banner = "halt\n.asciz \"Linux version 6.0\"\n";
    CHECK_THAT(
        refusal_to_run(write_elf({.code = banner + ".asciz \"Kernel command line: %s\"", .type = ET_EXEC})),
        Contains("is a Linux kernel"));
    CHECK(run_on(write_elf({.code = banner + ".balign 4", .type = ET_EXEC}), {"run"}).status == 0);
}

TEST_CASE("an executable is disassembled with its imports by name") {
    const std::string file = write_elf(
        {"subleq COLS|I, Z\njmp vfork\n.word -beep, vfork\nhalt", {"COLS", "vfork", "beep"}, {"libc.so"}});
    const Outcome outcome = run_on(file, {"disasm"});
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.out, Contains("subleq  COLS|I, Z ") && Contains("subleq  Z, Z, vfork ") &&
                                Contains(".word   -beep, vfork") && !Contains("printf"));
    CHECK(
        (linked({source(outcome.out)}).image == esi::link_for_disassembly(source(file), esi_target()).image));
    CHECK(run_on(write_elf({.code = "jmp beep", .imports = {"beep"}, .entry = 0}), {"disasm"}).status == 0);
}

TEST_CASE("an executable that is damaged or foreign is refused") {
    const std::string good = write_elf({"halt", {}, {"libc.so"}});
    const auto with_byte = [&](std::size_t offset, char value) {
        return std::string(good).replace(offset, 1, 1, value);
    };
    CHECK_THAT(refusal_to_run(good.substr(0, good.size() - 1)), Contains("cut short"));
    CHECK_THAT(refusal_to_run(with_byte(offsetof(Elf32_Ehdr, e_machine), 3)), Contains("another processor"));
    CHECK_THAT(refusal_to_run(with_byte(EI_CLASS, ELFCLASS64)), Contains("not 32-bit"));
    CHECK_THAT(refusal_to_run(write_elf({.code = "halt", .entry = 0x9000})),
               Contains("its entry point lies outside its contents"));
    CHECK_THAT(run_on(good.substr(0, 30), {"disasm"}).err, Contains("cut short"));

    // A small memory keeps the images small when a damaged size happens to be accepted.
    const esi::Target small = target_of("esi", {"devices.ram.size=1MiB"});
    std::mt19937 random(5);
    int refusals = 0;
    for (int trial = 0; trial < 300; ++trial) {
        subleq_asm::LinkInput damaged = source(good);
        const std::size_t offset =
            trial % 3 == 0 ? random() % sizeof(Elf32_Ehdr) : 0x1000 + random() % (good.size() - 0x1000);
        damaged.contents[offset] ^= 1U << random() % 8;
        for (const auto link : {esi::link_for_running, esi::link_for_disassembly}) {
            try {
                link(damaged, small);
            } catch (const Error&) {
                ++refusals;
            }
        }
    }
    CHECK(refusals > 50);
}

} // namespace minuend::test
