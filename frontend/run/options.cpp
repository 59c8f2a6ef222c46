#include "frontend/run/options.hpp"

#include "core/error.hpp"

namespace minuend {

void MachineOptions::add_to(std::vector<Option>& options) {
    options.insert(
        options.end(),
        {{"PROGRAM", "",
          "An image, a source file, the name of a built-in program, or - for an image on stdin", &program},
         {"-m,--machine", "NAME|FILE", "The machine's description; by default the program chooses", &machine},
         {"--set", "KEY=VALUE", "Change one value of the description", &overrides},
         {"--engine", "NAME", "cycle, interp, jit or rtl; by default the fastest that fits", &engine},
         {"--seed", "N", "Seed for the guest's random numbers (default 0)", &seed},
         {"--symbols", "FILE", "Take names for addresses from this symbol file", &symbols},
         {"--restore", "FILE", "Carry on from a snapshot", &restore}});
}

void HostOptions::add_to(std::vector<Option>& options) {
    options.insert(options.end(),
                   {{"--input", "FILE", "Take the guest's input from this file instead of stdin", &input},
                    {"--input-mode",
                     "MODE",
                     "What the guest reads: text, text edited a line at a time, or scancodes; auto is text "
                     "until it draws, or as a Linux image says",
                     &input_mode,
                     {"auto", "text", "lines", "keys"}},
                    {"--type", "TEXT",
                     R"(Type this as scancodes, with \n, {left}, {+shift}, {-shift} and {wait N})", &typing},
                    {"--clock",
                     "CLOCK",
                     "Real time (the default), or time that follows the cycles",
                     &clock,
                     {"host", "virtual"}},
                    {"--record", "FILE", "Record the run, so that it can be replayed exactly", &record},
                    {"--replay", "FILE", "Replay a recording", &replay},
                    {"--mute", "", "Play no sound", &mute}});
}

void RunOptions::add_to(std::vector<Option>& options) {
    options.insert(
        options.end(),
        {{"--max-instructions", "N", "Stop this many instructions after power-on", &limits.instructions},
         {"--max-cycles", "N", "Stop this many cycles after power-on", &limits.cycles},
         {"--speed", "N", "Run at N times the machine's clock rate, as in 2, 0.5 or 1/1000", &speed},
         {"--headless", "", "Never open a window", &headless},
         {"--full-screen", "", "Open the window full screen", &full_screen},
         {"--scale",
          "MODE",
          "Scale the picture by a whole number (the default), or to fit the window",
          &scale,
          {"whole", "fit"}},
         {"--hold", "", "Keep the window open once the machine has stopped", &hold},
         {"--no-hotkeys", "", "Leave every key to the guest; otherwise Ctrl+Alt+H lists the window's keys",
          &no_hotkeys},
         {"-q,--quiet", "", "Print no notes or progress, only errors", &quiet}});
}

void OutputOptions::add_to(std::vector<Option>& options) {
    options.insert(options.end(),
                   {{"--report", "FILE", "Write how the run ended, as JSON", &report},
                    {"--dump", "FILE", "Write the memory at the end", &dump},
                    {"--range", "START:END", "Dump only these bytes, END excluded", &range},
                    {"--screenshot", "FILE", "Write the screen at the end, as a PNG", &screenshot},
                    {"--audio", "FILE", "Write the sound, as a WAV file", &audio},
                    {"--trace", "FILE", "Write a line for each step", &trace},
                    {"--trace-level",
                     "LEVEL",
                     "Trace instructions (the default), or bus transfers too",
                     &trace_level,
                     {"instructions", "transfers"}},
                    {"--save", "FILE", "Write a snapshot at the end, and on Ctrl+Alt+S", &save}});
}

std::vector<FileUse> files_of(const MachineOptions& machine, const HostOptions& host,
                              const OutputOptions& outputs, const std::vector<FileUse>& others) {
    if (machine.reads_stdin() && host.input == "-") {
        throw Error("stdin carries the image; give the guest its input in a file, or leave out --input");
    }
    // Unlike /dev/stdin, this name is followed to the file that stdin was redirected from.
    std::vector<FileUse> uses = {{"the program", machine.reads_stdin() ? "/proc/self/fd/0" : machine.program},
                                 {"-m", machine.machine},
                                 {"--symbols", machine.symbols},
                                 {"--restore", machine.restore},
                                 {"--input", host.input},
                                 {"--replay", host.replay},
                                 {"--report", outputs.report, true},
                                 {"--dump", outputs.dump, true},
                                 {"--screenshot", outputs.screenshot, true},
                                 {"--audio", outputs.audio, true},
                                 {"--trace", outputs.trace, true},
                                 {"--save", outputs.save, true},
                                 {"--record", host.record, true}};
    uses.insert(uses.end(), others.begin(), others.end());
    return uses;
}

} // namespace minuend
