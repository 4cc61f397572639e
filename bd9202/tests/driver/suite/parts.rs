//! Boards that the datasheet allows as much as its own, and the settings that the manual gives them.

use std::time::Duration;

use bd9202::{Micros, Millivolts, Ohms, VsetRange};

use super::model;

/// The most by which the manual lets a string's voltage differ over VSET's range.
const SWING_VOLTS: f64 = 2.5;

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
