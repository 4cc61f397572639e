//! The bench: an emulated MCU, wires to the models, a probe on every wire, and the log.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use backlight_sim::{ControlPin, PwmPin, Sim, StatusPin};
use defmt_decoder::{DecodeError, StreamDecoder};
use embedded_hal::digital::{OutputPin, PinState};

use super::board::{Board, DisplayPins, Gpio};
use super::display::Display;
use super::image::Image;
use super::mcu::{Drive, Edge, Mcu, Request, Usage};
use super::meter::{Meter, Waveform};
use super::spi::SpiLink;

/// How often conditions are tested, and the chips' outputs reach the MCU.
pub const STEP: Duration = Duration::from_millis(1);

pub const fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// A chip's input, with the resistor that the wiring table gives it.
pub enum Input {
    /// Pulled low.
    Enable(ControlPin),
    /// Pulled high.
    ChipSelect(ControlPin),
    /// Pulled low.
    Pwm(PwmPin),
}

/// A wire from the MCU to a chip.
struct Wire {
    gpio: Gpio,
    input: Input,
    meter: Meter,
    level: PinState,
    edges: Vec<Duration>,
}

pub struct Rig<'a> {
    sim: Sim,
    board: Board,
    mcu: Mcu,
    spi: SpiLink,
    miso: Option<u8>,
    wires: Vec<Wire>,
    status_pins: Vec<(Gpio, StatusPin)>,
    buttons: Vec<Gpio>,
    pressed: Option<Gpio>,
    display: Option<Display>,
    usage: Usage,
    watchdog_left: Option<Duration>,
    decoder: Box<dyn StreamDecoder + Send + Sync + 'a>,
    log: Vec<String>,
}

impl<'a> Rig<'a> {
    /// Runs `script` on an MCU fresh from reset. A failure comes with the time and the log.
    pub fn run(image: &'a Image, script: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let sim = Sim::new();
        sim.set_tracing(false);
        let mut rig = Self {
            spi: SpiLink::new(&sim, image.board),
            sim,
            board: image.board,
            mcu: Mcu::start(image)?,
            miso: None,
            wires: Vec::new(),
            status_pins: Vec::new(),
            buttons: Vec::new(),
            pressed: None,
            display: None,
            usage: Usage::default(),
            watchdog_left: None,
            decoder: image.log_formats.new_stream_decoder(),
            log: Vec::new(),
        };
        script(&mut rig).map_err(|error| {
            let log = rig.log.join("\n  | ");
            anyhow!("  at {:.3?}: {error:#}\n  | {log}", rig.now())
        })
    }

    pub fn sim(&self) -> &Sim {
        &self.sim
    }

    pub fn board(&self) -> Board {
        self.board
    }

    pub fn spi(&mut self) -> &mut SpiLink {
        &mut self.spi
    }

    pub fn now(&self) -> Duration {
        self.sim.now()
    }

    /// Wires an output of the MCU to a chip.
    pub fn drive(&mut self, gpio: Gpio, mut input: Input) -> Result<()> {
        let level = input.pull();
        if let Input::Enable(pin) | Input::ChipSelect(pin) = &mut input {
            pin.set_state(level)?;
        }
        self.wires.push(Wire {
            gpio,
            input,
            meter: Meter::default(),
            level,
            edges: Vec::new(),
        });
        Ok(())
    }

    /// Wires an output of a chip to the MCU.
    pub fn sense(&mut self, gpio: Gpio, pin: StatusPin) {
        self.status_pins.push((gpio, pin));
    }

    /// Wires a button from a pin of the MCU to ground. The pin is high until it is pressed.
    pub fn fit_button(&mut self, gpio: Gpio) {
        self.buttons.push(gpio);
    }

    /// Runs for `span` with a button held down, and lets it go.
    pub fn press(&mut self, button: Gpio, span: Duration) -> Result<()> {
        ensure!(self.buttons.contains(&button), "{button:?} has no button");
        self.pressed = Some(button);
        let outcome = self.advance(span);
        self.pressed = None;
        outcome
    }

    /// Wires a display to the RP2040's second SPI block.
    pub fn fit_display(&mut self, pins: DisplayPins) {
        self.display = Some(Display::new(pins));
    }

    pub fn display(&self) -> Option<&Display> {
        self.display.as_ref()
    }

    pub fn usage(&self) -> Usage {
        self.usage
    }

    /// How long the RP2040's watchdog has to go, if it is running. When it fires, the run fails.
    pub fn watchdog_left(&self) -> Option<Duration> {
        self.watchdog_left
    }

    /// The firmware's log so far.
    pub fn log(&self) -> &[String] {
        &self.log
    }

    /// How many lines of the log contain `text`.
    pub fn logged(&self, text: &str) -> usize {
        self.log.iter().filter(|line| line.contains(text)).count()
    }

    /// When a wire changed. The first change is away from its resistor's level.
    pub fn edges(&self, gpio: Gpio) -> &[Duration] {
        &self.wire(gpio).edges
    }

    pub fn level(&self, gpio: Gpio) -> PinState {
        self.wire(gpio).level
    }

    pub fn waveform(&self, gpio: Gpio) -> Waveform {
        self.wire(gpio).meter.reading()
    }

    /// Runs until `condition` holds, and fails if that takes longer than `limit`.
    pub fn until(
        &mut self,
        what: &str,
        limit: Duration,
        mut condition: impl FnMut(&Self) -> bool,
    ) -> Result<()> {
        let end = self.now() + limit;
        while !condition(self) {
            ensure!(self.now() < end, "expected within {limit:?}: {what}");
            self.advance(STEP)?;
        }
        Ok(())
    }

