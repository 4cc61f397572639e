//! The emulator's process, and the messages that `pico.js` or `nrf/bench.py` exchanges with it.

use std::io::{BufRead, BufReader, Write};
use std::process::{ChildStdin, ChildStdout, Stdio};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use serde::{Deserialize, Deserializer, Serialize};

use super::board::{Board, DisplayPins, Gpio};
use super::image::Image;
use crate::toolchain;

/// In the `xtask` folder.
pub const NRF_EMULATOR: &str = "src/emulate/nrf";

/// The real time after which an emulator is killed.
const TIME_LIMIT: Duration = Duration::from_secs(180);

/// What one side does to a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Drive {
    Low,
    High,
    Released,
}

/// A change on a pin of the MCU.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Edge {
    #[serde(rename = "ns", deserialize_with = "nanoseconds")]
    pub time: Duration,
    pub gpio: Gpio,
    pub drive: Drive,
}

/// A byte that the MCU has begun to send.
#[derive(Debug, Deserialize)]
pub struct Byte {
    #[serde(rename = "ns", deserialize_with = "nanoseconds")]
    pub start: Duration,
    pub mosi: u8,
    #[serde(flatten)]
    pub setting: SpiSetting,
}

/// How an SPI block is set up.
#[derive(Debug, Deserialize)]
pub struct SpiSetting {
    pub bits: u8,
    pub mode: usize,
    pub hertz: u32,
    /// The pins that are switched to it; for the chips, those of [`Board::spi`] if all is well.
    pub gpios: Vec<Gpio>,
}

/// What the display has been sent while it was selected.
#[derive(Debug, Deserialize)]
pub struct Traffic {
    pub runs: Vec<Run>,
    #[serde(flatten)]
    pub setting: SpiSetting,
}

/// A part of that, as the D/C pin divides it.
#[derive(Debug, Deserialize)]
pub enum Run {
    Command(u8),
    Data(Vec<u8>),
}

/// What to apply, and how far to run.
#[derive(Debug, Serialize)]
pub struct Request {
    pub until_ns: u128,
    pub inputs: Vec<(Gpio, Drive)>,
    /// The answer to the byte in the last report.
    pub miso: Option<u8>,
    pub display: Option<DisplayPins>,
}

/// What the RP2040's program had used when it last went to sleep.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
pub struct Usage {
    pub sleeps: usize,
    /// Of the processor, while it was awake.
    pub cycles: u64,
    /// The most bytes on the stack.
    pub stack: u32,
}

/// What happened since the last report. The start of a byte ends a run early.
#[derive(Debug, Deserialize)]
pub struct Report {
    #[serde(rename = "ns", deserialize_with = "nanoseconds")]
    pub time: Duration,
    pub edges: Vec<Edge>,
    pub byte: Option<Byte>,
    pub log: Vec<u8>,
    pub crash: Option<String>,
    /// What is left of a running watchdog's time.
    pub watchdog_us: Option<u64>,
    pub display: Option<Traffic>,
    #[serde(default)]
    pub usage: Usage,
}

/// An emulated microcontroller, which runs only when asked to.
pub struct Mcu {
    requests: ChildStdin,
    reports: BufReader<ChildStdout>,
    /// Dropping this ends the process.
    _alive: Sender<()>,
}

impl Mcu {
    pub fn start(image: &Image) -> Result<Self> {
        let (mut interpreter, script) = match image.board {
            Board::Pico => (toolchain::node()?, "src/emulate/pico.js"),
            Board::Nrf52840Dk => (toolchain::python()?, NRF_EMULATOR),
        };
        let mut process = interpreter
            .arg(script)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .with_context(|| format!("cannot start {interpreter:?}"))?;
        let (alive, dropped) = mpsc::channel();
        let mut mcu = Self {
            requests: process.stdin.take().context("no pipe to the emulator")?,
            reports: BufReader::new(process.stdout.take().context("no pipe from the emulator")?),
            _alive: alive,
        };
        thread::spawn(move || {
            let _ = dropped.recv_timeout(TIME_LIMIT);
            let _ = process.kill();
            let _ = process.wait();
        });
        mcu.send(&serde_json::json!({ "flash": image.flash, "rtt": image.rtt }))?;
        // Wait for it, so that no two messages are ever in the pipe.
        mcu.receive::<()>()?;
        Ok(mcu)
    }

    pub fn run(&mut self, request: &Request) -> Result<Report> {
        self.send(request)?;
        self.receive()
    }

    fn send(&mut self, message: &impl Serialize) -> Result<()> {
        let line = serde_json::to_string(message)? + "\n";
        self.requests.write_all(line.as_bytes()).with_context(gone)
    }

    fn receive<T: for<'de> Deserialize<'de>>(&mut self) -> Result<T> {
        let mut line = String::new();
        self.reports.read_line(&mut line).with_context(gone)?;
        serde_json::from_str(&line).with_context(gone)
    }
}

fn gone() -> String {
    format!("the emulator failed, or ran past its limit of {TIME_LIMIT:?}")
}

fn nanoseconds<'de, D: Deserializer<'de>>(number: D) -> Result<Duration, D::Error> {
    u64::deserialize(number).map(Duration::from_nanos)
}
