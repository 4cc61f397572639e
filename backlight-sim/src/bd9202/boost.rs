//! The parts around the boost converter.

/// The boost's output capacitor and its load, for [`Config::with_boost`](super::Config::with_boost).
///
/// The defaults are the parts of the datasheet's board. It gives neither the LEDs' voltage nor the
/// boost's reserve, so those are assumed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Boost {
    pub(super) microfarads: f64,
    pub(super) supply_volts: f64,
    pub(super) rovp1_ohms: u32,
    pub(super) rovp2_ohms: u32,
    pub(super) string_volts: f64,
    pub(super) string_ohms: f64,
    pub(super) bridged_volts: f64,
    pub(super) spare_amps: f64,
}

impl Boost {
    /// The defaults that each setter names.
    pub const fn new() -> Self {
        Self {
            microfarads: 220.0,
            supply_volts: 24.0,
            rovp1_ohms: 560_000,
            rovp2_ohms: 20_000,
            string_volts: 38.4,
            string_ohms: 0.0,
            bridged_volts: 6.4,
            spare_amps: 0.5,
        }
    }

    /// The capacitor on the output. Default: 220 µF.
    ///
    /// # Panics
    ///
    /// If it is not above zero.
    #[must_use]
    pub const fn with_microfarads(mut self, microfarads: f64) -> Self {
        assert!(microfarads > 0.0, "the capacitor must be above zero");
        self.microfarads = microfarads;
        self
    }

    /// The divider from the output to the OVP pin, which is also all that drains a dark chip.
    /// Default: 560 kΩ over 20 kΩ, for 58 V.
    ///
    /// # Panics
    ///
    /// If `rovp2` is zero.
    #[must_use]
    pub const fn with_divider_ohms(mut self, rovp1: u32, rovp2: u32) -> Self {
        assert!(rovp2 > 0, "ROVP2 must be above zero");
        (self.rovp1_ohms, self.rovp2_ohms) = (rovp1, rovp2);
        self
    }

    setters! {
        /// VCC, at which the output rests. Default: 24 V.
        with_supply_volts => supply_volts: f64;
        /// The voltage across a healthy string, with VSET at 2 V. Assumed: 38.4 V, for 12 LEDs.
        with_string_volts => string_volts: f64;
        /// The volts that a whole string loses for each ampere less, as VSET lowers the current.
        /// Default: none. Twelve real LEDs may have up to 48 Ω.
        with_string_ohms => string_ohms: f64;
        /// What a [shorted](super::Fault::LedShort) string lacks of that. Assumed: 6.4 V, for 2 LEDs.
        with_bridged_volts => bridged_volts: f64;
        /// The current that the boost can give beyond that of the lit strings. Assumed: 0.5 A.
        with_spare_amps => spare_amps: f64;
    }

    pub(super) fn farads(&self) -> f64 {
        self.microfarads / 1e6
    }

    pub(super) fn divider_ohms(&self) -> f64 {
        f64::from(self.rovp1_ohms) + f64::from(self.rovp2_ohms)
    }

    /// The output's voltage when the OVP pin has `pin_volts`.
    pub(super) fn output_for(&self, pin_volts: f64) -> f64 {
        pin_volts * self.divider_ohms() / f64::from(self.rovp2_ohms)
    }
}

impl Default for Boost {
    fn default() -> Self {
        Self::new()
    }
}
