// The USB HID usage of each code of PS/2 scan code set 2, or 0 if it is no key's.

`default_nettype none

module ps2_usage (
    input  wire [8:0] i_code,  // the top bit stands for the prefix E0
    output reg  [7:0] o_usage
);

    always @* begin
        case (i_code)
            // A to Z
            9'h01c: o_usage = 4;   9'h032: o_usage = 5;   9'h021: o_usage = 6;   9'h023: o_usage = 7;
            9'h024: o_usage = 8;   9'h02b: o_usage = 9;   9'h034: o_usage = 10;  9'h033: o_usage = 11;
            9'h043: o_usage = 12;  9'h03b: o_usage = 13;  9'h042: o_usage = 14;  9'h04b: o_usage = 15;
            9'h03a: o_usage = 16;  9'h031: o_usage = 17;  9'h044: o_usage = 18;  9'h04d: o_usage = 19;
            9'h015: o_usage = 20;  9'h02d: o_usage = 21;  9'h01b: o_usage = 22;  9'h02c: o_usage = 23;
            9'h03c: o_usage = 24;  9'h02a: o_usage = 25;  9'h01d: o_usage = 26;  9'h022: o_usage = 27;
            9'h035: o_usage = 28;  9'h01a: o_usage = 29;
            // 1 to 9, 0
            9'h016: o_usage = 30;  9'h01e: o_usage = 31;  9'h026: o_usage = 32;  9'h025: o_usage = 33;
            9'h02e: o_usage = 34;  9'h036: o_usage = 35;  9'h03d: o_usage = 36;  9'h03e: o_usage = 37;
            9'h046: o_usage = 38;  9'h045: o_usage = 39;
            // Enter, Escape, Backspace, Tab, Space
            9'h05a: o_usage = 40;  9'h076: o_usage = 41;  9'h066: o_usage = 42;  9'h00d: o_usage = 43;
            9'h029: o_usage = 44;
            // - = [ ] backslash
            9'h04e: o_usage = 45;  9'h055: o_usage = 46;  9'h054: o_usage = 47;  9'h05b: o_usage = 48;
            9'h05d: o_usage = 49;
            // ; ' grave , . / Caps Lock
            9'h04c: o_usage = 51;  9'h052: o_usage = 52;  9'h00e: o_usage = 53;  9'h041: o_usage = 54;
            9'h049: o_usage = 55;  9'h04a: o_usage = 56;  9'h058: o_usage = 57;
            // F1 to F12
            9'h005: o_usage = 58;  9'h006: o_usage = 59;  9'h004: o_usage = 60;  9'h00c: o_usage = 61;
            9'h003: o_usage = 62;  9'h00b: o_usage = 63;  9'h083: o_usage = 64;  9'h00a: o_usage = 65;
            9'h001: o_usage = 66;  9'h009: o_usage = 67;  9'h078: o_usage = 68;  9'h007: o_usage = 69;
            // Print Screen, Scroll Lock
            9'h17c: o_usage = 70;  9'h07e: o_usage = 71;
            // Insert, Home, Page Up, Delete, End, Page Down
            9'h170: o_usage = 73;  9'h16c: o_usage = 74;  9'h17d: o_usage = 75;  9'h171: o_usage = 76;
            9'h169: o_usage = 77;  9'h17a: o_usage = 78;
            // Right, Left, Down, Up
            9'h174: o_usage = 79;  9'h16b: o_usage = 80;  9'h172: o_usage = 81;  9'h175: o_usage = 82;
            // The keypad: Num Lock / * - + Enter, 1 to 9, 0, point
            9'h077: o_usage = 83;  9'h14a: o_usage = 84;  9'h07c: o_usage = 85;  9'h07b: o_usage = 86;
            9'h079: o_usage = 87;  9'h15a: o_usage = 88;  9'h069: o_usage = 89;  9'h072: o_usage = 90;
            9'h07a: o_usage = 91;  9'h06b: o_usage = 92;  9'h073: o_usage = 93;  9'h074: o_usage = 94;
            9'h06c: o_usage = 95;  9'h075: o_usage = 96;  9'h07d: o_usage = 97;  9'h070: o_usage = 98;
            9'h071: o_usage = 99;
            // The 102nd key, Menu
            9'h061: o_usage = 100; 9'h12f: o_usage = 101;
            // Left Ctrl, Shift, Alt, Super, and then the right ones
            9'h014: o_usage = 224; 9'h012: o_usage = 225; 9'h011: o_usage = 226; 9'h11f: o_usage = 227;
            9'h114: o_usage = 228; 9'h059: o_usage = 229; 9'h111: o_usage = 230; 9'h127: o_usage = 231;
            default: o_usage = 0;
        endcase
    end

endmodule

`default_nettype wire
