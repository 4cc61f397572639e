//! Other ways to wire the LED chips of `boards`.

use backlight_core::{Millivolts, NoDelay, NoPin, Ohms};
use backlight_sim::{AnalogPin, ControlPin, PwmPin, Sim};
use bd9202::{Enable, Independent, Vset, VsetRange, WriteOnly};
use bd9420_ctl::{HybridVref, ThreeGroups, Vref};

use super::*;
use crate::adc::Adc;

/// The items of [`Board`] that are the same as on `$board`, which is the wiring's one field.
macro_rules! chips_of {
    ($board:ty) => {
        const FRAMES: u64 = <$board>::FRAMES;
        const OPEN_ZONE: usize = <$board>::OPEN_ZONE;

        fn new(sim: &Sim) -> Self {
            Self(<$board>::new(sim))
        }

        fn chip(&self) -> sim::ChipId {
            self.0.chip()
        }

        fn lights(&self) -> Vec<f64> {
            self.0.lights()
        }

        fn set_broken(&self, is_broken: bool) {
            self.0.set_broken(is_broken);
        }

        fn set_open(&self, is_open: bool) {
            self.0.set_open(is_open);
        }

        fn reset_outputs(&self) {
            self.0.reset_outputs();
        }

        fn is_latched(&self) -> bool {
            self.0.is_latched()
        }

        fn take_peak(&self) -> f64 {
            self.0.take_peak()
        }

        fn bd9202s(&self) -> &[OneBd9202] {
            self.0.bd9202s()
        }
    };
}

type En = Enable<ControlPin, NoDelay>;

/// EN is tied high.
pub struct NoEnBd9202(pub OneBd9202);

impl Board for NoEnBd9202 {
    type Chip = Bd9202<Spi>;
    type Pins = FailPins;

    const FLOOR: f64 = OneBd9202::FLOOR;
    const IS_SWITCHED: bool = false;

    chips_of!(OneBd9202);

    fn supervisor(&self) -> Supervisor<Self::Chip, FailPins> {
        Supervisor::new(Bd9202::new(Noisy(self.0.0.spi())), self.0.fail_pins())
    }
}

/// CPUDO is not wired.
pub struct WriteOnlyBd9202(pub OneBd9202);

impl Board for WriteOnlyBd9202 {
    type Chip = Bd9202<Spi, En, Independent, WriteOnly>;
    type Pins = FailPins;

    const FLOOR: f64 = OneBd9202::FLOOR;

    chips_of!(OneBd9202);

    fn supervisor(&self) -> Supervisor<Self::Chip, FailPins> {
        let (chip, pins) = self.0.supervisor().release();
        Supervisor::new(chip.write_only(), pins)
    }
}

/// Four chips, each with an EN line and FAIL pins of its own.
pub struct SeparateLines(pub Monitor);

impl Board for SeparateLines {
    type Chip = SupervisedPanel<Bd9202<Spi, En>, 4>;
    type Pins = [FailPins; 4];

    const FLOOR: f64 = Monitor::FLOOR;
    const HAS_OWN_EN: bool = true;

    chips_of!(Monitor);

    fn supervisor(&self) -> Supervisor<Self::Chip, Self::Pins> {
        let [a, b, c, d] = self.0.0.each_ref().map(|chip| chip.supervisor().release());
        Supervisor::new(Panel::new([a.0, b.0, c.0, d.0]), [a.1, b.1, c.1, d.1])
    }
}

/// Four chips, each with an EN line of its own, and their FAIL pins wired together.
pub struct SeparateEn(pub SeparateLines);

impl Board for SeparateEn {
    type Chip = <SeparateLines as Board>::Chip;
    type Pins = FailPins;

    const FLOOR: f64 = Monitor::FLOOR;
    const HAS_OWN_EN: bool = true;

    chips_of!(SeparateLines);

    fn supervisor(&self) -> Supervisor<Self::Chip, FailPins> {
        Supervisor::new(self.0.supervisor().release().0, self.0.0.fail_lines())
    }
}

/// Four chips with EN tied high, and their FAIL pins wired together.
pub struct NoEnMonitor(pub Monitor);

impl Board for NoEnMonitor {
    type Chip = SupervisedPanel<Bd9202<Spi>, 4>;
    type Pins = FailPins;

    const FLOOR: f64 = Monitor::FLOOR;
    const IS_SWITCHED: bool = false;

    chips_of!(Monitor);

    fn supervisor(&self) -> Supervisor<Self::Chip, FailPins> {
        Supervisor::new(self.0.panel(), self.0.fail_lines())
    }
}

