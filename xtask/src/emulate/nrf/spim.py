"""An SPI master with EasyDMA."""

from functools import partial

from bench import Bench, Byte, Crash
from peripheral import DISCONNECTED, ENABLE, Peripheral, ReadRam, WriteRam

START = 0x010
END = 0x118
PSEL_SCK, PSEL_MOSI, PSEL_MISO = 0x508, 0x50C, 0x510
FREQUENCY = 0x524
RXD_PTR, RXD_MAXCNT, TXD_PTR, TXD_MAXCNT = 0x534, 0x538, 0x544, 0x548
CONFIG, ORC = 0x554, 0x5C0
ENABLED = 7
LSB_FIRST = 1
"""In CONFIG. The two bits above it are the SPI mode."""
HERTZ = {0x0200_0000 << step: 125_000 << step for step in range(7)}


class Spim(Peripheral):
    """Takes each byte from RAM as it begins, and stores the answer as it ends."""

    def __init__(self, bench: Bench, read_ram: ReadRam, write_ram: WriteRam) -> None:
        super().__init__(dict.fromkeys([PSEL_SCK, PSEL_MOSI, PSEL_MISO], DISCONNECTED))
        self._bench = bench
        self._read_ram = read_ram
        self._write_ram = write_ram
        self.tasks[START] = self._start

    def _start(self) -> None:
        enable, config, frequency = (self.registers[at] for at in (ENABLE, CONFIG, FREQUENCY))
        if enable != ENABLED or config & LSB_FIRST or frequency not in HERTZ:
            raise Crash("an SPIM that is disabled, LSB first or above 8 MHz is not emulated")
        self._begin_byte(0)

    def _begin_byte(self, index: int) -> None:
        registers = self.registers
        if index >= max(registers[TXD_MAXCNT], registers[RXD_MAXCNT]):
            self.signal(END)
            return
        mosi = registers[ORC]
        if index < registers[TXD_MAXCNT]:
            [mosi] = self._read_ram(registers[TXD_PTR] + index, 1)
        pins = [registers[psel] for psel in (PSEL_MISO, PSEL_SCK, PSEL_MOSI)]
        now, hertz = self._bench.now, HERTZ[registers[FREQUENCY]]
        byte = Byte(
            ns=round(now),
            mosi=mosi,
            bits=8,
            mode=registers[CONFIG] >> 1,
            hertz=hertz,
            gpios=[pin for pin in pins if not pin & DISCONNECTED],
        )
        end = partial(self._end_byte, index, self._bench.exchange(byte))
        self._bench.set_alarm(self, now + 8e9 / hertz, end)

    def _end_byte(self, index: int, miso: int) -> None:
        if index < self.registers[RXD_MAXCNT]:
            self._write_ram(self.registers[RXD_PTR] + index, bytes([miso]))
        self._begin_byte(index + 1)
