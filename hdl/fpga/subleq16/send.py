#!/usr/bin/env python3
"""Sends a program to a subleq16 board, and joins its console to stdin and stdout until it halts.

PROGRAM is read by minuend, from PATH or else as $MINUEND names it. The exit status is 0 when the program
halts, 2 if it could not be loaded, and 3 when it faults. Ctrl-C leaves it running.
"""

import argparse
import binascii
import os
import select
import signal
import subprocess
import sys
import tempfile
import termios
import time
import tty

ESCAPE = 0xFF
LOAD, RUN, END_OF_INPUT = 0xFE, 0xFD, 0xFC
STARTED, REJECTED, HALTED, FAULTED, ROOM = 0xFE, 0xFD, 0xFC, 0xFB, 0xFA
QUEUE_BYTES, ROOM_BYTES = 512, 256


class Failure(Exception):
    pass


def escaped(data):
    return data.replace(bytes([ESCAPE]), bytes([ESCAPE, ESCAPE]))


def code(value):
    return bytes([ESCAPE, value])


def read_image(program):
    """The program's words, low byte first, without the zeros at the end."""
    minuend = os.environ.get("MINUEND", "minuend")
    with tempfile.NamedTemporaryFile() as dump:
        command = [minuend, "run", program, "-m", "subleq16", "--headless", "--quiet", "--input", os.devnull,
                   "--max-instructions", "0", "--dump", dump.name]
        try:
            if subprocess.run(command, check=False).returncode != 0:
                sys.exit(2)
        except FileNotFoundError:
            raise Failure(f"{minuend} is not there to read {program}; put it in PATH, or set MINUEND") from None
        with open(dump.name, "rb") as file:
            image = file.read().rstrip(b"\0")
    return image + bytes(len(image) % 2)


class Board:
    """The host's end of serial_link.v."""

    def __init__(self, path, baud):
        speed = getattr(termios, f"B{baud}", None)
        if not speed:
            raise Failure(f"{baud} is not a standard baud rate")
        self.path = path
        self.unsent = b""
        self.after_escape = False
        self.port = os.open(path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        if not os.isatty(self.port):
            raise Failure(f"{path} is not a serial port")
        control = termios.CS8 | termios.CREAD | termios.CLOCAL
        characters = termios.tcgetattr(self.port)[tty.CC]
        characters[termios.VMIN], characters[termios.VTIME] = 1, 0
        termios.tcsetattr(self.port, termios.TCSAFLUSH, [0, 0, control, 0, speed, speed, characters])

    def send(self, data):
        self.unsent += data

    def wait(self, inputs=(), timeout=None):
        """Sends what it can, and returns which of the port and `inputs` can be read."""
        readable, writable, _ = select.select([self.port, *inputs], [self.port] if self.unsent else [], [], timeout)
        if writable:
            self.unsent = self.unsent[os.write(self.port, self.unsent):]
        return readable

    def receive(self):
        """Yields what has arrived: each byte of output as bytes, and each report as an int."""
        data = os.read(self.port, 4096)
        if not data:
            raise Failure(f"{self.path} has gone away")
        for byte in data:
            is_report = self.after_escape and byte != ESCAPE
            self.after_escape = not self.after_escape and byte == ESCAPE
            if not self.after_escape:
                yield byte if is_report else bytes([byte])


def load(board, image, baud, patience):
    """Returns whatever came after the report that the program has started."""
    message = image + binascii.crc_hqx(image, 0xFFFF).to_bytes(2, "big")
    # The first byte ends an escape that an interrupted transfer may have left open.
    board.send(b"\0" + code(LOAD) + escaped(message) + code(RUN))
    deadline = time.monotonic() + 10 * len(board.unsent) / baud + patience
    while (left := deadline - time.monotonic()) > 0:
        arrivals = list(board.receive()) if board.wait(timeout=left) else []
        if REJECTED in arrivals:
            raise Failure(f"the board rejected the image: it was damaged on the way, or its {len(image) // 2} words "
                          "are more than the RAM holds")
        if STARTED in arrivals:
            return arrivals[arrivals.index(STARTED) + 1:]
    raise Failure(f"no answer on {board.path}; check the port, the bitstream and --baud")


def converse(board, arrivals):
    """Passes input and output, never more input than the board's queue holds. Returns the exit status."""
    room = QUEUE_BYTES
    inputs = [sys.stdin.fileno()]
    while True:
        sys.stdout.buffer.write(b"".join(each for each in arrivals if isinstance(each, bytes)))
        sys.stdout.buffer.flush()
        if HALTED in arrivals:
            return 0
        if FAULTED in arrivals:
            print(f"{sys.argv[0]}: the program used an address beyond the board's RAM", file=sys.stderr)
            return 3
        room += ROOM_BYTES * arrivals.count(ROOM)

        readable = board.wait(inputs if room else [])
        arrivals = list(board.receive()) if board.port in readable else []
        if sys.stdin.fileno() in readable:
            data = os.read(sys.stdin.fileno(), room)
            room -= len(data)
            board.send(escaped(data) if data else code(END_OF_INPUT))
            if not data:
                inputs = []


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", metavar="PROGRAM", help="anything that `minuend run -m subleq16` takes")
    parser.add_argument("port", metavar="PORT", help="the serial port; an iCEBreaker's is usually /dev/ttyUSB1")
    parser.add_argument("--baud", type=int, default=115200, metavar="N", help="as in the build (default 115200)")
    parser.add_argument("--timeout", type=float, default=5, metavar="SECONDS",
                        help="how long the board may take to accept the image (default 5)")
    options = parser.parse_args()
    for number in signal.SIGINT, signal.SIGPIPE:
        signal.signal(number, signal.SIG_DFL)
    try:
        image = read_image(options.program)
        board = Board(options.port, options.baud)
        return converse(board, load(board, image, options.baud, options.timeout))
    except Failure as failure:
        print(f"{sys.argv[0]}: {failure}", file=sys.stderr)
    except OSError as error:
        print(f"{sys.argv[0]}: {error.filename or options.port}: {error.strerror}", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
