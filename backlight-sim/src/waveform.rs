//! Draws the trace as a Value Change Dump.

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};

use embedded_hal::spi::{Mode, Phase, Polarity};
use vcd::{IdCode, TimescaleUnit, VarType, Writer};

use crate::signal::Signal;
use crate::time::{Nanos, nanos};
use crate::trace::{Event, EventKind};
use crate::world::World;

pub(crate) fn write(world: &World, out: impl Write) -> io::Result<()> {
    let (tick, scale, unit) = timescale(&world.trace.events);
    let mut vcd = Writer::new(BufWriter::new(out));
    vcd.timescale(scale, unit)?;
    vcd.add_module("board")?;
    let sck = vcd.add_wire(1, "sck")?;
    let mosi = vcd.add_wire(1, "mosi")?;
    let miso = vcd.add_wire(1, "miso")?;
    let mut codes = HashMap::new();
    let mut initial = Vec::new();
    for chip in &world.chips {
        for line in &chip.lines {
            let name = format!("{:?}_{}", line.pin, chip.id.index).to_lowercase();
            let code = match line.signal {
                Signal::Level(_) => vcd.add_wire(1, &name)?,
                _ => vcd.add_var(VarType::Real, 64, &name, None)?,
            };
            codes.insert((chip.id, line.pin), code);
            initial.push((code, line.at_trace_start));
        }
    }
    vcd.upscope()?;
    vcd.enddefinitions()?;

    let mut pen = Pen {
        vcd,
        tick,
        position: world.trace.start / tick,
        mode: world.bus.mode_at_trace_start,
        sck,
        mosi,
        miso,
    };
    pen.vcd.timestamp(pen.position)?;
    pen.vcd.change_scalar(sck, pen.idle_clock())?;
    pen.vcd.change_scalar(mosi, false)?;
    pen.vcd.change_scalar(miso, world.bus.idle_miso != 0)?;
    for (code, signal) in initial {
        match signal {
            Signal::Level(high) => pen.vcd.change_scalar(code, high)?,
            Signal::Pwm(pulses) => pen.vcd.change_real(code, pulses.duty)?,
            Signal::Volts(volts) => pen.vcd.change_real(code, volts)?,
        }
    }

    for event in &world.trace.events {
        let time = nanos(event.time());
        match event.kind() {
            EventKind::Pin { chip, pin, level } | EventKind::Status { chip, pin, level } => {
                pen.move_to(time)?;
                pen.vcd
                    .change_scalar(codes[&(chip, pin)], bool::from(level))?;
            }
            EventKind::Pwm {
                chip,
                pin,
                duty: value,
                ..
            }
            | EventKind::Analog {
                chip,
                pin,
                volts: value,
            } => {
                pen.move_to(time)?;
                pen.vcd.change_real(codes[&(chip, pin)], value)?;
            }
            EventKind::BusMode(mode) => {
                pen.mode = mode;
                pen.move_to(time)?;
                pen.vcd.change_scalar(sck, pen.idle_clock())?;
            }
            EventKind::Byte {
                mosi,
                miso,
                frequency_hz,
            } => pen.bits(time, half_period(frequency_hz), 8, mosi, miso)?,
            EventKind::Bit {
                mosi,
                miso,
                frequency_hz,
            } => {
                let [mosi, miso] = [mosi, miso].map(|level| bool::from(level).into());
                pen.bits(time, half_period(frequency_hz), 1, mosi, miso)?;
            }
            EventKind::Frame { .. } | EventKind::Wait(_) | EventKind::Failure(_) => {}
        }
    }
    // A reader takes the last change in only if some time follows it.
    pen.move_to(world.now)?;
    pen.vcd.flush()
}

fn half_period(frequency_hz: u32) -> Nanos {
    (500_000_000 / Nanos::from(frequency_hz)).max(1)
}

/// The coarsest tick that resolves the fastest clock: sigrok makes a sample of every tick.
fn timescale(events: &[Event]) -> (Nanos, u32, TimescaleUnit) {
    let half_periods = events.iter().filter_map(|event| match event.kind() {
        EventKind::Byte { frequency_hz, .. } | EventKind::Bit { frequency_hz, .. } => {
            Some(half_period(frequency_hz))
        }
        _ => None,
    });
    match half_periods.min() {
        Some(..10) => (1, 1, TimescaleUnit::NS),
        Some(10..100) => (10, 10, TimescaleUnit::NS),
        Some(100..1000) => (100, 100, TimescaleUnit::NS),
        _ => (1000, 1, TimescaleUnit::US),
    }
}

struct Pen<W: Write> {
    vcd: Writer<W>,
    tick: Nanos,
    /// The last timestamp written, in ticks.
    position: u64,
    mode: Mode,
    sck: IdCode,
    mosi: IdCode,
    miso: IdCode,
}

impl<W: Write> Pen<W> {
    fn idle_clock(&self) -> bool {
        self.mode.polarity == Polarity::IdleHigh
    }

    /// Moves on to `time`, and by at least one tick.
    fn move_to(&mut self, time: Nanos) -> io::Result<()> {
        self.position = (time / self.tick).max(self.position.saturating_add(1));
        self.vcd.timestamp(self.position)
    }

    /// Draws the lowest `clocks` bits of `mosi` and `miso`.
    fn bits(
        &mut self,
        end: Nanos,
        half_period: Nanos,
        clocks: u8,
        mosi: u8,
        miso: u8,
    ) -> io::Result<()> {
        self.move_to(end.saturating_sub(2 * Nanos::from(clocks) * half_period))?;
        let mut time = self.position * self.tick;
        let idle = self.idle_clock();
        // The clock's level while the data changes; the edge that leaves it is the sampling one.
        let shifting = idle ^ (self.mode.phase == Phase::CaptureOnSecondTransition);
        for bit in (0..clocks).rev() {
            self.vcd.change_scalar(self.sck, shifting)?;
            self.vcd.change_scalar(self.mosi, mosi >> bit & 1 == 1)?;
            self.vcd.change_scalar(self.miso, miso >> bit & 1 == 1)?;
            self.move_to(time.saturating_add(half_period))?;
            self.vcd.change_scalar(self.sck, !shifting)?;
            time = time.saturating_add(2 * half_period);
            self.move_to(time)?;
        }
        self.vcd.change_scalar(self.sck, idle)
    }
}
