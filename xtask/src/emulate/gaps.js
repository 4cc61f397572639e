// Where rp2040js 1.4.1 differs from an RP2040.

const SSPCR0 = 0x000;
const SPO = 1 << 6;
const SPH = 1 << 7;
const PWM_DIV = 0x04;

/** SEV must set the event register, or an executor that wakes itself sleeps on at its next WFE. */
export function fillSev(mcu) {
  // The instruction does nothing but log its name.
  mcu.logger.info = (_, message) => {
    if (message === 'SEV') mcu.core.eventRegistered = true;
  };
}

/** Writing a PWM divider its present value must not move the counter; rp2040js rounds it. */
export function fillPwmDivider(mcu) {
  for (const slice of mcu.pwm.channels) {
    const write = slice.writeRegister.bind(slice);
    slice.writeRegister = (offset, value) => {
      if (offset !== PWM_DIV || value !== slice.div) write(offset, value);
    };
  }
}

/** The mode from the register, because `spi.spiMode` swaps modes 2 and 3. */
export function spiMode(spi) {
  const control = spi.readUint32(SSPCR0);
  return (control & SPO ? 2 : 0) + (control & SPH ? 1 : 0);
}
