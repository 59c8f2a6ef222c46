// What esi_timer must do, for every interval of up to 32 bits and both ways of counting. Nothing is assumed:
// any transfers may come, with any wait states, and a reset at any time.

`default_nettype none

module timer_properties (
    input wire        i_clk,
    input wire        i_rst,

    input wire        i_ack,
    input wire        i_we,
    input wire        i_difference,
    input wire [31:0] i_address,
    input wire [31:0] i_written,
    input wire [31:0] i_other_word  // what a read gives, but for word 0
);

    (* anyconst *) reg [31:0] reload;
    (* anyconst *) reg        counts_all;

    // The definition: a word of RAM that holds anything at first, and a count that goes up.
    reg [31:0] handler;
    reg [31:0] count;
    reg        has_run;  // the CPU has used word 0 since the reset, as its first fetch does
    reg        has_been_reset = 0;

    wire        uses_word_0 = i_ack && i_address == 0;
    wire [31:0] new_handler = uses_word_0 && i_we ? i_written : handler;
    wire        enabled     = (has_run || uses_word_0) && new_handler != 0;
    wire        counted     = i_ack && i_difference && enabled && (counts_all || $signed(i_written) > 0);
    wire        fires       = counted && count == reload;

    always @(posedge i_clk) begin
        handler        <= new_handler;
        count          <= i_rst || fires ? 0 : count + counted;
        has_run        <= !i_rst && (has_run || uses_word_0);
        has_been_reset <= has_been_reset || i_rst;
    end

    wire        irq, armed;
    wire [31:0] remaining;

    esi_timer #(.BITS(32)) timer (
        .i_clk          (i_clk),
        .i_rst          (i_rst),
        .i_reload       (reload),
        .i_counts_all   (counts_all),
        .i_wb_ack       (i_ack),
        .i_wb_we        (i_we),
        .i_wb_difference(i_difference),
        .i_wb_adr       (i_address),
        .i_wb_dat       (i_written),
        .i_wb_rdt       (uses_word_0 && !i_we ? handler : i_other_word),
        .o_irq          (irq),
        .o_armed        (armed),
        .o_remaining    (remaining)
    );

    always @* begin
        if (has_been_reset) begin
            interrupts_when_due: assert (irq == fires);
            follows_word_0: assert (armed == (has_run && handler != 0));
            keeps_the_count: assert (remaining == reload - count);
            count_is_in_range: assert (count <= reload);
        end
    end

endmodule

`default_nettype wire
