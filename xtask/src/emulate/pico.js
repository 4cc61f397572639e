// An RP2040 and nothing else, in lockstep with mcu.rs: one line of JSON in, one line out.

import { readSync, writeSync } from 'node:fs';
import { GPIOPinState, RP2040 } from 'rp2040js';
import { DisplayTap, spiSetting } from './display.js';
import { fillEmptyDma, fillPwmDivider, fillSev, fillSysTick } from './gaps.js';

const VECTOR_TABLE = 0x10000100;
const WATCHDOG = 0x40058000;
const DRIVE = { [GPIOPinState.Low]: 'Low', [GPIOPinState.High]: 'High' };

const chunk = Buffer.alloc(1 << 16);

/** The next message, or undefined once the other side has gone. */
function receive() {
  let line = '';
  while (!line.endsWith('\n')) {
    const length = readSync(0, chunk);
    if (length === 0) return undefined;
    line += chunk.toString('latin1', 0, length);
  }
  return JSON.parse(line);
}

function send(message) {
  const line = Buffer.from(`${JSON.stringify(message)}\n`);
  for (let sent = 0; sent < line.length; ) sent += writeSync(1, line, sent);
}

const { flash, rtt } = receive();
const mcu = new RP2040();
const { clock, core } = mcu;
const spi = mcu.spi[0];
const now = () => Math.round(clock.nanos);

let edges = [];
let byte;
let crash;

const crashWith = (reason) => (crash ??= `${reason} (PC ${core.PC.toString(16)})`);
mcu.onBreak = () => crashWith('a panic or a breakpoint');
mcu.logger = {
  debug() {},
  info() {},
  // Start-up touches registers that rp2040js lacks, such as the ring oscillator's.
  warn: (_, message) => message.startsWith('Unimplemented') || crashWith(message),
  error: (_, message) => crashWith(message),
};
const watchdog = mcu.findPeripheral(WATCHDOG);
watchdog.onWatchdogTrigger = () => {
  // Left running, it would fire again and again at this instant.
  watchdog.timer.enable = false;
  crashWith('the watchdog fired');
};
// Its counter falls by two in a microsecond.
const watchdogLeft = () => (watchdog.timer.enable ? watchdog.timer.counter >>> 1 : null);
fillSev(mcu);
fillPwmDivider(mcu);
fillEmptyDma(mcu);
fillSysTick(mcu);

const display = new DisplayTap(mcu, crashWith);
mcu.gpio.forEach((pin, gpio) =>
  pin.addListener((state) => {
    if (!display.owns(gpio)) edges.push({ ns: now(), gpio, drive: DRIVE[state] ?? 'Released' });
  }),
);

let miso;
const byteEnd = clock.createAlarm(() => spi.completeTransmit(miso));
spi.onTransmit = (mosi) => {
  byte = { ns: now(), mosi, ...spiSetting(mcu, 0) };
  byteEnd.schedule((spi.dataBits * 1e9) / spi.clockFrequency);
};

let cycles = 0;
let stack = 0;
let usage = { sleeps: 0, cycles, stack };

function execute() {
  const taken = core.executeInstruction();
  cycles += taken;
  stack = Math.max(stack, stackTop - core.SP);
  if (core.waiting) usage = { sleeps: usage.sleeps + 1, cycles, stack };
  clock.tick((taken * 1e9) / mcu.clkSys);
}

/** Runs to `until`, or to the start of an SPI byte, whose answer comes with the next request. */
function run(until) {
  while (clock.nanos < until && !byte && !crash) {
    if (!core.waiting) {
      execute();
    } else {
      const toAlarm = clock.nextAlarm ? clock.nanosToNextAlarm : Infinity;
      clock.tick(Math.min(toAlarm, until - clock.nanos));
    }
  }
}

/** Empties the first RTT up channel, as a probe does. */
function drainLog() {
  const [buffer, size, write, read] = [28, 32, 36, 40].map((at) => mcu.readUint32(rtt + at));
  const bytes = [];
  for (let at = read; at !== write && bytes.length < size; at = (at + 1) % size) {
    bytes.push(mcu.readUint8(buffer + at));
  }
  mcu.writeUint32(rtt + 40, write);
  return bytes;
}

// What the boot ROM and the second-stage boot loader leave behind.
mcu.flash.set(flash);
core.VTOR = VECTOR_TABLE;
core.reset();
const stackTop = core.SP;
send(null);

const inputs = new Map();
for (let request; (request = receive()); ) {
  miso = request.miso ?? miso;
  display.pins = request.display;
  for (const [gpio, level] of request.inputs) {
    if (inputs.get(gpio) !== level) mcu.gpio[gpio].setInputValue(level === 'High');
    inputs.set(gpio, level);
  }
  run(request.until_ns);
  send({
    ns: now(),
    edges,
    byte,
    log: drainLog(),
    crash,
    watchdog_us: watchdogLeft(),
    display: display.take(),
    usage,
  });
  [edges, byte] = [[], undefined];
}
