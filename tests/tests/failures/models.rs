//! The models, as the search looks at them.

use backlight_sim::{ControlPin, Sim, bd9202, bd9420, m62295, ml4876, tb62771};
use embedded_hal::digital::OutputPin;

use crate::board::{DARK, Kind, Lights, Model, Span};
use crate::calls::Asked;

fn is_lit(asked: &Asked, kind: Kind) -> bool {
    asked.lights(kind) != DARK
}

impl Model for tb62771::Tb62771 {
    fn new(sim: &Sim) -> Self {
        Self::new(sim, Default::default())
    }

    fn lights(&self) -> Lights {
        [self.light(tb62771::Channel::Out1); 3]
    }

    fn is_as(&self, asked: &Asked, kind: Kind) -> bool {
        self.mode()
            == match (asked.is_powered(), is_lit(asked, kind)) {
                (false, _) => tb62771::Mode::Shutdown,
                (true, false) => tb62771::Mode::Standby,
                (true, true) => tb62771::Mode::Operation,
            }
    }

    fn have_pwms_stopped(self) -> bool {
        self.en().set_high().unwrap();
        self.lights() == DARK
    }
}

impl Model for bd9420::Bd9420 {
    fn new(sim: &Sim) -> Self {
        Self::new(sim, Default::default())
    }

    fn lights(&self) -> Lights {
        use bd9420::Channel::{Ch1, Ch3, Ch5};
        [self.light(Ch1), self.light(Ch3), self.light(Ch5)]
    }

    fn is_as(&self, asked: &Asked, kind: Kind) -> bool {
        self.stb().is_driven_high() == asked.is_powered()
            && (!is_lit(asked, kind) || self.mode() == bd9420::Mode::Operation)
    }

    fn have_pwms_stopped(self) -> bool {
        self.stb().set_high().unwrap();
        self.lights() == DARK
    }

    fn is_charged(&self) -> bool {
        self.is_output_charged()
    }
}

impl Model for ml4876::Ml4876 {
    fn new(sim: &Sim) -> Self {
        let config = ml4876::Config::new().with_brightness_range(0.0, 2.5);
        // So that a lamp at its least light differs from a dark one.
        Self::new(
            sim,
            config
                .with_dimmest_light(0.001)
                .with_contrast_range(0.0, 2.5),
        )
    }

    fn lights(&self) -> Lights {
        [self.light(); 3]
    }

    fn is_as(&self, asked: &Asked, kind: Kind) -> bool {
        let mode = match (asked.is_powered(), is_lit(asked, kind)) {
            (false, _) => ml4876::Mode::Shutdown,
            (true, false) => ml4876::Mode::ContrastOnly,
            (true, true) => ml4876::Mode::Operation,
        };
        let is_right = |contrast: f64| (contrast - asked.contrast).abs() < 0.001;
        self.mode() == mode && self.contrast_level().is_none_or(is_right)
    }
}

impl Model for m62295::M62295 {
    fn new(sim: &Sim) -> Self {
        Self::new(sim, Default::default())
    }

    fn lights(&self) -> Lights {
        [self.light(); 3]
    }

    fn is_as(&self, asked: &Asked, kind: Kind) -> bool {
        self.pc().is_driven_high() == is_lit(asked, kind)
    }
}

/// Chips on one bus. The parts are LED1 and LED8 of the first, and LED4 of the last.
#[derive(Clone)]
pub struct Bd9202s<const N: usize>(pub [bd9202::Bd9202; N]);

impl<const N: usize> Bd9202s<N> {
    pub fn en(&self) -> ControlPin {
        ControlPin::joined(self.0.iter().map(bd9202::Bd9202::en))
    }

    fn parts(&self, look: fn(&bd9202::Bd9202, bd9202::Channel) -> f64) -> Lights {
        use bd9202::Channel::{Led1, Led4, Led8};
        let (first, last) = (&self.0[0], &self.0[N - 1]);
        [look(first, Led1), look(first, Led8), look(last, Led4)]
    }
}

impl<const N: usize> Model for Bd9202s<N> {
    const CHIPS: [usize; 3] = [0, 0, N - 1];

    fn new(sim: &Sim) -> Self {
        Self([(); N].map(|()| bd9202::Bd9202::new(sim, Default::default())))
    }

    fn lights(&self) -> Lights {
        self.parts(bd9202::Bd9202::light)
    }

    fn is_as(&self, asked: &Asked, kind: Kind) -> bool {
        kind == Kind::Bd9202WithoutEn || self.0[0].en().is_driven_high() == asked.is_powered()
    }

    fn span(&self) -> Span {
        Span {
            least: self.parts(bd9202::Bd9202::trough_light),
            most: self.parts(bd9202::Bd9202::peak_light),
        }
    }

    fn begin_span(&self) {
        self.0.iter().for_each(bd9202::Bd9202::reset_light_range);
    }
}
