// Where rp2040js 1.4.1 differs from an RP2040.

const SSPCR0 = 0x000;
const SPO = 1 << 6;
const SPH = 1 << 7;
const PWM_DIV = 0x04;
const DMA_BUSY = 1 << 24;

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

/** A DMA transfer of no bytes must end at once; in rp2040js it stays busy for ever. */
export function fillEmptyDma(mcu) {
  for (const channel of mcu.dma.channels) {
    const start = channel.start.bind(channel);
    channel.start = () => {
      start();
      if (channel.transCount === 0) channel.ctrl &= ~DMA_BUSY;
    };
  }
}

/** SysTick must wake a sleeping core, as any other interrupt does. */
export function fillSysTick(mcu) {
  const alarm = mcu.ppb.systickAlarm;
  const { callback } = alarm;
  alarm.callback = () => {
    callback();
    if (mcu.core.waiting && mcu.core.checkForInterrupts()) mcu.core.waiting = false;
  };
}

/** The mode from the register, because `spi.spiMode` swaps modes 2 and 3. */
export function spiMode(spi) {
  const control = spi.readUint32(SSPCR0);
  return (control & SPO ? 2 : 0) + (control & SPH ? 1 : 0);
}
