// A SUBLEQ CPU with a Wishbone B4 master port. docs/rtl.md describes the parameters and the ports.
//
// Each state is one bus transfer, and the next one starts on the clock after the acknowledge:
//
//   FETCH x3 -> POINTER x0..3 -> SOURCE -> TARGET -> WRITE -> SAVE_PC -> VECTOR
//                                                             `- on an interrupt -'
//
// Identical data operands, input and output leave out TARGET; an exit has TARGET alone.
// No output depends on an input in the same clock.

`default_nettype none

// The defaults are those of the SIC-1.
module subleq_core #(
    parameter integer WORD_BITS     = 8,
    parameter integer ADDRESS_SHIFT = 0,  // log2 of the addresses in a word
    parameter integer SOURCE_SLOT   = 1,  // where each operand stands in the instruction
    parameter integer TARGET_SLOT   = 0,
    parameter integer BRANCH_SLOT   = 2,

    parameter [0:0] INDIRECT         = 0,  // bit 0 of an operand asks for a pointer
    parameter [0:0] UNALIGNED_FAULTS = 0,  // otherwise an address inside a word is rounded
    parameter [0:0] SIGNED_ADDRESSES = 0,  // rounding goes toward zero, not downward

    parameter [0:0]           HAS_IO      = 0,  // IO_ADDRESS means input as source, output as target
    parameter [WORD_BITS-1:0] IO_ADDRESS  = 0,
    parameter [0:0]           IO_BRANCHES = 0,
    parameter [0:0]           IO_EXITS    = 0,  // input that also branches to the port halts
    parameter [0:0]           IO_DISCARDS = 0,  // input to the port is dropped, and is no fault

    parameter [0:0]           HALT_ON_ZERO = 0,   // halt after an instruction whose branch is 0
    parameter [0:0]           HALT_ON_PC   = 1,   // halt at a PC of HALT_FROM or more
    parameter [WORD_BITS-1:0] HALT_FROM    = 253
) (
    input  wire                 i_clk,
    input  wire                 i_rst,
    input  wire [WORD_BITS-1:0] i_start_pc,

    output wire                 o_wb_cyc,
    output wire                 o_wb_stb,
    output wire                 o_wb_we,
    output reg  [WORD_BITS-1:0] o_wb_adr,
    output wire [WORD_BITS-1:0] o_wb_dat,
    input  wire [WORD_BITS-1:0] i_wb_dat,
    input  wire                 i_wb_ack,
    input  wire                 i_wb_err,

    // Tags. A source read announces the transfer after it, so that the bus can refuse the
    // instruction before a device has acted on any of it.
    output wire [          2:0] o_wb_kind,
    output wire [WORD_BITS-1:0] o_wb_ahead_adr,
    output wire                 o_wb_ahead_we,
    output wire                 o_wb_difference,  // a subtraction's store, which is what timers count

    input  wire                 i_irq,         // sampled as a subtraction's store is acknowledged
    input  wire [WORD_BITS-1:0] i_irq_vector,  // holds the handler's address; the PC is saved after it
    input  wire                 i_halt,        // with any acknowledge: halt after this instruction

    // For one clock after an instruction's last transfer.
    output reg                  o_retire,
    output reg  [WORD_BITS-1:0] o_retire_pc,
    output wire [WORD_BITS-1:0] o_retire_next,
    output wire [WORD_BITS-1:0] o_retire_value,  // the difference, the word copied or the exit code

    output wire                 o_halted,
    output wire                 o_fault
);

    localparam [WORD_BITS-1:0] STRIDE = 1 << ADDRESS_SHIFT;
    localparam [WORD_BITS-1:0] LENGTH = 3 * STRIDE;
    localparam [WORD_BITS-1:0] INSIDE_WORD = STRIDE - 1;
    localparam [WORD_BITS-1:0] POINTER_BIT = INDIRECT ? 1 : 0;

    localparam [3:0] RESET = 0, FETCH = 1, POINTER = 2, SOURCE = 3, TARGET = 4, WRITE = 5,
                     SAVE_PC = 6, VECTOR = 7, HALTED = 8, FAULTED = 9;
    localparam [2:0] KIND_FETCH = 0, KIND_POINTER = 1, KIND_SOURCE = 2, KIND_TARGET = 3, KIND_WRITE = 4;

    // The address of the word that a possibly unaligned value names.
    function automatic [WORD_BITS-1:0] round(input [WORD_BITS-1:0] word);
        round = (SIGNED_ADDRESSES && word[WORD_BITS-1] ? word + INSIDE_WORD : word) & ~INSIDE_WORD;
    endfunction

    function automatic is_port(input [WORD_BITS-1:0] address);
        is_port = HAS_IO && address == IO_ADDRESS;
    endfunction

    // One bit wider than an address, since running off the top counts too.
    function automatic ends_run(input [WORD_BITS:0] address);
        /* verilator lint_off UNSIGNED */
        ends_run = HALT_ON_PC && address >= {1'b0, HALT_FROM};
        /* verilator lint_on UNSIGNED */
    endfunction

    (* fsm_encoding = "one-hot" *)
    reg [          3:0] state;
    reg [WORD_BITS-1:0] pc;
    reg [          2:0] slot;     // one-hot: the operand that is being fetched or followed
    reg [          2:0] pending;  // the operands whose pointers have yet to be read
    reg [WORD_BITS-1:0] source, target, branch;  // each operand's word, then what its pointer holds
    reg [WORD_BITS-1:0] value;
    reg                 same;     // the two data operand words are identical
    reg                 unaligned;
    reg                 halting;

    // ---- The operands, counting in the word that is on the bus during FETCH and POINTER

    wire fetching = state == FETCH;

    wire [WORD_BITS-1:0] new_source = slot[SOURCE_SLOT] ? i_wb_dat : source;
    wire                 new_same   = fetching ? new_source == (slot[TARGET_SLOT] ? i_wb_dat : target) : same;
    wire                 shared     = INDIRECT && !fetching && same;  // the source's pointer serves both
    wire [WORD_BITS-1:0] new_target = shared ? new_source : slot[TARGET_SLOT] ? i_wb_dat : target;
    wire [WORD_BITS-1:0] new_branch = slot[BRANCH_SLOT] ? i_wb_dat : branch;

    wire [WORD_BITS-1:0] stray_bits    = i_wb_dat & INSIDE_WORD & ~(fetching ? POINTER_BIT : 0);
    wire                 new_unaligned = UNALIGNED_FAULTS && (unaligned || stray_bits != 0);

    wire [2:0] indirect;
    assign indirect[SOURCE_SLOT] = new_source[0];
    assign indirect[TARGET_SLOT] = new_target[0] && !new_same;
    assign indirect[BRANCH_SLOT] = new_branch[0];

    wire [          2:0] new_pending  = !INDIRECT ? 0 : fetching ? indirect : pending & ~slot;
    wire [          2:0] pointer_slot = new_pending & -new_pending;  // the first of them
    wire [WORD_BITS-1:0] pointer_word = pointer_slot[SOURCE_SLOT] ? new_source :
                                        pointer_slot[TARGET_SLOT] ? new_target : new_branch;

    wire will_exit    = IO_EXITS && is_port(round(new_source)) && is_port(round(new_branch));
    wire port_to_port = is_port(round(new_source)) && is_port(round(new_target));
    wire illegal      = new_unaligned || (port_to_port && (will_exit || !IO_DISCARDS));

    // ---- The instruction, once its operands are known

    wire reads_port   = is_port(round(source));
    wire writes_port  = is_port(round(target));
    wire exits        = IO_EXITS && reads_port && is_port(round(branch));
    wire subtracts    = !reads_port && !writes_port;
    wire reads_target = subtracts ? !same : reads_port && writes_port;

    wire not_positive = value[WORD_BITS-1] || value == 0;
    wire taken        = subtracts ? not_positive : IO_BRANCHES && !exits;
    wire interrupted  = subtracts && i_irq;

    wire [WORD_BITS:0]   following = {1'b0, pc} + {1'b0, LENGTH};
    wire [WORD_BITS-1:0] next_pc   = taken ? round(branch) : following[WORD_BITS-1:0];
    wire                 next_ends = taken ? ends_run({1'b0, round(branch)}) : ends_run(following);
    wire                 halts     = halting || i_halt || exits || (HALT_ON_ZERO && round(branch) == 0);

    // ---- The sequence of transfers

    task automatic start(input [3:0] transfer, input [WORD_BITS-1:0] address);
        begin
            state    <= transfer;
            o_wb_adr <= address;
        end
    endtask

    task automatic go_to(input [WORD_BITS-1:0] address);
        begin
            pc        <= address;
            o_wb_adr  <= address;
            slot      <= 3'b001;
            unaligned <= 0;
            halting   <= 0;
        end
    endtask

    task automatic retire(input [WORD_BITS-1:0] address, input ends);
        begin
            go_to(address);
            state       <= halts || ends ? HALTED : FETCH;
            o_retire    <= 1;
            o_retire_pc <= pc;
        end
    endtask

    always @(posedge i_clk) begin
        o_retire <= 0;
        if (i_rst) begin
            state <= RESET;
            go_to(i_start_pc);
        end else if (state == RESET) begin
            state <= ends_run({1'b0, pc}) ? HALTED : FETCH;
        end else if (o_wb_stb && i_wb_err) begin
            state <= FAULTED;
        end else if (i_wb_ack) begin
            halting <= halting || i_halt;
            case (state)
                FETCH, POINTER: begin
                    source    <= new_source;
                    target    <= new_target;
                    branch    <= new_branch;
                    same      <= new_same;
                    unaligned <= new_unaligned;
                    pending   <= new_pending;
                    slot      <= fetching && !slot[2] ? slot << 1 : pointer_slot;
                    if (fetching && !slot[2]) start(FETCH, o_wb_adr + STRIDE);
                    else if (new_pending != 0) start(POINTER, round(pointer_word));
                    else if (illegal) state <= FAULTED;
                    else if (will_exit) start(TARGET, round(new_target));
                    else start(SOURCE, round(new_source));
                end
                SOURCE: begin
                    value <= subtracts && same ? 0 : i_wb_dat;
                    start(reads_target ? TARGET : WRITE, round(target));
                end
                TARGET: begin
                    if (subtracts) begin
                        value <= i_wb_dat - value;
                        state <= WRITE;
                    end else begin
                        if (exits) value <= i_wb_dat;
                        retire(next_pc, next_ends);
                    end
                end
                WRITE: begin
                    if (interrupted) start(SAVE_PC, i_irq_vector + STRIDE);
                    else retire(next_pc, next_ends);
                end
                SAVE_PC: start(VECTOR, o_wb_adr - STRIDE);
                VECTOR:  retire(round(i_wb_dat), ends_run({1'b0, round(i_wb_dat)}));
                default: ;
            endcase
        end
    end

    assign o_wb_cyc  = state != RESET && !o_halted && !o_fault;
    assign o_wb_stb  = o_wb_cyc;
    assign o_wb_we   = state == WRITE || state == SAVE_PC;
    assign o_wb_dat  = state == SAVE_PC ? next_pc : value;
    assign o_wb_kind = fetching        ? KIND_FETCH  :
                       state == SOURCE ? KIND_SOURCE :
                       state == TARGET ? KIND_TARGET :
                       o_wb_we         ? KIND_WRITE  : KIND_POINTER;

    assign o_wb_ahead_adr  = round(target);
    assign o_wb_ahead_we   = !reads_target;
    assign o_wb_difference = state == WRITE && subtracts;

    assign o_retire_next  = pc;
    assign o_retire_value = value;
    assign o_halted       = state == HALTED;
    assign o_fault        = state == FAULTED;

endmodule

`default_nettype wire
