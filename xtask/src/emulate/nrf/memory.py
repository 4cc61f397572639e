"""Flash, RAM and the configuration pages, and what EasyDMA and a debug probe do to them."""

import struct

from unicorn import UC_PROT_EXEC, UC_PROT_READ
from unicorn.unicorn_py3.unicorn import Uc

from bench import Crash

FLASH = range(0, 0x10_0000)
RAM = range(0x2000_0000, 0x2004_0000)
FICR_AND_UICR = range(0x1000_0000, 0x1000_2000)
# As embassy-nrf's first start leaves them: P0.18 is the reset pin, and debugging is allowed.
UICR_VALUES = {0x1000_1200: 18, 0x1000_1204: 18, 0x1000_1208: 0x5A}


class Memory:
    def __init__(self, core: Uc, flash: bytes, rtt: int) -> None:
        self._core = core
        self._rtt = rtt
        core.mem_map(FLASH.start, len(FLASH), UC_PROT_READ | UC_PROT_EXEC)
        core.mem_write(FLASH.start, flash)
        core.mem_map(RAM.start, len(RAM))
        core.mem_map(FICR_AND_UICR.start, len(FICR_AND_UICR), UC_PROT_READ)
        core.mem_write(FICR_AND_UICR.start, b"\xff" * len(FICR_AND_UICR))
        for address, value in UICR_VALUES.items():
            core.mem_write(address, struct.pack("<I", value))

    def word(self, address: int) -> int:
        return int.from_bytes(self._core.mem_read(address, 4), "little")

    def read_ram(self, address: int, length: int) -> bytes:
        return bytes(self._core.mem_read(in_ram(address), length))

    def write_ram(self, address: int, data: bytes) -> None:
        self._core.mem_write(in_ram(address), data)

    def drain_log(self) -> bytes:
        """Empties the first RTT up channel."""
        buffer, size, write, read = struct.unpack("<4I", self.read_ram(self._rtt + 28, 16))
        if read == write:
            return b""
        self.write_ram(self._rtt + 40, struct.pack("<I", write))
        ring = self.read_ram(buffer, size)
        return ring[read:write] if read < write else ring[read:] + ring[:write]


def in_ram(address: int) -> int:
    if address not in RAM:
        raise Crash(f"EasyDMA cannot reach {address:08X}h")
    return address
