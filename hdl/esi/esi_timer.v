// Counts subtractions while word 0 of the RAM is not 0, and interrupts after every i_reload + 1.
//
// It only watches the bus. The CPU's first fetch is of word 0, so that tells it what the image holds there.

`default_nettype none

module esi_timer #(
    parameter integer BITS = 19
) (
    input  wire            i_clk,
    input  wire            i_rst,

    // Constants. As ports, one proof covers all their values.
    input  wire [BITS-1:0] i_reload,
    input  wire            i_counts_all,  // otherwise only positive results count

    input  wire            i_wb_ack,
    input  wire            i_wb_we,
    input  wire            i_wb_difference,
    input  wire [    31:0] i_wb_adr,
    input  wire [    31:0] i_wb_dat,
    input  wire [    31:0] i_wb_rdt,

    output wire            o_irq,        // with the acknowledge of the store that is counted last
    output reg  [BITS-1:0] o_remaining,  // counts before that one
    output reg             o_armed
);

    // A store to word 0 decides whether that same store counts.
    wire armed    = i_wb_ack && i_wb_adr == 0 ? (i_wb_we ? i_wb_dat : i_wb_rdt) != 0 : o_armed;
    wire positive = !i_wb_dat[31] && i_wb_dat != 0;
    wire counts   = i_wb_ack && i_wb_difference && armed && (i_counts_all || positive);

    assign o_irq = counts && o_remaining == 0;

    always @(posedge i_clk) begin
        o_armed <= armed;
        if (counts) o_remaining <= o_irq ? i_reload : o_remaining - 1;
        if (i_rst) begin
            o_armed     <= 0;
            o_remaining <= i_reload;
        end
    end

endmodule

`default_nettype wire
