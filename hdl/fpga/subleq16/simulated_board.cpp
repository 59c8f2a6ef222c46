// subleq16_board under Verilator, with its serial line on a pseudo-terminal. simulate.sh builds and runs it.

#include "Vsubleq16_board.h"

#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

namespace {

constexpr int frame_bits = 10;

bool is_readable(int descriptor) {
    pollfd request{descriptor, POLLIN, 0};
    return poll(&request, 1, 0) > 0;
}

/// Prints the port's name, and returns the board's end of it.
int open_port() {
    const int port = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    // The host's end stays open here too, so that the port outlives each program that uses it.
    const int host =
        port < 0 || grantpt(port) != 0 || unlockpt(port) != 0 ? -1 : open(ptsname(port), O_RDWR | O_NOCTTY);
    termios settings{};
    if (host < 0 || tcgetattr(host, &settings) != 0) {
        std::perror("cannot make a pseudo-terminal");
        std::exit(2);
    }
    cfmakeraw(&settings);
    tcsetattr(host, TCSANOW, &settings);
    std::printf("serial port: %s\n", ptsname(port));
    return port;
}

class Board {
public:
    Board(int port, int clocks_per_bit) : port_(port), clocks_per_bit_(clocks_per_bit) {}

    /// Runs for the time of one serial frame, which holds the host's next byte if there is one.
    void run_frame(bool button) {
        unsigned char byte = 0;
        const unsigned frame = read(port_, &byte, 1) == 1 ? 0x200U | unsigned{byte} << 1U : 0x3FFU;
        pins_.i_button_n = !button;
        for (int clock = 0; clock < frame_bits * clocks_per_bit_; ++clock) {
            pins_.i_rx = frame >> (clock / clocks_per_bit_) & 1U;
            for (const bool level : {true, false}) {
                pins_.i_clk = level;
                pins_.eval();
            }
            sample_output();
        }
        show_leds();
    }

private:
    void sample_output() {
        if (output_clock_ == 0 && pins_.o_tx) {
            return;
        }
        if (output_clock_++ % clocks_per_bit_ != clocks_per_bit_ / 2) {
            return;
        }
        if (output_clock_ / clocks_per_bit_ < frame_bits - 1) {
            output_ = output_ >> 1U | pins_.o_tx << 7U;
            return;
        }
        output_clock_ = 0;
        // As with a real port, output is lost while nobody reads it and its buffer is full.
        [[maybe_unused]] const auto written = write(port_, &output_, 1);
    }

    void show_leds() {
        const bool green = !pins_.o_running_n;
        const bool red = !pins_.o_error_n;
        if (green != green_ || red != red_) {
            std::printf("green %s, red %s\n", green ? "on" : "off", red ? "on" : "off");
        }
        green_ = green;
        red_ = red;
    }

    Vsubleq16_board pins_;
    int port_;
    int clocks_per_bit_;
    int output_clock_ = 0; ///< since the start bit; 0 while the line is idle
    unsigned char output_ = 0;
    bool green_ = false;
    bool red_ = false;
};

} // namespace

int main(int argc, char** argv) {
    const int clocks_per_bit = argc == 2 ? std::atoi(argv[1]) : 0;
    if (clocks_per_bit < 4) {
        std::fprintf(stderr, "usage: %s CLOCKS_PER_BIT\n", argv[0]);
        return 2;
    }
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    Verilated::threadContextp()->threads(1);
    Board board(open_port(), clocks_per_bit);
    for (;;) {
        char key = 0;
        board.run_frame(is_readable(STDIN_FILENO) && read(STDIN_FILENO, &key, 1) == 1 && key == '\n');
    }
}
