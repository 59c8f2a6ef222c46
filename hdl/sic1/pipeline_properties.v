// What sic1_pipeline.v must do, for any program and however its streams stall. prove.sh proves it.
// Nothing is assumed but a reset in the first clock.
//
// This has no pipeline. It works out one instruction from the memory as it stands, and whatever the
// core retires must be that instruction.

`default_nettype none

module pipeline_properties (
    input wire        clk, rst, in_valid, out_ready,
    input wire [ 7:0] in_data,
    input wire [39:0] noise  // what each read port gives for a byte that is being written
);

    parameter [0:0] HALT_STOPS = 1;

    localparam [7:0] IN = 253, OUT = 254, HALT = 255;

    wire       write, in_ready, out_valid, retire, halted;
    wire [7:0] a_address, b_address, c_address, minuend_address, subtrahend_address;
    wire [7:0] write_address, write_data, out_data, retire_pc;
    reg  [7:0] read_a, read_b, read_c, read_minuend, read_subtrahend;

    sic1_pipeline #(.HALT_STOPS(HALT_STOPS)) core (
        .i_clk(clk), .i_rst(rst),
        .o_a_address(a_address), .i_a(read_a),
        .o_b_address(b_address), .i_b(read_b),
        .o_c_address(c_address), .i_c(read_c),
        .o_minuend_address(minuend_address), .i_minuend(read_minuend),
        .o_subtrahend_address(subtrahend_address), .i_subtrahend(read_subtrahend),
        .o_write(write), .o_write_address(write_address), .o_write_data(write_data),
        .i_in_data(in_data), .i_in_valid(in_valid), .o_in_ready(in_ready),
        .o_out_data(out_data), .o_out_valid(out_valid), .i_out_ready(out_ready),
        .o_retire(retire), .o_retire_pc(retire_pc), .o_halted(halted)
    );

    // ---- The memory. Yosys cannot address an array with its own data, so there is one copy for fetches
    // and one for operands. Each starts with any contents, which includes the case that they are equal.

    reg [7:0] code[0:255], data[0:255];

    function automatic [7:0] code_at(input [7:0] address);
        code_at = address >= IN ? 0 : code[address];
    endfunction

    function automatic [7:0] data_at(input [7:0] address);
        data_at = address >= IN ? 0 : data[address];
    endfunction

    function automatic is_written(input [7:0] address);
        is_written = write && address == write_address;
    endfunction

    always @(posedge clk) begin
        if (write) code[write_address] <= write_data;
        if (write) data[write_address] <= write_data;
        read_a          <= is_written(a_address) ? noise[7:0] : code_at(a_address);
        read_b          <= is_written(b_address) ? noise[15:8] : code_at(b_address);
        read_c          <= is_written(c_address) ? noise[23:16] : code_at(c_address);
        read_minuend    <= is_written(minuend_address) ? noise[31:24] : data_at(minuend_address);
        read_subtrahend <= is_written(subtrahend_address) ? noise[39:32] : data_at(subtrahend_address);
    end

    // ---- The next instruction, by the definition

    reg       powered = 0;
    reg [7:0] pc;
    reg       stopped, was_halted;
    reg       has_input, input_is_due, output_is_due;
    reg [7:0] input_byte, output_byte;
    reg [2:0] idle;  // clocks since the core last retired an instruction or waited for a stream

    wire [7:0] a = code_at(pc), b = code_at(pc + 8'd1), c = code_at(pc + 8'd2);

    wire       inputs  = a == IN || b == IN;
    wire [7:0] result  = (a == IN ? input_byte : data_at(a)) - (b == IN ? input_byte : data_at(b));
    wire [7:0] next_pc = $signed(result) <= 0 ? c : pc + 8'd3;
    wire       halts   = next_pc >= IN || (HALT_STOPS && (a == HALT || b == HALT));

    always @(posedge clk) begin
        powered       <= 1;
        was_halted    <= halted;
        input_is_due  <= in_ready && !in_valid;
        output_is_due <= out_valid && !out_ready;
        idle          <= retire || in_ready || (out_valid && !out_ready) || halted ? 0 : idle + 3'd1;
        if (in_ready && in_valid) {has_input, input_byte} <= {1'b1, in_data};
        if (retire) {pc, stopped, has_input, output_byte} <= {next_pc, halts, 1'b0, result};
        if (rst) {pc, stopped, was_halted, has_input, input_is_due, output_is_due, idle} <= 0;
    end

    always @* begin
        if (!powered) assume (rst);
        if (powered && retire) begin
            retires_in_order: assert (retire_pc == pc && !stopped && !output_is_due);
            takes_one_input: assert (has_input == inputs && !in_ready);
            writes_the_target: assert (write == (a < IN) && (!write || write_address == a));
            writes_the_difference: assert (!write || write_data == result);
            outputs_the_difference: assert (out_valid == (a == OUT) && (!out_valid || out_data == result));
        end
        if (powered && !retire) begin
            writes_nothing_else: assert (!write);
            holds_its_output: assert (out_valid == output_is_due && (!out_valid || out_data == output_byte));
            takes_no_other_input: assert (!in_ready || (inputs && !has_input && !stopped && !out_valid));
        end
        if (powered) begin
            keeps_asking_for_input: assert (in_ready || !input_is_due);
            halts_only_at_the_end: assert (!halted || (stopped && !out_valid));
            stays_halted: assert (halted || !was_halted);
            makes_progress: assert (idle <= 5);
        end
    end

`ifdef INDUCTION
    // ---- How the core's registers follow from the above, which lets one step of induction suffice.
    // Flattening joins each of these wires to the core's signal of that name.

    (* hierconn *) wire [7:0] \core.d_pc , \core.e_pc , \core.e_a , \core.e_c , \core.w_restart ;
    (* hierconn *) wire [7:0] \core.minuend , \core.subtrahend , \core.held , \core.wrote_address ;
    (* hierconn *) wire \core.redirect , \core.e_valid , \core.e_stale , \core.e_inputs , \core.e_touches_halt ;
    (* hierconn *) wire \core.e_a_is_held , \core.e_b_is_held , \core.e_a_is_result , \core.e_b_is_result ;
    (* hierconn *) wire \core.wrote , \core.holds_input , \core.halting ;

    reg [7:0] e_b;
    always @(posedge clk) e_b <= read_b;

    // The machine once this clock's instruction has retired.
    wire [7:0] due_pc    = retire ? next_pc : pc;
    wire       due_stop  = retire ? halts : stopped;
    wire       due_input = has_input && !retire;

    function automatic [7:0] due_code(input [7:0] address);
        due_code = is_written(address) ? write_data : code_at(address);
    endfunction

    function automatic [7:0] due_data(input [7:0] address);
        due_data = is_written(address) ? write_data : data_at(address);
    endfunction

    function automatic was_read(input [7:0] address, input [7:0] value);
        was_read = value == code_at(address) || (\core.wrote && \core.wrote_address == address);
    endfunction

    wire executes = \core.e_valid && !\core.redirect ;

    always @* if (powered) begin
        assert (due_stop == (\core.halting || due_pc >= IN));
        assert (pc < IN || stopped);
        assert (\core.holds_input == due_input);
        if (due_input) assert (\core.held == input_byte && inputs && !stopped && !out_valid);
        if (retire) assert (\core.e_valid );

        if (\core.redirect ) begin
            assert (\core.w_restart == due_pc);
        end else begin
            assert (\core.d_pc == (executes ? due_pc + 8'd3 : due_pc));
            assert (was_read(\core.d_pc , read_a));
            assert (was_read(\core.d_pc + 8'd1, read_b));
            assert (was_read(\core.d_pc + 8'd2, read_c));
        end

        if (executes) assert (\core.e_pc == due_pc);
        if (executes && !\core.e_stale ) begin
            assert (\core.e_a == due_code(\core.e_pc ));
            assert (e_b == due_code(\core.e_pc + 8'd1));
            assert (\core.e_c == due_code(\core.e_pc + 8'd2));
            assert (\core.e_inputs == (\core.e_a == IN || e_b == IN));
            assert (\core.e_touches_halt == (\core.e_a == HALT || e_b == HALT));
            assert (\core.e_a == IN ? \core.e_a_is_held && !\core.e_a_is_result
                                    : \core.minuend == due_data(\core.e_a ));
            assert (e_b == IN ? \core.e_b_is_held && !\core.e_b_is_result
                              : \core.subtrahend == due_data(e_b));
        end

        // The nearer the instruction is to retiring, the longer the core may have been idle.
        if (!retire && !in_ready && !halted) begin
            if (\core.redirect ) assert (idle <= 2);
            else if (!executes) assert (idle <= (\core.wrote ? 0 : 3));
            else assert (idle <= (\core.e_stale ? 1 : 4));
        end
    end
`endif

endmodule

`default_nettype wire