    /// Runs until the log has a line with `text`.
    pub fn until_logged(&mut self, text: &str, limit: Duration) -> Result<()> {
        let what = format!("{text:?} in the log");
        self.until(&what, limit, |rig| rig.logged(text) > 0)
    }

    /// Expects these lines in the log, and no others.
    pub fn expect_log(&self, lines: &[&str]) -> Result<()> {
        ensure!(self.log == lines, "the log is not {lines:?}");
        Ok(())
    }

    /// Runs for `span`, and fails if `condition` does not hold all the while.
    pub fn hold(
        &mut self,
        what: &str,
        span: Duration,
        mut condition: impl FnMut(&Self) -> bool,
    ) -> Result<()> {
        let end = self.now() + span;
        while self.now() < end {
            ensure!(condition(self), "expected for {span:?}: {what}");
            self.advance(STEP)?;
        }
        Ok(())
    }

    /// Runs for `span`, and fails on any breach of a datasheet's rules.
    pub fn advance(&mut self, span: Duration) -> Result<()> {
        let end = self.now() + span;
        while self.now() < end {
            self.leap(STEP)?;
            self.expect_no_breach()?;
        }
        Ok(())
    }

    /// Runs for `span` in one step, and leaves breaches to the caller. The chips' outputs reach the
    /// MCU only at the start and with each SPI byte.
    pub fn leap(&mut self, span: Duration) -> Result<()> {
        let end = self.now() + span;
        while self.now() < end {
            let request = Request {
                until_ns: end.as_nanos(),
                inputs: self.input_levels(),
                miso: self.miso.take(),
                display: self.display.as_ref().map(|display| display.pins),
            };
            let report = self.mcu.run(&request)?;
            self.decode(&report.log)?;
            self.watchdog_left = report.watchdog_us.map(Duration::from_micros);
            self.usage = report.usage;
            if let (Some(display), Some(traffic)) = (&mut self.display, report.display) {
                display.hear(traffic)?;
            }
            for edge in report.edges {
                self.catch_up(edge.time);
                self.pass_edge(edge)?;
            }
            self.catch_up(report.time);
            for wire in &mut self.wires {
                wire.pass_waveform(report.time);
            }
            if let Some(byte) = report.byte {
                self.miso = Some(self.spi.exchange(&byte)?);
            }
            if let Some(crash) = report.crash {
                self.expect_no_breach()?;
                bail!("the firmware stopped: {crash}");
            }
        }
        Ok(())
    }

    fn expect_no_breach(&self) -> Result<()> {
        match self.sim.breaches().first() {
            Some(breach) => bail!("breach: {breach}"),
            None => Ok(()),
        }
    }

    fn wire(&self, gpio: Gpio) -> &Wire {
        let wire = self.wires.iter().find(|wire| wire.gpio == gpio);
        wire.expect("a scenario probes only its own wires")
    }

    fn input_levels(&self) -> Vec<(Gpio, Drive)> {
        let level = |high| if high { Drive::High } else { Drive::Low };
        let pins = self.status_pins.iter();
        let pins = pins.map(|(gpio, pin)| (*gpio, level(pin.is_driven_high())));
        let buttons = self.buttons.iter();
        let buttons = buttons.map(|&gpio| (gpio, level(self.pressed != Some(gpio))));
        pins.chain(buttons).collect()
    }

    /// Whether `gpio` is CPUCLK or CPUDI of a chip. embassy-nrf drives their idle levels as GPIOs.
    fn is_spi_output(&self, gpio: Gpio) -> bool {
        let [_, clock, data] = self.board.spi();
        let is_select = |wire: &Wire| matches!(wire.input, Input::ChipSelect(_));
        [clock, data].contains(&gpio) && self.wires.iter().any(is_select)
    }

    fn catch_up(&self, time: Duration) {
        self.sim.advance(time.saturating_sub(self.now()));
    }

    fn pass_edge(&mut self, edge: Edge) -> Result<()> {
        let Some(wire) = self.wires.iter_mut().find(|wire| wire.gpio == edge.gpio) else {
            ensure!(
                edge.drive == Drive::Released || self.is_spi_output(edge.gpio),
                "the MCU drives {:?}, which the wiring table does not give it",
                edge.gpio
            );
            return Ok(());
        };
        let level = match edge.drive {
            Drive::Low => PinState::Low,
            Drive::High => PinState::High,
            Drive::Released => wire.input.pull(),
        };
        if std::mem::replace(&mut wire.level, level) == level {
            return Ok(());
        }
        wire.edges.push(edge.time);
        match &mut wire.input {
            Input::Enable(pin) => pin.set_state(level)?,
            Input::ChipSelect(pin) => {
                self.spi.chip_select_moved(edge.time, level)?;
                pin.set_state(level)?;
            }
            Input::Pwm(_) => {
                wire.meter.edge(edge.time, level);
                wire.pass_waveform(edge.time);
            }
        }
        Ok(())
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<()> {
        self.decoder.received(bytes);
        loop {
            match self.decoder.decode() {
                Err(DecodeError::UnexpectedEof) => return Ok(()),
                frame => {
                    let frame = frame.context("the log is corrupt")?;
                    self.log.push(frame.display_message().to_string());
                }
            }
        }
    }
}

impl Input {
    fn pull(&self) -> PinState {
        match self {
            Self::Enable(_) | Self::Pwm(_) => PinState::Low,
            Self::ChipSelect(_) => PinState::High,
        }
    }
}

impl Wire {
    fn pass_waveform(&mut self, now: Duration) {
        if let Input::Pwm(pin) = &self.input {
            self.meter.advance(now);
            let Waveform { hertz, duty } = self.meter.reading();
            pin.set_waveform(hertz, duty);
        }
    }
}
