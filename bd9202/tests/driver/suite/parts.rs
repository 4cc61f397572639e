//! Boards that the datasheet allows as much as its own, and the settings that the manual gives them.

use std::time::Duration;

use backlight_tests::rig::Rng;
use bd9202::{Duty, FaultPins, Micros, Millivolts, Ohms, Picofarads, VsetRange, board};

use super::model;

/// The most by which the manual lets a string's voltage differ over VSET's range.
const SWING_VOLTS: f64 = 2.5;
/// Where the datasheet's divider has OVP.
const OVP_VOLTS: f64 = 58.0;

#[derive(Clone, Copy, Debug)]
pub struct Parts {
    pub microfarads: f64,
    /// Of a string at full light, as is `milliamps`.
    pub volts: f64,
    pub milliamps: f64,
    pub ohms_per_led: f64,
    /// VSET at full light. The firmware may lower it to 0.9 V.
    pub vset_volts: f64,
    pub vset_filter: Duration,
    pub cp2_picofarads: u32,
}

impl Parts {
    /// The datasheet's capacitors, with 130 kΩ on ISET.
    pub const TYPICAL: Self = Self {
        microfarads: 220.0,
        volts: 38.4,
        milliamps: 98.4,
        ohms_per_led: 0.0,
        vset_volts: 2.0,
        vset_filter: Duration::ZERO,
        cp2_picofarads: 27,
    };

    /// A board with VSET tied to 2 V. Each value is at one of its limits half of the time.
    pub fn random(rng: &mut Rng) -> Self {
        let mut within = |least: f64, most: f64| {
            least + (most - least) * (2.0 * rng.f64() - 0.5).clamp(0.0, 1.0)
        };
        Self {
            microfarads: within(176.0, 264.0),
            volts: within(34.0, 42.0),
            milliamps: within(40.0, 150.0),
            ohms_per_led: within(0.0, 4.0),
            vset_volts: 2.0,
            vset_filter: Duration::from_secs_f64(within(0.0, 0.01)),
            cp2_picofarads: within(10.0, 47.0).round() as u32,
        }
    }

    /// The same board with the widest range of VSET that keeps to the manual's swing, and to 40 mA.
    pub fn dimmed_by_vset(self) -> Self {
        let least = (self.milliamps - 1e3 * SWING_VOLTS / self.ohms()).max(40.0);
        let vset_volts = (0.9 * (self.milliamps + 8.0) / (least + 8.0)).min(2.0);
        Self { vset_volts, ..self }
    }

    pub fn model(self) -> model::Config {
        let above_full = (self.milliamps_at(2.0) - self.milliamps) / 1e3;
        let boost = model::Boost::new()
            .with_microfarads(self.microfarads)
            .with_string_volts(self.volts + self.ohms() * above_full)
            .with_string_ohms(self.ohms());
        model::Config::new()
            .with_boost(boost)
            .with_rset_ohms(self.rset().get())
            .with_vset_filter(self.vset_filter)
            .with_cp2_picofarads(self.cp2_picofarads)
    }

    /// The model's light at full brightness, which it gives as a share of that at 2 V.
    pub fn full_light(self) -> f64 {
        self.milliamps / self.milliamps_at(2.0)
    }

    /// With the default rise time.
    pub fn range(self) -> VsetRange {
        let full = Millivolts::new((self.vset_volts * 1e3).round() as u32);
        VsetRange::new(self.rset(), full).unwrap()
    }

    /// With five time constants to rise, where that is more than the default.
    pub fn range_for_the_filter(self) -> VsetRange {
        let time = (5 * self.vset_filter).as_micros().max(10_000);
        self.range().with_rise_time(Micros::new(time as u32))
    }

    /// Tells the pins of CP2, and of nothing else.
    pub fn matched<F1, F2>(self, pins: FaultPins<F1, F2>) -> FaultPins<F1, F2> {
        pins.with_least_tested_duty(self.least_tested())
    }

    /// The manual's discharge time, for the least current and the strings' voltage there.
    pub fn discharge_time(self, least_vset: f64) -> Micros {
        let amps = self.milliamps_at(least_vset) / 1e3;
        let volts = self.volts - self.ohms() * (self.milliamps / 1e3 - amps);
        let duty = f64::from(self.least_tested().get() / 7);
        let micros = self.microfarads * (OVP_VOLTS - volts) * 512.0 / (amps * duty);
        Micros::new(micros as u32)
    }

    fn least_tested(self) -> Duty {
        let cp2 = Picofarads::new(self.cp2_picofarads);
        board::least_tested_duty(Ohms::from_kilohms(51), cp2).unwrap()
    }

    /// Of twelve LEDs.
    fn ohms(self) -> f64 {
        12.0 * self.ohms_per_led
    }

    /// From the datasheet's formula, with 0.1 % to spare so that rounding stays below 150 mA.
    fn rset(self) -> Ohms {
        let kilohms = self.vset_volts * 7_980.0 / (self.milliamps + 8.0) - 20.0;
        Ohms::new((kilohms * 1_001.0) as u32)
    }

    fn milliamps_at(self, vset_volts: f64) -> f64 {
        (self.milliamps + 8.0) * vset_volts / self.vset_volts - 8.0
    }
}
