// Shares the RAM's 128-bit port. The video goes first, but no transfer is cut short. The clock asks only
// while it holds the CPU back, so those two never compete.

`default_nettype none

module esi_arbiter (
    input  wire         i_clk,
    input  wire         i_rst,

    input  wire         i_video_stb,
    input  wire [ 31:4] i_video_adr,
    output wire         o_video_ack,

    input  wire         i_clock_stb,
    input  wire [ 31:4] i_clock_adr,
    input  wire [127:0] i_clock_dat,
    output wire         o_clock_ack,

    input  wire         i_cpu_stb,
    input  wire         i_cpu_we,
    input  wire [ 31:2] i_cpu_adr,
    input  wire [ 31:0] i_cpu_dat,
    output wire [ 31:0] o_cpu_rdt,
    output wire         o_cpu_ack,

    output wire         o_ram_stb,
    output wire         o_ram_we,
    output wire         o_ram_video,
    output wire [ 31:4] o_ram_adr,
    output wire [  3:0] o_ram_sel,
    output wire [127:0] o_ram_dat,
    input  wire [127:0] i_ram_rdt,
    input  wire         i_ram_ack
);

    reg others_wait;  // the CPU or the clock has begun a transfer

    wire video = i_video_stb && !others_wait;
    wire clock = i_clock_stb && !video;
    wire cpu   = i_cpu_stb && !video && !clock;

    always @(posedge i_clk) others_wait <= !i_rst && (cpu || clock) && !i_ram_ack;

    assign o_ram_stb   = video || clock || cpu;
    assign o_ram_we    = clock || (cpu && i_cpu_we);
    assign o_ram_video = video;
    assign o_ram_adr   = video ? i_video_adr : clock ? i_clock_adr : i_cpu_adr[31:4];
    assign o_ram_sel   = cpu ? 4'b0001 << i_cpu_adr[3:2] : 4'b1111;
    assign o_ram_dat   = i_clock_stb ? i_clock_dat : {4{i_cpu_dat}};

    assign o_video_ack = i_ram_ack && video;
    assign o_clock_ack = i_ram_ack && clock;
    assign o_cpu_ack   = i_ram_ack && cpu;
    assign o_cpu_rdt   = i_ram_rdt[{i_cpu_adr[3:2], 5'd0} +: 32];

endmodule

`default_nettype wire
