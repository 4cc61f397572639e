"""As much of an nRF52840 as the examples use. An access to any other peripheral fails the run."""

import json
import sys

from unicorn import UC_ARCH_ARM, UC_MODE_MCLASS, UC_MODE_THUMB, arm_const
from unicorn.unicorn_py3.unicorn import Uc

from bench import Bench
from clocks import Clock, Rtc
from gpio import Gpio
from memory import Memory
from peripheral import Peripheral
from processor import Processor
from pwm import Pwm
from spim import Spim


def main() -> None:
    image = json.loads(sys.stdin.readline())
    flash = bytes(image["flash"])
    core = Uc(UC_ARCH_ARM, UC_MODE_THUMB | UC_MODE_MCLASS)
    core.ctl_set_cpu_model(arm_const.UC_CPU_ARM_CORTEX_M4)
    memory = Memory(core, flash, image["rtt"])
    bench = Bench(memory.drain_log)
    processor = Processor(core, memory, bench, flash)

    gpiote = Peripheral()
    gpio = Gpio(bench, gpiote)
    processor.attach(0x4000_0000, Clock())
    processor.attach(0x4000_6000, gpiote)
    processor.attach(0x4000_C000, Peripheral())  # TEMP, which start-up calibrates.
    processor.attach(0x4001_1000, Rtc(bench))
    processor.attach(0x4001_C000, Pwm(bench, gpio, memory.read_ram))
    processor.attach(0x4002_1000, Pwm(bench, gpio, memory.read_ram))
    processor.attach(0x4002_3000, Spim(bench, memory.read_ram, memory.write_ram))
    processor.attach(0x5000_0000, gpio)

    bench.start()
    processor.run()


main()
