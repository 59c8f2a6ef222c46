// Fills the RAM with an image and then zeros, and lets the CPU run. After a reset the image is the one
// in the bitstream, since an SPRAM cannot be configured with contents. i_load starts on another: its
// words, low byte first, and then their CRC, high byte first.

`default_nettype none

module loader #(
    parameter         PROGRAM       = "",  // for $readmemh
    parameter integer PROGRAM_WORDS = 0,   // with none, a reset waits for an image
    parameter integer RAM_WORDS     = 65535
) (
    input  wire        i_clk,
    input  wire        i_rst,

    input  wire        i_load,  // an image begins; whatever was going on is abandoned
    input  wire [ 7:0] i_data,
    input  wire        i_valid,
    input  wire        i_run,   // the image is complete

    output reg         o_write,  // for a RAM that works on the falling edge
    output reg  [15:0] o_address,
    output wire [15:0] o_data,

    output wire        o_running,
    output wire        o_rejected  // the image was damaged, or too large
);

    localparam [2:0] WAIT = 0, COPY = 1, RECEIVE = 2, CLEAR = 3, RUN = 4, REJECTED = 5;
    localparam [16:0] RAM_END = RAM_WORDS[16:0], PROGRAM_END = PROGRAM_WORDS[16:0];

    // CRC-16/CCITT-FALSE. Over a message and its own CRC, it comes to 0.
    function automatic [15:0] crc_after(input [15:0] crc, input [7:0] data);
        integer i;
        begin
            crc_after = crc ^ {data, 8'd0};
            for (i = 0; i < 8; i = i + 1)
                crc_after = {crc_after[14:0], 1'b0} ^ (crc_after[15] ? 16'h1021 : 16'd0);
        end
    endfunction

    localparam integer ROM_BITS = PROGRAM_WORDS > 1 ? $clog2(PROGRAM_WORDS) : 1;

    reg [15:0] rom[0:(PROGRAM_WORDS > 1 ? PROGRAM_WORDS - 1 : 1)];
    initial if (PROGRAM_WORDS != 0) $readmemh(PROGRAM, rom, 0, PROGRAM_WORDS - 1);

    reg [ 2:0] state;
    reg [16:0] next;  // the address of the next word
    reg [15:0] word, rom_word, crc;
    reg        from_rom, has_low_byte, too_large;

    // The ROM is read on the RAM's edge, a clock before the word is written. On the other edge it would
    // have one inverted clock, and nextpnr 0.4 and IceStorm disagree on which bit says so.
    always @(negedge i_clk) rom_word <= rom[next[ROM_BITS-1:0]];

    always @(posedge i_clk) begin
        o_write   <= 0;
        o_address <= next[15:0];
        from_rom  <= state == COPY;
        if (i_rst) begin
            state <= PROGRAM_WORDS != 0 ? COPY : WAIT;
            next  <= 0;
        end else if (i_load) begin
            state        <= RECEIVE;
            next         <= 0;
            crc          <= 16'hFFFF;
            has_low_byte <= 0;
            too_large    <= 0;
        end else if (state == COPY) begin
            o_write <= 1;
            next    <= next + 1;
            if (next == PROGRAM_END - 1) state <= CLEAR;
        end else if (state == RECEIVE && i_valid) begin
            word         <= {i_data, word[15:8]};
            crc          <= crc_after(crc, i_data);
            has_low_byte <= !has_low_byte;
            if (has_low_byte) begin
                o_write <= next < RAM_END;
                next    <= next + 1;
                if (next > RAM_END) too_large <= 1;
            end
        end else if (state == RECEIVE && i_run) begin
            state <= crc == 0 && !has_low_byte && !too_large ? CLEAR : REJECTED;
            next  <= next - 1;  // the last word was the CRC
        end else if (state == CLEAR) begin
            o_write <= next != RAM_END;
            word    <= 0;
            next    <= next + 1;
            if (next == RAM_END) state <= RUN;
        end
    end

    assign o_data     = from_rom ? rom_word : word;
    assign o_running  = state == RUN;
    assign o_rejected = state == REJECTED;

endmodule

`default_nettype wire
