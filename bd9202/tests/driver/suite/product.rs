//! A monitor under a supervisor, for the tests of recovery.

use std::time::Duration;

use backlight_sim::{ControlPin, Delay, Device, Sim};
use bd9202::{Brightness, Enable, Instant, Millis, State};

use super::monitor::{Monitor, Pins};
use super::{Bd9202, Flavour, Supervised, SupervisedPanel, Supervisor, model};

/// The datasheet's board, with its 220 µF.
pub const CHARGED: model::Config = model::Config::new().with_boost(model::Boost::new());
pub const PLAIN: model::Config = model::Config::new();
pub const HALF: Brightness = Brightness::linear(0x8000);

type En = Enable<ControlPin, Delay>;
/// One EN line, and FAIL pins that are wired together.
pub type Joined = Product<4, SupervisedPanel<Bd9202<Device>, 4, En>, Pins>;
/// An EN line and FAIL pins for each chip.
pub type Separate = Product<4, SupervisedPanel<Bd9202<Device, En>, 4>, [Pins; 4]>;

pub struct Product<const N: usize, C: Supervised<P>, P> {
    pub monitor: Monitor<N>,
    pub light: Supervisor<C, P>,
}

pub fn untraced<const N: usize>(config: model::Config) -> Monitor<N> {
    let sim = Sim::new();
    sim.set_tracing(false);
    Monitor::on(&sim, config)
}

pub fn joined(config: model::Config) -> Joined {
    let monitor = untraced(config);
    let light = Supervisor::new(monitor.with_shared_enable(), monitor.wired_pins());
    Product::lit(monitor, light)
}

pub fn separate(config: model::Config) -> Separate {
    let monitor = untraced(config);
    let light = Supervisor::new(monitor.with_own_enables(), monitor.own_pins());
    Product::lit(monitor, light)
}

impl<const N: usize> Monitor<N> {
    pub fn millis(&self) -> u64 {
        self.sim.now().as_millis() as u64
    }

    pub fn pass(&self, millis: u64) {
        self.sim.advance(Duration::from_millis(millis));
    }

    pub fn set_open(&self, zone: usize, is_open: bool) {
        self.set_fault(zone, model::Fault::LedOpen, is_open);
    }

    pub fn set_fault(&self, zone: usize, kind: fn(model::Channel) -> model::Fault, is_there: bool) {
        let (chip, fault) = (&self.chips[zone / 8], kind(model::Channel::ALL[zone % 8]));
        if is_there {
            chip.inject(fault);
        } else {
            chip.remove(fault);
        }
    }

    pub fn dark_zones(&self) -> Vec<usize> {
        let light = self.light();
        (0..N * 8).filter(|&zone| light[zone] == 0.0).collect()
    }

    /// The most light of any zone since the range was reset, in 1024ths.
    pub fn peak(&self) -> f64 {
        let peaks = self.each_zone(model::Bd9202::peak_light);
        peaks.into_iter().fold(0.0, f64::max) * 1024.0
    }
}

impl<const N: usize, C: Supervised<P>, P> Product<N, C, P> {
    /// One that has been on at half light for a while.
    pub fn lit(monitor: Monitor<N>, mut light: Supervisor<C, P>) -> Self {
        light.set_brightness(HALF);
        light.power_up();
        let mut product = Self { monitor, light };
        product.run(300);
        assert_eq!(product.light.state(), State::On);
        product
    }

    /// Returns the milliseconds until the next poll is due.
    pub fn poll(&mut self) -> u64 {
        let now = Instant::from_millis(self.monitor.millis() as u32);
        let due = self.light.poll(now).wait();
        due.map_or(u32::MAX, Millis::get).into()
    }

    pub fn run(&mut self, millis: u64) {
        let end = self.monitor.millis() + millis;
        while self.monitor.millis() < end {
            let due = self.poll();
            (self.monitor).pass(due.min(end.saturating_sub(self.monitor.millis())));
        }
    }

    /// Runs through a recovery, which must end as `state` within 30 s. Returns its milliseconds.
    #[track_caller]
    pub fn recover_to(&mut self, state: State) -> u64 {
        let start = self.monitor.millis();
        self.run(110);
        while matches!(self.light.state(), State::Starting | State::Recovering) {
            assert!(self.monitor.millis() - start < 30_000, "still recovering");
            self.run(10);
        }
        assert_eq!(self.light.state(), state);
        assert_eq!(self.monitor.sim.breaches(), []);
        self.monitor.millis() - start
    }

    /// Runs until a trial lights `zone` at the least tested duty.
    #[track_caller]
    pub fn run_until_trial_of(&mut self, zone: usize) {
        let start = self.monitor.millis();
        while self.monitor.chips[zone / 8].registers()[2 + zone % 8 * 2] != 84 {
            assert!(self.monitor.millis() - start < 30_000, "no such trial");
            self.run(1);
        }
    }
}
