// The ESI computer, but for its RAM. Everything runs on one clock of 40 MHz, which is also the pixel clock.
// docs/soc.md describes the parameters and the ports.

`default_nettype none

// The defaults are those of the description `esi`.
module esi_computer #(
    parameter [ 0:0] UNALIGNED_FAULTS = 1,
    parameter [ 0:0] IO_BRANCHES      = 1,
    parameter [ 0:0] IO_EXITS         = 1,
    parameter [31:0] RAM_BYTES        = 32'h6000_0000,
    parameter [31:0] SCREEN           = 32'h5e70_0000,
    parameter [31:0] TIMER_INTERVAL   = 300_002,
    parameter [ 0:0] TIMER_COUNTS_ALL = 0,
    parameter [ 0:0] CONSOLE_BLOCKS   = 0,
    parameter [31:0] CONSOLE_AT_END   = 0
) (
    input  wire         i_clk,
    input  wire         i_rst,
    input  wire         i_cpu_rst,  // holds only the CPU and its timer, as while the RAM is being loaded

    // A Wishbone B4 classic master, 128 bits wide with a granularity of 32.
    output wire         o_ram_cyc,
    output wire         o_ram_stb,
    output wire         o_ram_we,
    output wire         o_ram_video,
    output wire [ 31:4] o_ram_adr,
    output wire [  3:0] o_ram_sel,
    output wire [127:0] o_ram_dat,
    input  wire [127:0] i_ram_rdt,
    input  wire         i_ram_ack,

    input  wire         i_time_set,
    input  wire [ 63:0] i_time_seconds,
    input  wire [ 29:0] i_time_nanoseconds,

    input  wire         i_serial_rx,
    output wire         o_serial_tx,
    output wire         o_serial_rts,
    input  wire         i_serial_hangup,

    input  wire         i_ps2_clk,
    input  wire         i_ps2_dat,
    output wire         o_ps2_inhibit,

    output wire         o_video_hsync,
    output wire         o_video_vsync,
    output wire         o_video_de,
    output wire [ 23:0] o_video_rgb,

    output wire         o_halted,
    output wire         o_fault,

    // For a test bench: the CPU's bus and retire port, and the timer. A board leaves them open.
    output wire         o_wb_stb,
    output wire [  2:0] o_wb_kind,
    output wire [ 31:0] o_wb_adr,
    output wire [ 31:0] o_wb_dat,
    output wire [ 31:0] o_wb_rdt,
    output wire         o_wb_ack,
    output wire         o_wb_err,
    output wire         o_retire,
    output wire [ 31:0] o_retire_next,
    output wire [ 31:0] o_retire_value,
    output wire         o_timer_irq,
    output wire         o_timer_armed,
    output wire [ 31:0] o_timer_remaining
);

    localparam [31:0] CLOCK = 32'h100, CONSOLE = 32'hffff_fffc;
    localparam [ 2:0] KIND_SOURCE = 2;

    localparam [31:0]  TIMER_RELOAD = TIMER_INTERVAL - 1;
    localparam integer TIMER_BITS   = TIMER_INTERVAL > 1 ? $clog2(TIMER_INTERVAL) : 1;

    wire         wb_we, wb_difference;
    wire [ 31:0] wb_ahead_adr;
    wire         memory_stb, memory_ack, console_stb, console_ack;
    wire [ 31:0] memory_rdt, console_rdt;
    wire         clock_hold, clock_stb, clock_ack;
    wire [127:0] clock_dat;
    wire         video_stb, video_ack;
    wire [ 31:4] video_adr;
    wire         key_valid, key_taken;
    wire [ 31:0] key;

    wire [TIMER_BITS-1:0] timer_remaining;

    assign o_wb_ack          = memory_ack || console_ack;
    assign o_wb_rdt          = console_stb ? console_rdt : memory_rdt;
    assign o_ram_cyc         = o_ram_stb;
    assign o_timer_remaining = {{32 - TIMER_BITS{1'b0}}, timer_remaining};

    /* verilator lint_off PINMISSING */
    subleq_core #(
        .WORD_BITS       (32),
        .ADDRESS_SHIFT   (2),
        .SOURCE_SLOT     (0),
        .TARGET_SLOT     (1),
        .BRANCH_SLOT     (2),
        .INDIRECT        (1),
        .UNALIGNED_FAULTS(UNALIGNED_FAULTS),
        .SIGNED_ADDRESSES(1),
        .HAS_IO          (1),
        .IO_ADDRESS      (CONSOLE),
        .IO_BRANCHES     (IO_BRANCHES),
        .IO_EXITS        (IO_EXITS),
        .HALT_ON_ZERO    (1),
        .HALT_ON_PC      (0)
    ) core (
        .i_clk          (i_clk),
        .i_rst          (i_rst || i_cpu_rst),
        .i_start_pc     (32'd0),
        .o_wb_stb       (o_wb_stb),
        .o_wb_we        (wb_we),
        .o_wb_adr       (o_wb_adr),
        .o_wb_dat       (o_wb_dat),
        .i_wb_dat       (o_wb_rdt),
        .i_wb_ack       (o_wb_ack),
        .i_wb_err       (o_wb_err),
        .o_wb_kind      (o_wb_kind),
        .o_wb_ahead_adr (wb_ahead_adr),
        .o_wb_difference(wb_difference),
        .i_irq          (o_timer_irq),
        .i_irq_vector   (32'd0),
        .i_halt         (1'b0),
        .o_retire       (o_retire),
        .o_retire_next  (o_retire_next),
        .o_retire_value (o_retire_value),
        .o_halted       (o_halted),
        .o_fault        (o_fault)
    );
    /* verilator lint_on PINMISSING */

    esi_decoder #(.RAM_BYTES(RAM_BYTES), .CONSOLE(CONSOLE)) decoder (
        .i_wb_stb      (o_wb_stb),
        .i_wb_adr      (o_wb_adr),
        .i_wb_operand  (o_wb_kind < KIND_SOURCE),
        .i_wb_source   (o_wb_kind == KIND_SOURCE),
        .i_wb_ahead_adr(wb_ahead_adr),
        .o_wb_err      (o_wb_err),
        .o_ram_stb     (memory_stb),
        .o_console_stb (console_stb)
    );

    esi_timer #(.BITS(TIMER_BITS)) timer (
        .i_clk          (i_clk),
        .i_rst          (i_rst || i_cpu_rst),
        .i_reload       (TIMER_RELOAD[TIMER_BITS-1:0]),
        .i_counts_all   (TIMER_COUNTS_ALL),
        .i_wb_ack       (o_wb_ack),
        .i_wb_we        (wb_we),
        .i_wb_difference(wb_difference),
        .i_wb_adr       (o_wb_adr),
        .i_wb_dat       (o_wb_dat),
        .i_wb_rdt       (o_wb_rdt),
        .o_irq          (o_timer_irq),
        .o_remaining    (timer_remaining),
        .o_armed        (o_timer_armed)
    );

    esi_clock #(.ADDRESS(CLOCK)) clock (
        .i_clk        (i_clk),
        .i_rst        (i_rst),
        .i_set        (i_time_set),
        .i_seconds    (i_time_seconds),
        .i_nanoseconds(i_time_nanoseconds),
        .i_wb_stb     (memory_stb),
        .i_wb_source  (o_wb_kind == KIND_SOURCE),
        .i_wb_adr     (o_wb_adr),
        .o_hold       (clock_hold),
        .o_ram_stb    (clock_stb),
        .o_ram_dat    (clock_dat),
        .i_ram_ack    (clock_ack)
    );

    esi_console #(.BLOCKING(CONSOLE_BLOCKS), .AT_END(CONSOLE_AT_END)) console (
        .i_clk      (i_clk),
        .i_rst      (i_rst),
        .i_wb_stb   (console_stb),
        .i_wb_we    (wb_we),
        .i_wb_dat   (o_wb_dat[7:0]),
        .o_wb_rdt   (console_rdt),
        .o_wb_ack   (console_ack),
        .i_key_valid(key_valid),
        .i_key      (key),
        .o_key_taken(key_taken),
        .i_rx       (i_serial_rx),
        .o_tx       (o_serial_tx),
        .o_rts      (o_serial_rts),
        .i_hangup   (i_serial_hangup)
    );

    esi_keyboard keyboard (
        .i_clk        (i_clk),
        .i_rst        (i_rst),
        .i_ps2_clk    (i_ps2_clk),
        .i_ps2_dat    (i_ps2_dat),
        .o_ps2_inhibit(o_ps2_inhibit),
        .o_valid      (key_valid),
        .o_key        (key),
        .i_taken      (key_taken)
    );

    esi_video #(.ADDRESS(SCREEN)) video (
        .i_clk    (i_clk),
        .i_rst    (i_rst),
        .o_ram_stb(video_stb),
        .o_ram_adr(video_adr),
        .i_ram_rdt(i_ram_rdt),
        .i_ram_ack(video_ack),
        .o_hsync  (o_video_hsync),
        .o_vsync  (o_video_vsync),
        .o_de     (o_video_de),
        .o_rgb    (o_video_rgb)
    );

    esi_arbiter arbiter (
        .i_clk      (i_clk),
        .i_rst      (i_rst),
        .i_video_stb(video_stb),
        .i_video_adr(video_adr),
        .o_video_ack(video_ack),
        .i_clock_stb(clock_stb),
        .i_clock_adr(CLOCK[31:4]),
        .i_clock_dat(clock_dat),
        .o_clock_ack(clock_ack),
        .i_cpu_stb  (memory_stb && !clock_hold),
        .i_cpu_we   (wb_we),
        .i_cpu_adr  (o_wb_adr[31:2]),
        .i_cpu_dat  (o_wb_dat),
        .o_cpu_rdt  (memory_rdt),
        .o_cpu_ack  (memory_ack),
        .o_ram_stb  (o_ram_stb),
        .o_ram_we   (o_ram_we),
        .o_ram_video(o_ram_video),
        .o_ram_adr  (o_ram_adr),
        .o_ram_sel  (o_ram_sel),
        .o_ram_dat  (o_ram_dat),
        .i_ram_rdt  (i_ram_rdt),
        .i_ram_ack  (i_ram_ack)
    );

endmodule

`default_nettype wire
