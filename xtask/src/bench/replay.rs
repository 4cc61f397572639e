//! Plays the frames that a driver sent in the emulator into the chip model, and judges them.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use backlight_sim::Sim;
use backlight_sim::bd9202::{Bd9202, Channel, Config};
use embedded_hal::spi::SpiDevice;

use super::emulator::{Frame, Reply};
use super::scenes::{Call, Command, DARK, Duties, FULL};

const REGISTERS: usize = 18;

/// A frame that fails may or may not have reached the chip.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FailedFrame {
    Arrives,
    IsLost,
}

/// The registers that show `duties`, by the datasheet.
fn registers(duties: Duties) -> [u8; REGISTERS] {
    let mut registers = [0; REGISTERS];
    registers[0] = 0x01;
    for (led, duty) in duties.into_iter().enumerate() {
        registers[1] |= u8::from(duty == FULL) << led;
        registers[2 + 2 * led..][..2].copy_from_slice(&duty.min(FULL - 1).to_le_bytes());
    }
    registers
}

/// How many register bytes the updates among `calls` change, from dark.
pub fn changed_bytes(calls: &[Call]) -> usize {
    let mut before = registers(DARK);
    let mut changed = 0;
    for call in calls {
        if let Command::SetAll(duties) = call.command {
            let after = registers(duties);
            changed += before.iter().zip(&after).filter(|(a, b)| a != b).count();
            before = after;
        }
    }
    changed
}

/// Fails unless each of `chips` chips ends each call right, never shows more light than was asked
/// for, and is repaired after an error.
pub fn judge(chips: usize, calls: &[Call], replies: &[Reply]) -> Result<()> {
    for index in 0..chips {
        for failed_frame in [FailedFrame::Arrives, FailedFrame::IsLost] {
            let mut chip = Replay::new(failed_frame)?;
            for (number, (call, reply)) in calls.iter().zip(replies).enumerate() {
                let frames: Vec<_> = reply.frames.iter().filter(|f| f.chip == index).collect();
                chip.call(call.command, &frames, reply.failed)
                    .with_context(|| format!("call {number}, {call:?}, sent {frames:?}"))?;
            }
        }
    }
    Ok(())
}

struct Replay {
    failed_frame: FailedFrame,
    sim: Sim,
    chip: Bd9202,
    request: Duties,
    /// The brightest duties asked for since the chip was last known to be right, those included.
    ceiling: Duties,
    in_doubt: bool,
}

impl Replay {
    /// Starts with every channel on, so that only a real reset passes for `init`.
    fn new(failed_frame: FailedFrame) -> Result<Self> {
        let sim = Sim::new();
        sim.set_tracing(false);
        let chip = Bd9202::new(&sim, Config::new());
        for (address, data) in (0..).zip(registers([FULL; 8])) {
            chip.spi().write(&[address, data])?;
        }
        Ok(Self {
            failed_frame,
            sim,
            chip,
            request: [FULL; 8],
            ceiling: [FULL; 8],
            in_doubt: false,
        })
    }

    fn call(&mut self, command: Command, frames: &[&Frame], failed: bool) -> Result<()> {
        self.request = match command {
            Command::Init => DARK,
            Command::SetAll(duties) => duties,
            Command::Retry => self.request,
        };
        self.ceiling = std::array::from_fn(|led| self.ceiling[led].max(self.request[led]));
        for frame in frames {
            self.play(frame)?;
        }
        let bus_failed = frames.iter().any(|frame| frame.failed);
        ensure!(failed == bus_failed, "the result is not the bus's");
        if self.in_doubt {
            let closes = frames.first().is_some_and(|frame| frame.bytes.is_empty());
            ensure!(closes, "the cut frame was not closed first");
            let written: BTreeSet<_> = frames.iter().filter_map(|f| f.bytes.first()).collect();
            ensure!(
                failed || written.len() == REGISTERS,
                "not every register was rewritten"
            );
        }
        self.in_doubt = failed;
        if !failed {
            let (found, light) = (self.chip.registers(), self.light());
            ensure!(
                found == registers(self.request),
                "the registers are {found:02X?}"
            );
            ensure!(light == self.request, "the light is {light:?}");
            self.ceiling = self.request;
        }
        Ok(())
    }

    /// Lets the PWM counter wrap after the frame, which is the worst case for a half-written duty.
    fn play(&mut self, frame: &Frame) -> Result<()> {
        ensure!(matches!(frame.bytes.len(), 0 | 2), "a frame is two bytes");
        if !frame.failed || self.failed_frame == FailedFrame::Arrives {
            self.chip.spi().write(&frame.bytes)?;
        }
        self.sim.advance(self.chip.pwm_period());
        let (light, breaches) = (self.light(), self.sim.breaches());
        ensure!(breaches.is_empty(), "the model objects: {breaches:?}");
        let flashes = light
            .iter()
            .zip(&self.ceiling)
            .any(|(now, most)| now > most);
        ensure!(!flashes, "the light flashes to {light:?}");
        Ok(())
    }

    fn light(&self) -> Duties {
        Channel::ALL.map(|channel| (self.chip.light(channel) * f64::from(FULL)).round() as u16)
    }
}
