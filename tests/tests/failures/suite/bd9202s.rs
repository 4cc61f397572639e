//! A BD9202 with and without EN, and panels with one EN line and VSET.

use backlight_core::{IntoDriver, Micros, NoPin, Ohms};
use backlight_sim::{Device, StatusPin};
use bd9202::{
    Channel, Config, Enable, Error, FaultPins, Master, Paired, PanelError, Vset, VsetRange, Zone,
};

use super::*;
use crate::calls::{FIFTH, HALF, NIGHT};
use crate::models::Bd9202s;

type Pins = FaultPins<NoPin, Tap<StatusPin>>;
type Chip<EN = NoPin> = Bd9202<Tap<Device>, EN>;

fn chip<const N: usize>(model: &Bd9202s<N>, index: usize, taps: &Taps) -> Chip {
    let chip = &model.0[index];
    Bd9202::new(taps.on(chip.id(), Pin::Cs, chip.spi()))
}

fn en<const N: usize>(model: &Bd9202s<N>, taps: &Taps) -> Switch {
    taps.on(model.0[0].id(), Pin::En, model.en())
}

fn pins<const N: usize>(model: &Bd9202s<N>, taps: &Taps) -> Pins {
    let fail2 = StatusPin::joined(model.0.iter().map(|chip| chip.fail2()));
    FaultPins::new(NoPin, taps.on(model.0[0].id(), Pin::Fail2, fail2))
}

struct LoneBoard<EN> {
    chip: Chip<EN>,
    pins: Pins,
    delay: Delay,
}

/// The calls of a lone chip that need no EN. One that is powered down rightly refuses to be read.
macro_rules! call_without_en {
    ($board:ident, $call:expr) => {{
        let LoneBoard { chip, pins, delay } = $board;
        let read = |result| match result {
            Err(Error::PoweredDown) => Ok(()),
            other => outcome(other),
        };
        match $call {
            Call::Init => outcome(chip.init().wait()),
            Call::Reset => outcome(chip.reset().wait()),
            Call::First(level) => outcome(chip.set_duty(Channel::Led1, level.into()).wait()),
            Call::Blank => outcome(chip.blank().wait()),
            Call::Unblank => outcome(chip.unblank().wait()),
            Call::Refresh => outcome(chip.refresh().wait()),
            Call::ClearLatchByReset => outcome(chip.clear_latch_by_reset(pins, delay).wait()),
            Call::Check => read(chip.check().wait().map(drop)),
            Call::ReadDuties => read(chip.read_duties().wait().map(drop)),
            Call::Adopt(_) => outcome(chip.adopt().wait()),
            other => dim(chip, delay, other),
        }
    }};
}

impl Board for LoneBoard<Enable<Switch, Delay>> {
    type Model = Bd9202s<1>;

    const KIND: Kind = Kind::Bd9202;
    const OWN_CALLS: &[Call] = &[
        Call::Init,
        Call::Reset,
        Call::First(HALF),
        Call::Fade(NIGHT),
        Call::Blank,
        Call::Unblank,
        Call::ClearLatchByReset,
        Call::Check,
        Call::ReadDuties,
        Call::Adopt(FIFTH),
    ];

    fn new(sim: &Sim, model: &Self::Model, taps: &Taps) -> Self {
        Self {
            chip: chip(model, 0, taps).with_enable(en(model, taps), sim.delay(), Config::new()),
            pins: pins(model, taps),
            delay: sim.delay(),
        }
    }

    fn call(&mut self, call: Call) -> Result<(), Failed> {
        match call {
            Call::PowerUp => outcome(self.chip.power_up().wait()),
            Call::PowerDown => outcome(self.chip.power_down().wait()),
            Call::ClearLatch => outcome(self.chip.clear_latch(&mut self.pins).wait()),
            other => call_without_en!(self, other),
        }
    }

    polled!(Pins);
}

impl Board for LoneBoard<NoPin> {
    type Model = Bd9202s<1>;

    const KIND: Kind = Kind::Bd9202WithoutEn;
    const OWN_CALLS: &[Call] = &[
        Call::Init,
        Call::Reset,
        Call::First(HALF),
        Call::Fade(NIGHT),
        Call::Check,
        Call::ReadDuties,
        Call::Adopt(FIFTH),
    ];

    fn new(sim: &Sim, model: &Self::Model, taps: &Taps) -> Self {
        Self {
            chip: chip(model, 0, taps),
            pins: pins(model, taps),
            delay: sim.delay(),
        }
    }

