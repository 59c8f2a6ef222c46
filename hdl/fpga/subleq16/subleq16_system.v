// A whole subleq16: the core, its RAM, a console on a serial line, and a loader on the same line.
// docs/fpga.md describes the control codes.

`default_nettype none

module subleq16_system #(
    parameter         PROGRAM        = "",  // what a reset runs, for $readmemh
    parameter integer PROGRAM_WORDS  = 0,
    parameter integer RAM_WORDS      = 65535,
    parameter integer CLOCKS_PER_BIT = 104
) (
    input  wire i_clk,
    input  wire i_rst,
    input  wire i_rx,
    output wire o_tx,
    output wire o_running,
    output wire o_error  // a rejected image, a fault, or lost input
);

    localparam [7:0] LOAD = 8'hFE, RUN = 8'hFD, END_OF_INPUT = 8'hFC;
    localparam [7:0] STARTED = 8'hFE, REJECTED = 8'hFD, HALTED = 8'hFC, FAULTED = 8'hFB, ROOM = 8'hFA;
    localparam [15:0] CONSOLE = 16'hFFFF;
    localparam [2:0] KIND_SOURCE = 2;
    localparam integer RAM_BITS = $clog2(RAM_WORDS);

    wire        strobe, writes, halted, faulted;
    wire [ 2:0] kind;
    wire [15:0] address, write_data;

    wire is_console  = address == CONSOLE;
    wire is_unmapped = !is_console && address >= RAM_WORDS[15:0];
    wire inputs      = strobe && is_console && kind == KIND_SOURCE;
    wire outputs     = writes && is_console;

    // ---- The serial line. A report goes before the program's output.

    wire [7:0] received, report;
    wire       received_data, received_code, has_report, send_ready;

    serial_link #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) link (
        .i_clk          (i_clk),
        .i_rst          (i_rst),
        .i_rx           (i_rx),
        .o_tx           (o_tx),
        .o_received     (received),
        .o_received_data(received_data),
        .o_received_code(received_code),
        .i_send         (has_report ? report : write_data[7:0]),
        .i_send_is_code (has_report),
        .i_send_valid   (has_report || outputs),
        .o_send_ready   (send_ready)
    );

    // ---- The loader

    wire        load = received_code && received == LOAD;
    wire        loader_writes, loaded, rejected;
    wire [15:0] loader_address, loader_data;

    loader #(.PROGRAM(PROGRAM), .PROGRAM_WORDS(PROGRAM_WORDS), .RAM_WORDS(RAM_WORDS)) loader (
        .i_clk     (i_clk),
        .i_rst     (i_rst),
        .i_load    (load),
        .i_data    (received),
        .i_valid   (received_data),
        .i_run     (received_code && received == RUN),
        .o_write   (loader_writes),
        .o_address (loader_address),
        .o_data    (loader_data),
        .o_running (loaded),
        .o_rejected(rejected)
    );

    // ---- The RAM works in the middle of the clock, and so needs no wait state.

    reg  [15:0] ram[0:(1 << RAM_BITS) - 1];
    reg  [15:0] ram_data;
    /* verilator lint_off UNUSEDSIGNAL */
    wire [15:0] ram_address = loaded ? address : loader_address;
    /* verilator lint_on UNUSEDSIGNAL */
    wire        ram_writes = loaded ? writes && !is_console && !is_unmapped : loader_writes;

    always @(negedge i_clk) begin
        if (ram_writes) ram[ram_address[RAM_BITS-1:0]] <= loaded ? write_data : loader_data;
        else ram_data <= ram[ram_address[RAM_BITS-1:0]];
    end

    // ---- Input

    wire [7:0] input_byte;
    wire       has_input, queue_is_empty, half_taken, overrun;
    reg        input_ended;

    input_queue queue (
        .i_clk       (i_clk),
        .i_rst       (!loaded),
        .i_data      (received),
        .i_push      (received_data),
        .o_overrun   (overrun),
        .o_data      (input_byte),
        .o_valid     (has_input),
        .i_pop       (inputs && has_input && !has_report),
        .o_empty     (queue_is_empty),
        .o_half_taken(half_taken)
    );

    always @(posedge i_clk) input_ended <= loaded && (input_ended || (received_code && received == END_OF_INPUT));

    // ---- Reports. The program in the bitstream makes none, so that it suits a plain terminal.

    reg owes_verdict, owes_room, owes_ending;

    wire gives_verdict = owes_verdict && (loaded || rejected);
    wire gives_ending  = owes_ending && loaded && (halted || faulted);

    assign has_report = gives_verdict || owes_room || gives_ending;
    assign report     = gives_verdict ? (loaded ? STARTED : REJECTED) : owes_room ? ROOM : halted ? HALTED : FAULTED;

    always @(posedge i_clk) begin
        if (send_ready) begin
            if (gives_verdict) owes_verdict <= 0;
            else if (owes_room) owes_room <= 0;
            else if (gives_ending) owes_ending <= 0;
        end
        if (half_taken && owes_ending) owes_room <= 1;
        if (load) {owes_verdict, owes_room, owes_ending} <= 3'b101;
        if (i_rst) {owes_verdict, owes_room, owes_ending} <= 0;
    end

    // ---- The CPU. The console makes it wait while a report is owed, so that none is lost.

    wire input_is_ready = has_input || (input_ended && queue_is_empty);
    wire waits          = (inputs && (has_report || !input_is_ready)) || (outputs && (has_report || !send_ready));

    /* verilator lint_off PINMISSING */
    subleq_core #(
        .WORD_BITS(16), .SOURCE_SLOT(0), .TARGET_SLOT(1),
        .HAS_IO(1), .IO_ADDRESS(CONSOLE), .IO_DISCARDS(1), .HALT_FROM(32768)
    ) core (
        .i_clk       (i_clk),
        .i_rst       (!loaded),
        .i_start_pc  (16'd0),
        .o_wb_stb    (strobe),
        .o_wb_we     (writes),
        .o_wb_adr    (address),
        .o_wb_dat    (write_data),
        .i_wb_dat    (!is_console ? ram_data : has_input ? {8'd0, input_byte} : 16'hFFFF),
        .i_wb_ack    (strobe && !is_unmapped && !waits),
        .i_wb_err    (strobe && is_unmapped),
        .o_wb_kind   (kind),
        .i_irq       (1'b0),
        .i_irq_vector(16'd0),
        .i_halt      (1'b0),
        .o_halted    (halted),
        .o_fault     (faulted)
    );
    /* verilator lint_on PINMISSING */

    assign o_running = loaded && !halted && !faulted;
    assign o_error   = rejected || faulted || overrun;

endmodule

`default_nettype wire
