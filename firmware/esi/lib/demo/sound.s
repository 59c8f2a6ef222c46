# Beeps, on the first voice of the sound card's OPL3. For a machine with no card, these macros make no code.

.ifdef __sound_at

.macro .write_opl3 address, value
        subleq  =(\address) << 8 | (\value), __sound_at
.endm

# The voice becomes a sine wave that starts at once and dies away. Its modulator never starts.
.macro start_sound
        .write_opl3 0x23, 0x01          # the carrier's frequency multiple
        .write_opl3 0x63, 0xF6          # its attack and decay rates
        .write_opl3 0x83, 0xF6          # its sustain level and release rate
.endm

# For 48 to 1,550 Hz. In block 5, the chip's 10-bit frequency number is in units of 49,716 / 2^15 Hz.
.macro beep hertz
        .write_opl3 0xB0, 0             # key off
        .write_opl3 0xA0, ((\hertz) * 32768 / 49716) & 0xFF
        .write_opl3 0xB0, 0x20 | 5 << 2 | ((\hertz) * 32768 / 49716) >> 8
.endm

.else

.macro start_sound
.endm
.macro beep hertz
.endm

.endif
