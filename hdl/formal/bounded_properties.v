// What any core with the project's ports must do, in a timing of its own. `minuend cosim --formal` joins
// this to a core, and searches every run from reset for one in which a `wrong_` output is high.
//
// The bus answers with any data, except at a few watched addresses, which behave as memory. An instruction is
// checked if those are the addresses that it uses. They may be any, so every instruction of every run is.
// PORT is a device, whose every read has an effect.

`default_nettype none

module bounded_properties #(
    parameter integer WORD_BITS = 8, ADDRESS_BITS = 8, ADDRESS_SHIFT = 0, MAX_WAITS = 2,
    parameter integer OPERANDS = 3, SOURCE_SLOT = 1, TARGET_SLOT = 0, RESULT_SLOT = 0, BRANCH_SLOT = 2,
    parameter [0:0] INDIRECT = 0, UNALIGNED_FAULTS = 0, SIGNED_ADDRESSES = 0,
    parameter [0:0] RELATIVE = 0, WRAP = 0, LATE_BRANCH = 0, BRANCH_POINTER = 0,
    parameter [0:0] HAS_IO = 0, IO_BRANCHES = 0, IO_EXITS = 0, IO_DISCARDS = 0,
    parameter [0:0] HALT_ON_ZERO = 0, HALT_ON_PC = 1,
    parameter [0:0] HAS_PORT = 1, HAS_NEXT = 0, HAS_VALUE = 0,
    parameter [ADDRESS_BITS-1:0] PORT = 253, HALT_FROM = 253, WRAP_LENGTH = 1, START_PC = 0
) (
    input  wire                    i_clk,

    // The solver chooses these in every clock.
    input  wire                    any_ack,
    input  wire [   WORD_BITS-1:0] any_word, any_input,

    // The core's ports
    output wire                    i_rst,
    input  wire                    o_wb_cyc, o_wb_stb, o_wb_we,
    input  wire [             2:0] o_wb_kind,
    input  wire [ADDRESS_BITS-1:0] o_wb_adr,
    input  wire [   WORD_BITS-1:0] o_wb_dat,
    output reg  [   WORD_BITS-1:0] i_wb_dat,
    output wire                    i_wb_ack,
    input  wire                    o_retire, o_halted, o_fault,
    input  wire [ADDRESS_BITS-1:0] o_retire_pc,
    input  wire [   WORD_BITS-1:0] o_retire_next, o_retire_value,

    output wire wrong_handshake, wrong_kind, wrong_port_reads, wrong_write_count, wrong_address, wrong_data,
    output wire wrong_report, wrong_pc, wrong_stop, wrong_continuation,
    output wire retires_twice
);

    localparam integer TOP = WORD_BITS - 1, HIGH = ADDRESS_BITS - 1;
    localparam [HIGH:0] STRIDE = 1 << ADDRESS_SHIFT, LENGTH = ADDRESS_BITS'(OPERANDS << ADDRESS_SHIFT);
    localparam [2:0] KIND_SOURCE = 2, KIND_WRITE = 4;

    reg [2:0] age = 0;
    always @(posedge i_clk) if (i_rst) age <= age + 1;
    assign i_rst = age < 4;

    // ---- The bus

    wire requests   = o_wb_cyc && o_wb_stb && !i_rst;
    wire is_port    = HAS_PORT && o_wb_adr == PORT;
    wire writes     = i_wb_ack && o_wb_we;
    wire reads_port = i_wb_ack && !o_wb_we && is_port && o_wb_kind >= KIND_SOURCE;

    // The wait states may fall anywhere, but each more of them multiplies the time of the search.
    reg [$clog2(MAX_WAITS + 1):0] waits = 0;
    always @(posedge i_clk) if (requests && !i_wb_ack) waits <= waits + 1;
    assign i_wb_ack = requests && (any_ack || 32'(waits) == MAX_WAITS);

    wire [HIGH+TOP+5:0] request = {o_wb_we, o_wb_kind, o_wb_adr, o_wb_we ? o_wb_dat : {WORD_BITS{1'b0}}};
    reg  [HIGH+TOP+5:0] last_request;
    reg                 was_waiting = 0;
    always @(posedge i_clk) {was_waiting, last_request} <= {requests && !i_wb_ack, request};

    assign wrong_handshake = was_waiting && !(requests && request == last_request);
    assign wrong_kind      = requests && (o_wb_we ? o_wb_kind != KIND_WRITE : o_wb_kind >= KIND_WRITE);

    // ---- The watched words: the operands, the source, the target, and what pointers name

    localparam integer SOURCE = OPERANDS, TARGET = SOURCE + 1, POINTERS = TARGET + 1;
    localparam integer WATCHED = POINTERS + (INDIRECT ? OPERANDS : BRANCH_POINTER ? 1 : 0);

    // These power up holding anything.
    reg [HIGH:0] pc;
    reg [HIGH:0] chosen [SOURCE:WATCHED-1];
    reg [ TOP:0] now    [0:WATCHED-1];
    reg [ TOP:0] earlier[0:WATCHED-1];  // when the instruction began
    reg [ TOP:0] input_word;

    wire [HIGH:0] watched[0:WATCHED-1];
    for (genvar w = 0; w < WATCHED; w = w + 1) begin : addresses
        if (w < OPERANDS) begin : operand
            assign watched[w] = pc + w * STRIDE;
        end else begin : other_word
            assign watched[w] = chosen[w];
        end
    end

    // Two watches on one address must start with the same word. To a fetch, the port holds 0.
    reg     is_consistent, was_consistent;
    integer i, j, k;
    always @* begin
        is_consistent = 1;
        i_wb_dat      = any_word;
        for (i = 0; i < WATCHED; i = i + 1) begin
            for (j = 0; j < i; j = j + 1) if (watched[i] == watched[j] && now[i] != now[j]) is_consistent = 0;
            if (HAS_PORT && watched[i] == PORT && now[i] != 0) is_consistent = 0;
            if (i_wb_ack && o_wb_adr == watched[i]) i_wb_dat = now[i];
        end
        if (reads_port) i_wb_dat = o_retire ? any_input : input_word;
    end

    wire begins = i_rst || o_retire;

    always @(posedge i_clk) begin
        pc <= pc;
        if (i_rst) was_consistent <= is_consistent;
        if (begins) input_word <= any_input;
        for (k = 0; k < WATCHED; k = k + 1) begin
            if (k >= SOURCE) chosen[k] <= chosen[k];
            if (writes && !is_port && o_wb_adr == watched[k]) now[k] <= o_wb_dat;
            if (begins) earlier[k] <= now[k];
        end
    end

    // ---- The definition of the instruction at `pc`

    function [HIGH:0] widened(input [TOP:0] word, input is_signed);
        begin
            widened        = {ADDRESS_BITS{is_signed && word[TOP]}};
            widened[TOP:0] = word;
        end
    endfunction

    function [TOP:0] rounded(input [TOP:0] raw);
        if (SIGNED_ADDRESSES && raw[TOP]) rounded = -(-raw >> ADDRESS_SHIFT << ADDRESS_SHIFT);
        else rounded = raw >> ADDRESS_SHIFT << ADDRESS_SHIFT;
    endfunction

    function [HIGH:0] wrapped(input [HIGH:0] address, input applies);
        wrapped = WRAP && applies ? address % WRAP_LENGTH : address;
    endfunction

    wire [      HIGH:0] place[0:OPERANDS-1];
    wire [OPERANDS-1:0] is_usable;

    for (genvar slot = 0; slot < OPERANDS; slot = slot + 1) begin : operands
        localparam [0:0] IS_DATA = slot != BRANCH_SLOT;
        localparam integer POINTER = INDIRECT ? POINTERS + slot : slot;

        wire [ TOP:0] word    = LATE_BRANCH && !IS_DATA ? now[slot] : earlier[slot];
        wire          follows = INDIRECT && word[0];
        wire [HIGH:0] offset  = widened(rounded(word), RELATIVE && !(WRAP && IS_DATA));
        wire [HIGH:0] named   = wrapped(RELATIVE ? pc + offset : offset, IS_DATA);
        wire [ TOP:0] strays  = (follows ? word >> 1 << 1 | earlier[POINTER] : word) & (STRIDE[TOP:0] - 1);

        assign place[slot]     = follows ? wrapped(widened(rounded(earlier[POINTER]), 0), IS_DATA) : named;
        assign is_usable[slot] = (!follows || watched[POINTER] == named) && !(UNALIGNED_FAULTS && strays != 0) &&
                                 !(HAS_IO && (watched[slot] == PORT || (follows && named == PORT)));
    end

    wire from_port   = HAS_PORT && place[SOURCE_SLOT] == PORT;
    wire to_port     = HAS_PORT && place[TARGET_SLOT] == PORT;
    wire is_subtract = !HAS_IO || (!from_port && !to_port);
    wire is_exit     = IO_EXITS && from_port && place[BRANCH_SLOT] == PORT;
    wire is_discard  = HAS_IO && from_port && to_port;
    wire identical   = earlier[SOURCE_SLOT] == earlier[TARGET_SLOT];

    wire       has_write      = !is_exit && !is_discard;
    wire [1:0] due_port_reads = {1'b0, from_port && !is_exit} + {1'b0, to_port && (is_discard || (is_subtract && !identical))};

    wire [TOP:0] source = from_port ? input_word : earlier[SOURCE];
    wire [TOP:0] target = to_port ? input_word : earlier[TARGET];
    wire [TOP:0] result = is_subtract ? target - source : is_exit ? target : source;

    wire [HIGH:0]         branch  = BRANCH_POINTER ? widened(rounded(now[WATCHED-1]), 0) : place[BRANCH_SLOT];
    wire                  jumps   = is_subtract ? $signed(result) <= 0 : IO_BRANCHES && !is_exit;
    wire [ADDRESS_BITS:0] next_pc = jumps ? {1'b0, branch} : {1'b0, pc} + {1'b0, LENGTH};
    wire                  halts   = is_exit || (HALT_ON_ZERO && branch == 0) || (HALT_ON_PC && next_pc >= (ADDRESS_BITS + 1)'(HALT_FROM));

    // The watches fit it, and it does not fault.
    wire is_defined = was_consistent && &is_usable && watched[SOURCE] == place[SOURCE_SLOT] && watched[TARGET] == place[TARGET_SLOT] &&
                      (!BRANCH_POINTER || watched[WATCHED-1] == wrapped(place[BRANCH_SLOT], 1)) &&
                      (!WRAP || pc <= WRAP_LENGTH - LENGTH) && !(is_discard && (is_exit || !IO_DISCARDS));

    // ---- What the core has done since it last retired an instruction. The counts stop at 3.

    reg [   1:0] write_count, port_reads;
    reg [HIGH:0] written_address;
    reg [ TOP:0] written_data;

    function [1:0] counted(input [1:0] count, input adds);
        counted = begins ? {1'b0, adds} : count + {1'b0, adds && count != 3};
    endfunction

    always @(posedge i_clk) begin
        write_count <= counted(write_count, writes);
        port_reads  <= counted(port_reads, reads_port);
        if (writes) {written_address, written_data} <= {o_wb_adr, o_wb_dat};
    end

    wire retires = o_retire && !i_rst;
    wire checks  = retires && o_retire_pc == pc && is_defined;

    assign wrong_port_reads  = checks && port_reads != due_port_reads;
    assign wrong_write_count = checks && write_count != {1'b0, has_write};
    assign wrong_address     = checks && write_count == 1 && written_address != place[RESULT_SLOT];
    assign wrong_data        = checks && write_count == 1 && written_data != result;
    assign wrong_report      = checks && ((HAS_NEXT && o_retire_next != next_pc[TOP:0]) || (HAS_VALUE && o_retire_value != result));

    // ---- What must follow the reset, or a checked instruction

    reg          must_go_on, must_stop, has_retired;
    reg [HIGH:0] due_pc;

    always @(posedge i_clk) begin
        if (i_rst) {must_go_on, must_stop, has_retired, due_pc} <= {3'b100, ADDRESS_BITS'(START_PC)};
        else if (retires) {must_go_on, must_stop, has_retired, due_pc} <= {checks && !halts, checks && halts, 1'b1, next_pc[HIGH:0]};
    end

    // A core may say that it halts as soon as it has made the last write.
    wire halts_early = o_halted && (retires ? checks && !halts : must_go_on && write_count == 0);
    wire faults      = o_fault && must_go_on && due_pc == pc && is_defined && !retires;

    assign wrong_pc           = retires && must_go_on && o_retire_pc != due_pc;
    assign wrong_stop         = !i_rst && (halts_early || faults);
    assign wrong_continuation = !i_rst && must_stop && (retires || writes || reads_port);

    // A branch shows only in the instruction after it, so a search must have room for two.
    assign retires_twice = checks && has_retired;

endmodule

`default_nettype wire
