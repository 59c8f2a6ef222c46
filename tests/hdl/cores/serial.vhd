-- A subleq16 with one memory port that has a clock of latency, and byte handshakes for a UART.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity Serial is
    generic (Width : positive := 32);
    port (
        Clk, Rst         : in  std_logic;
        Addr, Wr_Data    : out unsigned(Width - 1 downto 0);
        Rd_Data          : in  unsigned(Width - 1 downto 0);
        Wr_En, Rd_En     : out std_logic;
        Rx_Byte          : in  unsigned(7 downto 0);
        Rx_Full, Tx_Busy : in  std_logic;
        Tx_Byte          : out unsigned(7 downto 0);
        Rx_Take, Tx_Send : out std_logic;
        Done             : out std_logic);
end;

architecture rtl of Serial is
    subtype word is unsigned(Width - 1 downto 0);
    type step_type is (begins, has_a, has_b, has_c, has_source, has_target, receives, stores, sends);

    constant io : word := (others => '1');

    signal step               : step_type;
    signal pc, a, b, c, value : word;
begin
    with step select Addr <=
        pc when begins, pc + 1 when has_a, pc + 2 when has_b, a when has_c, b when others;

    Rd_En   <= '0' when step = stores else '1';
    Wr_En   <= '1' when step = stores and b /= io else '0';
    Wr_Data <= value;
    Tx_Byte <= value(7 downto 0);
    Tx_Send <= not Tx_Busy when step = sends else '0';
    Rx_Take <= Rx_Full when step = receives else '0';
    Done    <= pc(Width - 1);

    process (Clk) begin
        if rising_edge(Clk) then
            case step is
                when begins => if Done = '0' then step <= has_a; end if;
                when has_a  => a <= Rd_Data; step <= has_b;
                when has_b  => b <= Rd_Data; step <= has_c;
                when has_c  => c <= Rd_Data; step <= receives when a = io else has_source;
                when has_source => value <= Rd_Data; step <= sends when b = io else has_target;
                when has_target => value <= Rd_Data - value; step <= stores;
                when receives => if Rx_Full then value <= resize(Rx_Byte, Width); step <= stores; end if;
                when sends => if not Tx_Busy then pc <= pc + 3; step <= begins; end if;
                when stores =>
                    pc   <= c when a /= io and signed(value) <= 0 else pc + 3;
                    step <= begins;
            end case;
            if Rst then
                pc   <= (others => '0');
                step <= begins;
            end if;
        end if;
    end process;
end;
