//! What the search needs of a driver and its model.

use backlight_core::{Instant, Progress, Request};
use backlight_sim::Sim;

use crate::calls::{Asked, Call};
use crate::taps::Taps;

/// The light of three parts: a BD9420's groups, or channels of BD9202s. Other chips give one light thrice.
pub type Lights = [f64; 3];

pub const DARK: Lights = [0.0; 3];

/// The least and the most light of each part over some time.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub least: Lights,
    pub most: Lights,
}

impl Span {
    pub fn at(lights: Lights) -> Self {
        Self {
            least: lights,
            most: lights,
        }
    }

    pub fn widen(&mut self, other: Self) {
        for part in 0..3 {
            self.least[part] = self.least[part].min(other.least[part]);
            self.most[part] = self.most[part].max(other.most[part]);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Tb62771,
    Bd9420,
    HybridBd9420,
    Ml4876,
    M62295,
    Bd9202,
    Bd9202WithoutEn,
    VsetPanel,
}

impl Kind {
    pub fn is_bd9420(self) -> bool {
        matches!(self, Self::Bd9420 | Self::HybridBd9420)
    }

    pub fn has_bus(self) -> bool {
        matches!(self, Self::Bd9202 | Self::Bd9202WithoutEn | Self::VsetPanel)
    }

    /// The datasheet's least light, where that is above the night's level.
    pub fn floor(self) -> f64 {
        if self == Self::M62295 { 0.1 } else { 0.0 }
    }

    /// The low time, and then any start-up time, and VSET's rise.
    pub fn waits_of_a_start(self) -> usize {
        match self {
            Self::Bd9202WithoutEn => 0,
            Self::M62295 => 1,
            Self::Tb62771 | Self::Bd9420 | Self::HybridBd9420 | Self::Bd9202 => 2,
            Self::Ml4876 | Self::VsetPanel => 3,
        }
    }
}

/// The chips of a board.
pub trait Model: Clone + 'static {
    /// The index of the chip that has each part.
    const CHIPS: [usize; 3] = [0; 3];

    fn new(sim: &Sim) -> Self;

    fn lights(&self) -> Lights;

    /// Whether the pins and the mode are as `asked`. The light is judged apart.
    fn is_as(&self, asked: &Asked, kind: Kind) -> bool;

    /// The light since [`begin_span`](Self::begin_span). Most change it only with an access, so for
    /// them the present is enough.
    fn span(&self) -> Span {
        Span::at(self.lights())
    }

    fn begin_span(&self) {}

    /// Whether the PWMs of a chip that is off have stopped. It may raise the enable pin to find out.
    fn have_pwms_stopped(self) -> bool {
        true
    }

    /// Whether a BD9420's output is charged.
    fn is_charged(&self) -> bool {
        false
    }
}

/// A call or a step gave an error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Failed;

pub fn outcome<T, E>(result: Result<T, E>) -> Result<(), Failed> {
    result.map(drop).map_err(|_| Failed)
}

/// A driver of either flavour, with a tap on each of its wires.
pub trait Board {
    type Model: Model;

    const KIND: Kind;
    /// The driver's calls beside [`Call::COMMON`].
    const OWN_CALLS: &[Call];
    /// Whether the search is so long that only a deep one starts from every state.
    const IS_LARGE: bool = false;

    fn new(sim: &Sim, model: &Self::Model, taps: &Taps) -> Self;

    fn call(&mut self, call: Call) -> Result<(), Failed>;

    fn ask(&mut self, request: Request);

    fn step(&mut self, now: Instant) -> Result<Progress, Failed>;
}

pub fn now(sim: &Sim) -> Instant {
    Instant::from_millis(sim.now().as_millis() as u32)
}
