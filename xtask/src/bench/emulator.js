// Runs a program of bench/ on rp2040js, as the peripheral of bench/src/port.rs.
// Takes a job as JSON on stdin and prints what happened; emulator.rs has both types.

import { text } from 'node:stream/consumers';
import { BasePeripheral, RP2040 } from 'rp2040js';

const FLASH = 0x10000000;
const PORT = 0x40070000;
// What a device reads as: a high level on a pin, and the top of a PWM.
const ANSWER = 62_500;
const [INPUT, OUTCOME, SELECT, DATA, STATUS, TIMED, UNTIMED, NAME, FIGURE, HALT] = Array(10).keys();
// For each request.
const MOST_INSTRUCTIONS = 50_000_000;

const { segments, requests } = JSON.parse(await text(process.stdin));
const run = { figures: [], replies: [] };
let reply = { frames: [], cycles: 0 };
let wordsRead = 0;
let executed = 0;
let name = [];
let timed, untimed;
let halted = false;

class Port extends BasePeripheral {
  readUint32(offset) {
    const request = requests[run.replies.length];
    switch (offset / 4) {
      case INPUT:
        halted = !request;
        if (wordsRead >= request?.words.length) throw new Error('read past the end of a request');
        return request?.words[wordsRead++] ?? 0;
      case DATA:
        return ANSWER;
      case STATUS:
        reply.frames.at(-1).failed = request.failing_frame === reply.frames.length - 1;
        return Number(reply.frames.at(-1).failed);
      default:
        throw new Error(`read of port register ${offset}`);
    }
  }

  writeUint32(offset, value) {
    switch (offset / 4) {
      case OUTCOME:
        run.replies.push({ ...reply, failed: value !== 0 });
        reply = { frames: [], cycles: 0 };
        wordsRead = executed = 0;
        break;
      case SELECT:
        reply.frames.push({ chip: value, bytes: [], failed: false });
        break;
      case DATA:
        reply.frames.at(-1).bytes.push(value & 0xff);
        break;
      case TIMED:
        timed = value & ~1;
        break;
      case UNTIMED:
        untimed = value & ~1;
        break;
      case NAME:
        name.push(value);
        break;
      case FIGURE:
        run.figures.push({ name: Buffer.from(name).toString(), value });
        name = [];
        break;
      case HALT:
        halted = true;
        break;
      default:
        throw new Error(`write to port register ${offset}`);
    }
  }
}

const mcu = new RP2040();
const { core } = mcu;
const fail = (part, message) => {
  throw new Error(`${part}: ${message}`);
};
mcu.logger = { debug() {}, info() {}, warn: fail, error: fail };
mcu.peripherals[PORT >>> 12] = new Port(mcu, 'PORT');
for (const { address, bytes } of segments) mcu.flash.set(bytes, address - FLASH);
core.SP = mcu.readUint32(FLASH);
core.PC = mcu.readUint32(FLASH + 4) & ~1;

// Where the timed and the untimed function will return to, while they run.
let timedUntil, untimedUntil;
while (!halted) {
  if (executed++ === MOST_INSTRUCTIONS) throw new Error(`stuck near 0x${core.PC.toString(16)}`);
  if (core.PC === timed) timedUntil = core.LR & ~1;
  if (core.PC === untimed) untimedUntil = core.LR & ~1;
  if (core.PC === timedUntil) timedUntil = undefined;
  if (core.PC === untimedUntil) untimedUntil = undefined;
  const cycles = core.executeInstruction();
  if (timedUntil && !untimedUntil) reply.cycles += cycles;
}
console.log(JSON.stringify(run));
