// Listens to the display on SPI1. It never answers, so its bytes need not stop the emulator.

import { GPIOPinState } from 'rp2040js';
import { spiMode } from './gaps.js';

const FUNCTION_SPI = 1;

/** How an SPI block is set up. The two blocks take turns at the pins, eight at a time. */
export function spiSetting(mcu, block) {
  const spi = mcu.spi[block];
  const isOwn = (pin) => pin.functionSelect === FUNCTION_SPI && (pin.index >> 3) % 2 === block;
  return {
    bits: spi.dataBits,
    mode: spiMode(spi),
    hertz: Math.round(spi.clockFrequency),
    gpios: mcu.gpio.filter(isOwn).map((pin) => pin.index),
  };
}

export class DisplayTap {
  /** The GP numbers of `cs` and `dc`, once the rig has fitted a display. */
  pins;
  #mcu;
  #runs = [];

  constructor(mcu, crashWith) {
    this.#mcu = mcu;
    const spi = mcu.spi[1];
    let byte;
    const byteEnd = mcu.clock.createAlarm(() => {
      if (this.pins) this.#hear(byte);
      else crashWith('SPI1 sends, and no display is fitted');
      spi.completeTransmit(0);
    });
    spi.onTransmit = (mosi) => {
      byte = mosi;
      byteEnd.schedule((spi.dataBits * 1e9) / spi.clockFrequency);
    };
  }

  owns(gpio) {
    return gpio === this.pins?.cs || gpio === this.pins?.dc;
  }

  /** What it has heard since the last call, if anything. */
  take() {
    const runs = this.#runs.splice(0);
    return runs.length > 0 ? { runs, ...spiSetting(this.#mcu, 1) } : undefined;
  }

  /** The display reads D/C with the last bit of a byte. */
  #hear(byte) {
    const isLow = (gpio) => this.#mcu.gpio[gpio].value === GPIOPinState.Low;
    if (!isLow(this.pins.cs)) return;
    const data = this.#runs.at(-1)?.Data;
    if (isLow(this.pins.dc)) this.#runs.push({ Command: byte });
    else if (data) data.push(byte);
    else this.#runs.push({ Data: [byte] });
  }
}