    fn call(&mut self, call: Call) -> Result<(), Failed> {
        let call = match call {
            Call::PowerUp => Call::Unblank,
            Call::PowerDown => Call::Blank,
            Call::ClearLatch => Call::ClearLatchByReset,
            other => other,
        };
        call_without_en!(self, call)
    }

    polled!(Pins);
}

/// Paired outputs halve the frames, and so leave a quarter of the pairs of failures.
type VsetPanel<const N: usize> =
    Panel<Bd9202<Tap<Device>, NoPin, Paired>, N, Enable<Switch, Delay>, Master<N, Vset<Voltage>>>;

struct PanelBoard<const N: usize, const RISE_MS: u16> {
    /// It is taken out for each request and step, which need it as a supervisor holds it.
    panel: Option<VsetPanel<N>>,
    pins: Pins,
    delay: Delay,
}

impl<const N: usize, const RISE_MS: u16> Board for PanelBoard<N, RISE_MS> {
    type Model = Bd9202s<N>;

    const KIND: Kind = Kind::VsetPanel;
    const IS_LARGE: bool = N > 1;
    const OWN_CALLS: &[Call] = &[
        Call::Init,
        Call::Pattern(HALF),
        Call::Fade(NIGHT),
        Call::Blank,
        Call::Unblank,
        Call::ClearLatchByReset,
        Call::Check,
        Call::ReadDuties,
        Call::Search,
    ];

    fn new(sim: &Sim, model: &Self::Model, taps: &Taps) -> Self {
        let vset = AnalogPin::joined(model.0.iter().map(|chip| chip.vset(ANALOG)));
        let range = VsetRange::new(Ohms::from_kilohms(130), Millivolts::new(2_000)).unwrap();
        let panel = Panel::new(std::array::from_fn(|index| {
            chip(model, index, taps).paired()
        }))
        .with_enable(en(model, taps), sim.delay(), Config::new())
        .with_master()
        .with_vset(
            voltage(taps, model.0[0].id(), Pin::Vset, vset),
            range.with_rise_time(Micros::from_millis(RISE_MS)),
        );
        Self {
            panel: Some(panel),
            pins: pins(model, taps),
            delay: sim.delay(),
        }
    }

    fn call(&mut self, call: Call) -> Result<(), Failed> {
        let Self { panel, pins, delay } = self;
        let panel = panel.as_mut().unwrap();
        match call {
            Call::PowerUp => outcome(panel.power_up().wait()),
            Call::PowerDown => outcome(panel.power_down().wait()),
            Call::Init => outcome(panel.init().wait()),
            Call::Pattern(share) => outcome(panel.set_duty(Zone::new(0), share.into()).wait()),
            Call::Blank => outcome(panel.blank().wait()),
            Call::Unblank => outcome(panel.unblank().wait()),
            Call::Refresh => outcome(panel.refresh().wait()),
            Call::ClearLatch => outcome(panel.clear_latch(pins).wait()),
            Call::ClearLatchByReset => outcome(panel.clear_latch_by_reset(pins, delay).wait()),
            Call::Search => outcome(panel.retire_faulty_zone(pins, delay).wait()),
            Call::Check => outcome(panel.check().wait()),
            Call::ReadDuties => match panel.read_duties().wait() {
                Err(PanelError::Chip(_, Error::PoweredDown)) => Ok(()),
                other => outcome(other),
            },
            other => dim(panel, delay, other),
        }
    }

    fn ask(&mut self, request: Request) {
        let mut driver = self.panel.take().unwrap().into_driver();
        driver.ask(request);
        self.panel = Some(driver.release());
    }

    fn step(&mut self, now: Instant) -> Result<Progress, Failed> {
        let mut driver = self.panel.take().unwrap().into_driver();
        let progress = Supervised::<Pins>::step(&mut driver, now).wait();
        self.panel = Some(driver.release());
        progress.map_err(|_| Failed)
    }
}

#[test]
fn a_bd9202_keeps_its_promises() {
    check::<LoneBoard<Enable<Switch, Delay>>>();
}

#[test]
fn a_bd9202_without_en_keeps_its_promises() {
    check::<LoneBoard<NoPin>>();
}

#[test]
fn a_panel_with_vset_keeps_its_promises() {
    check::<PanelBoard<1, 10>>();
}

#[test]
fn a_panel_of_two_keeps_its_promises() {
    check::<PanelBoard<2, 10>>();
}

#[test]
fn a_panel_whose_vset_rises_at_once_keeps_its_promises() {
    check::<PanelBoard<1, 0>>();
}