/// Four chips with EN tied high, each with FAIL pins of its own.
pub struct NoEnSeparatePins(pub Monitor);

impl Board for NoEnSeparatePins {
    type Chip = <NoEnMonitor as Board>::Chip;
    type Pins = [FailPins; 4];

    const FLOOR: f64 = Monitor::FLOOR;
    const IS_SWITCHED: bool = false;

    chips_of!(Monitor);

    fn supervisor(&self) -> Supervisor<Self::Chip, Self::Pins> {
        Supervisor::new(
            self.0.panel(),
            self.0.0.each_ref().map(OneBd9202::fail_pins),
        )
    }
}

/// One chip as a panel, which can search for a faulty string.
pub struct PanelOfOne(pub OneBd9202);

impl Board for PanelOfOne {
    type Chip = SupervisedPanel<Bd9202<Spi, En>, 1>;
    type Pins = FailPins;

    const FLOOR: f64 = OneBd9202::FLOOR;

    chips_of!(OneBd9202);

    fn supervisor(&self) -> Supervisor<Self::Chip, FailPins> {
        let (chip, pins) = self.0.supervisor().release();
        Supervisor::new(Panel::new([chip]), pins)
    }
}

/// The master level moves VSET too.
pub struct VsetMonitor(pub Monitor);

impl Board for VsetMonitor {
    type Chip = SupervisedPanel<Bd9202<Spi>, 4, En, Vset<Filtered>>;
    type Pins = FailPins;

    /// With 130 kΩ on ISET, 0.9 V gives 39.9 mA and 2 V gives 98.4 mA.
    const FLOOR: f64 = Monitor::FLOOR * 39.9 / 98.4;
    const LOWEST_STEP: f64 = Monitor::FLOOR;
    const SETTLES: bool = true;

    chips_of!(Monitor);

    fn supervisor(&self) -> Supervisor<Self::Chip, FailPins> {
        let (panel, pins) = self.0.supervisor().release();
        let vset = AnalogPin::joined(self.0.0.iter().map(|chip| chip.0.vset(ANALOG)));
        let range = VsetRange::new(Ohms::from_kilohms(130), Millivolts::new(2_000)).unwrap();
        Supervisor::new(panel.release().with_vset(filtered(vset), range), pins)
    }
}

/// Three groups, VREF as part of the brightness, and both RT and OVP sensed.
pub struct HybridBd9420(pub Bd9420Board);

impl Board for HybridBd9420 {
    type Chip = Bd9420<
        ControlPin,
        ThreeGroups<ControlPin, PwmPin, PwmPin, PwmPin>,
        HybridVref<Filtered>,
        NoDelay,
    >;
    type Pins = bd9420_ctl::FaultPins<Input, Adc>;

    /// VREF goes down from 3 V to 0.6 V.
    const FLOOR: f64 = Bd9420Board::FLOOR / 5.0;
    const SETTLES: bool = true;
    const FADE_OUT: f64 = Bd9420Board::FADE_OUT;

    chips_of!(Bd9420Board);

    fn supervisor(&self) -> Supervisor<Self::Chip, Self::Pins> {
        let chip = &self.0.0;
        let (a, b, c) = (chip.pwm_a(PWM), chip.pwm_b(PWM), chip.pwm_c(PWM));
        let groups = ThreeGroups::new(chip.sel(), a, b, c);
        let vref = HybridVref::new(filtered(chip.vref(ANALOG)), Vref::MAX);
        let pins = bd9420_ctl::FaultPins::new(Noisy(chip.rt()), Adc(chip.clone()));
        let chip = Bd9420::new(chip.stb(), groups, vref, NoDelay, Bd9420Board::config());
        Supervisor::new(chip, pins)
    }

    fn shows_fault(&self) -> bool {
        self.0.shows_fault()
    }
}

/// OVP is sensed and RT is not, so no latch shows.
pub struct OvpOnlyBd9420(pub Bd9420Board);

impl Board for OvpOnlyBd9420 {
    type Chip = <Bd9420Board as Board>::Chip;
    type Pins = bd9420_ctl::FaultPins<NoPin, Adc>;

    const FLOOR: f64 = Bd9420Board::FLOOR;
    const FADE_OUT: f64 = Bd9420Board::FADE_OUT;

    chips_of!(Bd9420Board);

    fn supervisor(&self) -> Supervisor<Self::Chip, Self::Pins> {
        let pins = bd9420_ctl::FaultPins::new(NoPin, Adc(self.0.0.clone()));
        Supervisor::new(self.0.supervisor().release().0, pins)
    }

    fn shows_fault(&self) -> bool {
        self.0.0.ovp_volts() > 3.0
    }
}
