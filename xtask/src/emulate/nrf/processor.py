"""Unicorn's Cortex-M4, with the sleep and the interrupts that it lacks."""

from typing import NoReturn

from unicorn import UC_HOOK_CODE, arm_const
from unicorn.unicorn_py3.unicorn import Uc, UcError

from bench import Bench, Crash
from memory import FLASH, Memory
from peripheral import EVENTS, Peripheral

PC, LR, SP = arm_const.UC_ARM_REG_PC, arm_const.UC_ARM_REG_LR, arm_const.UC_ARM_REG_SP
WFE, SEV = b"\x20\xbf", b"\x40\xbf"
TRAPS = (0xDE, 0xBE)
"""The high bytes of UDF and BKPT."""
THUMB = 1
RETURN = FLASH.stop - 2
"""Where an interrupt handler returns to."""
FIRST_IRQ_VECTOR = 0x40
SYSTEM_CONTROL = 0xE000_E000
ISER, ICER, AIRCR = (0x100, 0x104), (0x180, 0x184), 0xD0C
PAGE = 0x1000
ACCESS_NS = 250
"""Instructions take no time; an access to a peripheral takes this long."""
SPINNING = 3
"""So many reads in a row of an event that has not come are a loop that waits for it."""


class Processor:
    """Takes interrupts only at WFE, one after the other."""

    def __init__(self, core: Uc, memory: Memory, bench: Bench, flash: bytes) -> None:
        self._core = core
        self._memory = memory
        self._bench = bench
        self._peripherals: dict[int, Peripheral] = {}
        self._enabled_irqs: set[int] = set()
        self._event = False
        self._idle_reads: list[tuple[Peripheral, int]] = []
        core.mmio_map(SYSTEM_CONTROL, PAGE, lambda *_: 0, None, self._write_system, None)
        # A match in data, or within a longer instruction, is never executed.
        for address in range(0, len(flash), 2):
            hook = {WFE: self._on_wfe, SEV: self._on_sev}.get(flash[address : address + 2])
            if hook:
                core.hook_add(UC_HOOK_CODE, hook, begin=address, end=address)

    def attach(self, address: int, peripheral: Peripheral) -> None:
        self._core.mmio_map(address, PAGE, self._read, peripheral, self._write, peripheral)
        # A peripheral's interrupt has the number of its page.
        self._peripherals[(address - 0x4000_0000) // PAGE] = peripheral

    def run(self) -> NoReturn:
        self._core.reg_write(SP, self._memory.word(0))
        address = self._memory.word(4)
        try:
            while True:
                self._core.emu_start(address | THUMB, RETURN)
                address = self._core.reg_read(PC) + len(WFE)
                self._wait_for_event()
        except (Crash, UcError) as error:
            pc = self._core.reg_read(PC)
            trapped = pc in FLASH and self._core.mem_read(pc, 2)[1] in TRAPS
            self._bench.halt(f"{'a panic or a breakpoint' if trapped else error} (PC {pc:x})")

    def _wait_for_event(self) -> None:
        while not (self._take_interrupts() or self._event):
            self._bench.idle()
        self._event = False

    def _take_interrupts(self) -> bool:
        due = [irq for irq in sorted(self._enabled_irqs) if self._peripherals[irq].interrupts()]
        for irq in due:
            context = self._core.context_save()
            self._core.reg_write(LR, RETURN | THUMB)
            self._core.emu_start(self._memory.word(FIRST_IRQ_VECTOR + 4 * irq), RETURN)
            self._core.context_restore(context)
        return bool(due)

    def _on_wfe(self, *_: object) -> None:
        self._core.emu_stop()

    def _on_sev(self, *_: object) -> None:
        self._event = True

    def _read(self, _core: Uc, offset: int, _size: int, peripheral: Peripheral) -> int:
        self._bench.spend(ACCESS_NS)
        if offset not in EVENTS or peripheral.read(offset):
            self._idle_reads = []
        else:
            self._idle_reads.append((peripheral, offset))
            if self._idle_reads[-SPINNING:] == [(peripheral, offset)] * SPINNING:
                self._bench.idle()
        return peripheral.read(offset)

    def _write(self, _: Uc, offset: int, _size: int, value: int, peripheral: Peripheral) -> None:
        self._bench.spend(ACCESS_NS)
        self._idle_reads = []
        peripheral.write(offset, value)

    def _write_system(self, _core: Uc, offset: int, _size: int, value: int, _: None) -> None:
        bits = [bit for bit in range(32) if value >> bit & 1]
        if offset in ISER:
            self._enabled_irqs |= {32 * ISER.index(offset) + bit for bit in bits}
            if missing := self._enabled_irqs - self._peripherals.keys():
                raise Crash(f"interrupts {missing} are not emulated")
        elif offset in ICER:
            self._enabled_irqs -= {32 * ICER.index(offset) + bit for bit in bits}
        elif offset == AIRCR:
            raise Crash("a system reset")
