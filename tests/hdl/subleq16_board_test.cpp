#include "tests/hdl/fpga_flow.hpp"

#include <array>
#include <fcntl.h>
#include <unistd.h>

namespace minuend::test {
namespace {

using namespace std::string_view_literals;

/// Prints "hi" from words 9 and 10, and halts.
constexpr const char* greeting = "9 -1 3  10 -1 6  11 11 -1  104 105 0";

/// Copies input to output until the input ends, more slowly than the line brings it.
constexpr const char* slow_echo = R"(
next:   subleq  -1, byte
        subleq  =-1, byte, -1
        subleq  =1, byte
        subleq  byte, -1
        subleq  =-20, delay
wait:   subleq  =1, delay, next
        subleq  zero, zero, wait
byte:   .word   0
delay:  .word   0
zero:   .word   0
)";

/// Prints a word of each SPRAM before and after it changes them.
constexpr const char* memory_probe = R"(
.macro probe address, value
        subleq  \address, -1
        subleq  =-\value, \address
        subleq  \address, -1
.endm
        probe   0x3FFE, 1
        probe   0x7FFE, 2
        probe   0xBFFE, 3
        probe   0xFFFE, 4
        subleq  0, 0, -1
)";

Outcome send_program(const Scratch& files, std::vector<std::string> arguments,
                     const std::string& input = {}) {
    arguments.insert(arguments.begin(), source_path("hdl/fpga/subleq16/send.py"));
    return run_process(
        arguments,
        {.folder = files.folder(), .input = input, .environment = {"MINUEND=" + build_path("minuend")}});
}

/// A serial port, as a terminal program would use it.
class PlainTerminal {
public:
    explicit PlainTerminal(const std::string& port)
        : port_(open(port.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK)) {}

    void type(std::string_view bytes) const {
        REQUIRE(write(port_.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
    }

    std::string read_bytes(std::size_t count) const {
        std::string bytes;
        eventually([&] {
            for (char byte = 0; bytes.size() < count && read(port_.get(), &byte, 1) == 1;) {
                bytes += byte;
            }
            return bytes.size() == count;
        });
        return bytes;
    }

private:
    Descriptor port_;
};

} // namespace

// One case, since synthesising and compiling the netlist is nearly all of its time.
TEST_CASE("the synthesised subleq16 runs its own program, and those that are sent to it", "[slow]") {
    const FpgaFlow flow(FpgaFlow::Yosys::real);
    const Scratch& files = flow.files();
    files.write("greeting.dec", greeting);
    const Outcome built = flow.build("greeting.dec", {"--system", "subleq16", "--baud", "1500000"});
    CAPTURE(built.err);
    REQUIRE_THAT(built.out, Catch::Contains(" 4 SPRAM, "));

    Process board({"sh", source_path("hdl/fpga/subleq16/simulate.sh"), files.path("out")},
                  {.environment = {"OPTIMISE=-O0"}});
    eventually([&] { return board.out().find('\n') != std::string::npos || !board.is_running(); },
               std::chrono::minutes(4));
    CAPTURE(board.err());
    constexpr std::string_view announcement = "serial port: ";
    REQUIRE(board.out().starts_with(announcement));
    const std::string port =
        board.out().substr(announcement.size(), board.out().find('\n') - announcement.size());
    const PlainTerminal terminal(port);
    CHECK(terminal.read_bytes(2) == "hi");

    const auto check_as_model = [&](const std::string& program, const std::string& input) {
        const Outcome model =
            run_minuend({"run", program, "-m", "subleq16"}, {.folder = files.folder(), .input = input});
        const Outcome sent =
            send_program(files, {program, port, "--baud", "1500000", "--timeout", "50"}, input);
        CAPTURE(program, sent.err);
        CHECK(sent.status == 0);
        CHECK(sent.out == model.out);
        return sent.out;
    };
    CHECK_THAT(check_as_model("subleq16/primes", "30\n"), Catch::Contains("19 23 29"));

    // Every value of a byte, and more of them than the input queue holds.
    std::string bytes;
    for (int i = 0; i < 1300; ++i) {
        bytes += static_cast<char>(-i);
    }
    files.write("echo.s", slow_echo);
    CHECK(check_as_model("echo.s", bytes) == bytes);

    // The second run finds the memory clear again, although a transfer was cut off inside an escape.
    files.write("probe.s", memory_probe);
    CHECK(check_as_model("probe.s", "") == "\0\1\0\2\0\3\0\4"sv);
    terminal.type("\xFF\xFE\x01\xFF");
    CHECK(check_as_model("probe.s", "") == "\0\1\0\2\0\3\0\4"sv);

    // An image of `0 0 -1`, whose CRC is 0x131F: first with one bit wrong, then as it should be.
    terminal.type("\xFF\xFE\0\0\1\0\xFF\xFF\xFF\xFF\x13\x1F\xFF\xFD"sv);
    CHECK(terminal.read_bytes(2) == "\xFF\xFD");
    CHECK(board.expect("green off, red on"));
    terminal.type("\xFF\xFE\0\0\0\0\xFF\xFF\xFF\xFF\x13\x1F\xFF\xFD"sv);
    CHECK(terminal.read_bytes(4) == "\xFF\xFE\xFF\xFC");

    board.send("\n");
    CHECK(terminal.read_bytes(2) == "hi");
}

TEST_CASE("the sender says why a program did not reach the board") {
    const Scratch files;
    files.write("p.dec", greeting);
    files.write("bad.dec", "1 oops");
    const Descriptor silent(posix_openpt(O_RDWR | O_NOCTTY));
    REQUIRE(unlockpt(silent.get()) == 0);
    std::array<char, 64> port{};
    REQUIRE(ptsname_r(silent.get(), port.data(), port.size()) == 0);

    for (const auto& [outcome, message] :
         {std::pair(send_program(files, {"p.dec", port.data(), "--timeout", "0.1"}), "no answer on /dev/"),
          std::pair(send_program(files, {"p.dec", port.data(), "--baud", "12345"}),
                    "not a standard baud rate"),
          std::pair(send_program(files, {"bad.dec", port.data()}), "bad.dec:1:"),
          std::pair(send_program(files, {"p.dec", "absent"}), "absent: No such file"),
          std::pair(send_program(files, {"p.dec", "bad.dec"}), "bad.dec is not a serial port")}) {
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Catch::Contains(message));
    }
}

} // namespace minuend::test
