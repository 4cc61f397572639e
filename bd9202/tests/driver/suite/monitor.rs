//! A monitor of `N` chips on one bus, and the ways to wire it.

use std::time::Duration;

use backlight_sim::{Analog, AnalogPin, ControlPin, Delay, Device, Sim, StatusPin};
use bd9202::{
    Config, Enable, FaultPins, FilteredPwm, Instant, Millivolts, NoPin, Ohms, VsetRange, Zone,
    checked,
};

use super::{Bd9202, Flavour, Panel, Supervised, Supervisor, model};

pub type Shared<const N: usize, M = bd9202::NoMaster> =
    Panel<Bd9202<Device>, N, Enable<ControlPin, Delay>, M>;
pub type Pins = FaultPins<StatusPin, StatusPin>;

/// The model's RSET, up to the clamp.
pub const VSET: VsetRange = checked!(VsetRange::new(
    Ohms::from_kilohms(130),
    Millivolts::new(2_400)
));

pub struct Monitor<const N: usize> {
    pub sim: Sim,
    pub chips: [model::Bd9202; N],
}

impl<const N: usize> Monitor<N> {
    pub fn new() -> Self {
        Self::on(&Sim::new(), model::Config::new())
    }

    pub fn on(sim: &Sim, config: model::Config) -> Self {
        Self {
            sim: sim.clone(),
            chips: std::array::from_fn(|_| model::Bd9202::new(sim, config)),
        }
    }

    pub fn without_enable(&self) -> Panel<Bd9202<Device>, N> {
        Panel::new(self.chips.each_ref().map(|chip| Bd9202::new(chip.spi())))
    }

    pub fn with_own_enables(&self) -> Panel<Bd9202<Device, Enable<ControlPin, Delay>>, N> {
        Panel::new(self.chips.each_ref().map(|chip| {
            Bd9202::new(chip.spi()).with_enable(chip.en(), self.sim.delay(), Config::new())
        }))
    }

    pub fn with_shared_enable(&self) -> Shared<N> {
        self.without_enable()
            .with_enable(self.en(), self.sim.delay(), Config::new())
    }

    pub fn en(&self) -> ControlPin {
        ControlPin::joined(self.chips.iter().map(model::Bd9202::en))
    }

    pub fn wired_pins(&self) -> Pins {
        FaultPins::new(
            StatusPin::joined(self.chips.iter().map(model::Bd9202::fail1)),
            self.fail2().release().1,
        )
    }

    pub fn fail2(&self) -> FaultPins<NoPin, StatusPin> {
        FaultPins::new(
            NoPin,
            StatusPin::joined(self.chips.iter().map(model::Bd9202::fail2)),
        )
    }

    pub fn own_pins(&self) -> [Pins; N] {
        self.chips
            .each_ref()
            .map(|chip| FaultPins::new(chip.fail1(), chip.fail2()))
    }

    pub fn vset(&self, steps: u16) -> FilteredPwm<AnalogPin> {
        let pins = self
            .chips
            .iter()
            .map(|chip| chip.vset(Analog::new(3.3, steps)));
        FilteredPwm::new(AnalogPin::joined(pins), Millivolts::new(3_300))
    }

    pub fn each_zone<T>(&self, look: impl Fn(&model::Bd9202, model::Channel) -> T) -> Vec<T> {
        let zones = self
            .chips
            .iter()
            .flat_map(|chip| model::Channel::ALL.map(|channel| (chip, channel)));
        zones.map(|(chip, channel)| look(chip, channel)).collect()
    }

    /// Each zone's light in 1024ths, once the counters have wrapped.
    pub fn light(&self) -> Vec<f64> {
        self.sim.advance(self.chips[0].pwm_period());
        self.each_zone(|chip, channel| chip.light(channel) * 1024.0)
    }

    /// Gives one chip a `fault` that is gone after `millis`. Nothing is polled meanwhile.
    pub fn pass_with_fault(&self, chip: usize, fault: model::Fault, millis: u64) {
        self.chips[chip].inject(fault);
        self.pass(millis);
        self.chips[chip].remove(fault);
    }

    pub fn reset_light_range(&self) {
        self.light();
        self.chips.iter().for_each(model::Bd9202::reset_light_range);
    }

    /// Each zone's most light since then, in 1024ths.
    pub fn peaks(&self) -> Vec<f64> {
        self.light();
        self.each_zone(|chip, channel| chip.peak_light(channel) * 1024.0)
    }

    /// Each zone's least light since then, in 1024ths.
    pub fn troughs(&self) -> Vec<f64> {
        self.light();
        self.each_zone(|chip, channel| chip.trough_light(channel) * 1024.0)
    }

    /// Makes the bus so slow that the counters wrap between any two frames.
    pub fn show_every_frame(&self) {
        self.sim.bus().set_frequency_hz(5_000);
    }

    /// Polls `light` this many times, a millisecond apart.
    pub fn poll<C: Supervised<P>, P>(&self, light: &mut Supervisor<C, P>, times: u32) {
        for _ in 0..times {
            let now = Instant::from_millis(self.sim.now().as_millis() as u32);
            light.poll(now).wait();
            self.sim.advance(Duration::from_millis(1));
        }
    }

    pub fn break_string(&self, zone: Zone, fault: fn(model::Channel) -> model::Fault) {
        self.chips[zone.get() / 8].inject(fault(model::Channel::ALL[zone.get() % 8]));
        self.light();
        self.light();
    }
}
