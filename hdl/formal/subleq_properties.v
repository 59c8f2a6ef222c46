// What subleq_core.v must do, whatever the bus answers and however long it takes to answer.
// prove.sh proves it. Nothing is assumed but a reset in the first clock.
//
// The core is a state machine. This is not: it notes the words that the bus has delivered for the
// present instruction, and derives from them, by position, which transfer must come next.

`default_nettype none

module subleq_properties #(
    parameter integer WORD_BITS = 8, ADDRESS_SHIFT = 0, SOURCE_SLOT = 1, TARGET_SLOT = 0, BRANCH_SLOT = 2,
    parameter [0:0] INDIRECT = 0, UNALIGNED_FAULTS = 0, SIGNED_ADDRESSES = 0,
    parameter [0:0] HAS_IO = 0, IO_BRANCHES = 0, IO_EXITS = 0, IO_DISCARDS = 0,
    parameter [0:0] HALT_ON_ZERO = 0, HALT_ON_PC = 1,
    parameter [WORD_BITS-1:0] IO_ADDRESS = 0, HALT_FROM = 253
) (
    input wire                 clk, rst, ack, err, irq, halt,
    input wire [WORD_BITS-1:0] start_pc, irq_vector, read_data
);

    localparam integer TOP = WORD_BITS - 1;
    localparam [TOP:0] STRIDE = 1 << ADDRESS_SHIFT;
    localparam [2:0] FETCH = 0, POINTER = 1, SOURCE = 2, TARGET = 3, WRITE = 4;

    wire         cyc, stb, we, ahead_we, is_difference, retire, halted, fault;
    wire [  2:0] kind;
    wire [TOP:0] address, write_data, ahead_address, retire_pc, retire_next, retire_value;

    subleq_core #(
        .WORD_BITS(WORD_BITS), .ADDRESS_SHIFT(ADDRESS_SHIFT),
        .SOURCE_SLOT(SOURCE_SLOT), .TARGET_SLOT(TARGET_SLOT), .BRANCH_SLOT(BRANCH_SLOT),
        .INDIRECT(INDIRECT), .UNALIGNED_FAULTS(UNALIGNED_FAULTS), .SIGNED_ADDRESSES(SIGNED_ADDRESSES),
        .HAS_IO(HAS_IO), .IO_ADDRESS(IO_ADDRESS), .IO_BRANCHES(IO_BRANCHES), .IO_EXITS(IO_EXITS),
        .IO_DISCARDS(IO_DISCARDS), .HALT_ON_ZERO(HALT_ON_ZERO), .HALT_ON_PC(HALT_ON_PC), .HALT_FROM(HALT_FROM)
    ) core (
        .i_clk(clk), .i_rst(rst), .i_start_pc(start_pc),
        .o_wb_cyc(cyc), .o_wb_stb(stb), .o_wb_we(we), .o_wb_adr(address), .o_wb_dat(write_data),
        .i_wb_dat(read_data), .i_wb_ack(ack), .i_wb_err(err), .o_wb_kind(kind),
        .o_wb_ahead_adr(ahead_address), .o_wb_ahead_we(ahead_we), .o_wb_difference(is_difference),
        .i_irq(irq), .i_irq_vector(irq_vector), .i_halt(halt),
        .o_retire(retire), .o_retire_pc(retire_pc), .o_retire_next(retire_next), .o_retire_value(retire_value),
        .o_halted(halted), .o_fault(fault)
    );

    reg powered = 0;
    always @(posedge clk) powered <= 1;
    always @* if (!powered) assume (rst);

    // ---- What has been seen of the present instruction

    reg [TOP:0] pc;
    reg [  3:0] done;  // transfers acknowledged
    reg [TOP:0] word0, word1, word2, held0, held1, held2;  // the operands, and what their pointers hold
    reg [TOP:0] source_data, target_data, vector;
    reg         saw_halt, saw_error;
    reg         in_reset, stopped, retired;
    reg [TOP:0] last_pc, last_value;

    // ---- The definition

    // Division by the word size, signed or not, and back to an address.
    function [TOP:0] word_address(input [TOP:0] raw);
        if (SIGNED_ADDRESSES && raw[TOP]) word_address = -(-raw >> ADDRESS_SHIFT << ADDRESS_SHIFT);
        else word_address = raw >> ADDRESS_SHIFT << ADDRESS_SHIFT;
    endfunction

    function [TOP:0] pick(input integer slot, input [TOP:0] first, second, third);
        pick = slot == 0 ? first : slot == 1 ? second : third;
    endfunction

    function is_beyond(input [WORD_BITS:0] place);
        is_beyond = HALT_ON_PC && !(place < HALT_FROM);
    endfunction

    wire       identical = pick(SOURCE_SLOT, word0, word1, word2) == pick(TARGET_SLOT, word0, word1, word2);
    wire [2:0] follows   = INDIRECT ? {word2[0], word1[0], word0[0]} & ~({2'b0, identical} << TARGET_SLOT) : 0;

    wire [3:0] pointer0_at = 3;
    wire [3:0] pointer1_at = pointer0_at + follows[0];
    wire [3:0] pointer2_at = pointer1_at + follows[1];
    wire [3:0] data_at     = pointer2_at + follows[2];

    wire [TOP:0] raw0 = follows[0] ? held0 : word0;
    wire [TOP:0] raw1 = follows[1] ? held1 : word1;
    wire [TOP:0] raw2 = follows[2] ? held2 : word2;

    wire [TOP:0] a = word_address(pick(SOURCE_SLOT, raw0, raw1, raw2));
    wire [TOP:0] b = identical ? a : word_address(pick(TARGET_SLOT, raw0, raw1, raw2));
    wire [TOP:0] c = word_address(pick(BRANCH_SLOT, raw0, raw1, raw2));

    // Counted as far as the instruction has got.
    wire [2:0] fetched  = {done > 2, done > 1, done > 0};
    wire [2:0] followed = follows & {done > pointer2_at, done > pointer1_at, done > pointer0_at};
    wire [TOP:0] word_bits = (fetched[0] ? word0 : 0) | (fetched[1] ? word1 : 0) | (fetched[2] ? word2 : 0);
    wire [TOP:0] held_bits = (followed[0] ? held0 : 0) | (followed[1] ? held1 : 0) | (followed[2] ? held2 : 0);
    wire unaligned = UNALIGNED_FAULTS && (((word_bits >> INDIRECT << INDIRECT) | held_bits) & (STRIDE - 1)) != 0;

    wire from_port   = HAS_IO && a == IO_ADDRESS;
    wire to_port     = HAS_IO && b == IO_ADDRESS;
    wire is_exit     = IO_EXITS && from_port && c == IO_ADDRESS;
    wire is_discard  = from_port && to_port && !is_exit && IO_DISCARDS;
    wire is_subtract = !from_port && !to_port;
    wire is_illegal  = unaligned || (from_port && to_port && !is_discard);

    wire has_source = !is_exit;
    wire has_target = is_exit || is_discard || (is_subtract && !identical);
    wire has_write  = !is_exit && !is_discard;

    wire [3:0] target_at = data_at + has_source;
    wire [3:0] write_at  = target_at + has_target;
    wire [3:0] save_at   = write_at + has_write;
    wire [3:0] vector_at = save_at + 1;

    wire [TOP:0] result = is_subtract ? (identical ? source_data : target_data) - source_data :
                          is_exit     ? target_data : source_data;
    wire               jumps     = is_subtract ? $signed(result) <= 0 : IO_BRANCHES && !is_exit;
    wire [WORD_BITS:0] successor = jumps ? c : pc + 3 * STRIDE + {(WORD_BITS + 1) {1'b0}};

    reg [  2:0] due_kind;
    reg [TOP:0] due_address;
    always @*
        if (done < 3) {due_kind, due_address} = {FETCH, pick(done, pc, pc + STRIDE, pc + STRIDE + STRIDE)};
        else if (done < pointer1_at) {due_kind, due_address} = {POINTER, word_address(word0)};
        else if (done < pointer2_at) {due_kind, due_address} = {POINTER, word_address(word1)};
        else if (done < data_at) {due_kind, due_address} = {POINTER, word_address(word2)};
        else if (done < target_at) {due_kind, due_address} = {SOURCE, a};
        else if (done < write_at) {due_kind, due_address} = {TARGET, b};
        else if (done < save_at) {due_kind, due_address} = {WRITE, b};
        else if (done < vector_at) {due_kind, due_address} = {WRITE, vector + STRIDE};
        else {due_kind, due_address} = {POINTER, vector};

    wire faulted = saw_error || (done == data_at && is_illegal);
    wire running = !in_reset && !stopped && !faulted;
    wire ends    = done == vector_at || (done + 4'd1 == save_at && !(is_subtract && irq));
    wire [WORD_BITS:0] next_pc = done == vector_at ? word_address(read_data) : successor;

    always @(posedge clk) begin
        in_reset <= rst;
        retired  <= 0;
        if (rst) begin
            pc      <= start_pc;
            stopped <= is_beyond(start_pc);
            {done, saw_halt, saw_error} <= 0;
        end else if (running && err) begin
            saw_error <= 1;
        end else if (running && ack && ends) begin
            pc         <= next_pc;
            stopped    <= is_beyond(next_pc) || is_exit || (HALT_ON_ZERO && c == 0) || saw_halt || halt;
            retired    <= 1;
            last_pc    <= pc;
            last_value <= is_exit ? read_data : result;
            {done, saw_halt} <= 0;
        end else if (running && ack) begin
            done     <= done + 1;
            saw_halt <= saw_halt || halt;
            if (done == 0) word0 <= read_data;
            else if (done == 1) word1 <= read_data;
            else if (done == 2) word2 <= read_data;
            else if (done < pointer1_at) held0 <= read_data;
            else if (done < pointer2_at) held1 <= read_data;
            else if (done < data_at) held2 <= read_data;
            else if (done < target_at) source_data <= read_data;
            else if (done < write_at) target_data <= read_data;
            else if (done < save_at) vector <= irq_vector;
        end
    end

    // ---- Every transfer and every retired instruction obeys the definition, and no clock is idle

    always @* if (powered) begin
        is_never_idle: assert (stb == running);
        halts_when_due: assert (halted == (stopped && !in_reset));
        faults_when_due: assert (fault == faulted);
        retires_when_due: assert (retire == retired);
        if (running) begin
            ends_within_11_transfers: assert (done <= 10);
            kind_is_right: assert (kind == due_kind);
            address_is_right: assert (address == due_address);
            tags_a_difference: assert (is_difference == (is_subtract && done == write_at));
            if (we) data_is_right: assert (write_data == (done == write_at ? result : successor[TOP:0]));
            if (kind == SOURCE) announces_target: assert (ahead_address == b && ahead_we == !has_target);
        end
        if (retired) begin
            reports_pc: assert (retire_pc == last_pc && retire_next == pc);
            reports_value: assert (retire_value == last_value);
        end
    end

    // ---- Wishbone B4, classic cycles

    wire [2*WORD_BITS+3:0] request = {we, kind, address, we ? write_data : {WORD_BITS{1'b0}}};
    reg  [2*WORD_BITS+3:0] last_request;
    reg                    was_waiting;
    always @(posedge clk) {was_waiting, last_request} <= {stb && !ack && !err && !rst, request};

    always @* if (powered) begin
        strobes_within_a_cycle: assert (!stb || cyc);
        if (stb) direction_fits_kind: assert (we == (kind == WRITE));
        if (in_reset) is_quiet_after_reset: assert (!cyc && !stb);
        if (was_waiting) holds_a_request: assert (stb && request == last_request);
    end

`ifdef INDUCTION
    // ---- How the core's registers follow from the above, which lets one step of induction suffice.
    // Flattening joins each of these wires to the core's register of that name.

    (* hierconn *) wire [3:0] \core.state ;
    (* hierconn *) wire [2:0] \core.slot , \core.pending ;
    (* hierconn *) wire [TOP:0] \core.source , \core.target , \core.branch ;
    (* hierconn *) wire \core.same , \core.unaligned , \core.halting ;

    wire [TOP:0] known0 = followed[0] ? held0 : word0;
    wire [TOP:0] known1 = followed[1] ? held1 : word1;
    wire [TOP:0] known2 = followed[2] ? held2 : word2;
    wire [TOP:0] known_source = pick(SOURCE_SLOT, known0, known1, known2);
    wire [TOP:0] known_target = identical && done > 3 ? known_source : pick(TARGET_SLOT, known0, known1, known2);
    wire [  2:0] unfollowed = follows & ~followed;

    wire [3:0] due_state = done < 3 ? 1 : done < data_at ? 2 : done < target_at ? 3 : done < write_at ? 4 :
                           done < save_at ? 5 : done < vector_at ? 6 : 7;

    always @* if (powered) begin
        assert (\core.state == (in_reset ? 0 : stopped ? 8 : faulted ? 9 : due_state));
        assert (retire_next == pc && \core.unaligned == unaligned);
        if (in_reset || running) assert (\core.halting == saw_halt);
        assert (done <= (is_illegal ? data_at : is_subtract ? vector_at : save_at - 4'd1));
        if (in_reset || stopped) assert (done == 0 && !saw_error);
        if (in_reset) assert (stopped == is_beyond(pc) && address == pc);
        if (done < data_at) assert (\core.slot == (done < 3 ? 3'd1 << done : unfollowed & -unfollowed));
        if (done >= 3) assert (\core.same == identical && \core.pending == unfollowed);
        if (fetched[SOURCE_SLOT]) assert (\core.source == known_source);
        if (fetched[TARGET_SLOT]) assert (\core.target == known_target);
        if (fetched[BRANCH_SLOT]) assert (\core.branch == pick(BRANCH_SLOT, known0, known1, known2));
        if (has_source && done >= target_at) assert (retire_value == (done < write_at ? source_data : result));
    end
`endif

endmodule

`default_nettype wire
