//! The calls, the states from which they are made, and a record of what they ask that owes nothing to
//! the drivers.

use backlight_core::{Brightness, Request};

use crate::board::{DARK, Kind, Lights};

// Between any two of these, both bytes of a BD9202's duty move the same way. So it has no cause to dip.
pub const OFF: Brightness = Brightness::OFF;
pub const NIGHT: Brightness = Brightness::linear(655);
pub const FIFTH: Brightness = Brightness::linear(13_107);
pub const HALF: Brightness = Brightness::linear(32_704);
pub const FULL: Brightness = Brightness::FULL;

/// How the calls are carried out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    /// By the driver's own calls.
    Waiting,
    /// By a request, and then steps until it is done or one fails, as a supervisor does.
    Polled,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    /// On a BD9202 with no EN, this and the next are `unblank` and `blank`.
    PowerUp,
    PowerDown,
    /// Until it is done or fails.
    PollPowerDown,
    Standby,
    Level(Brightness),
    /// A fade of one step.
    Fade(Brightness),
    /// Sets the first group or channel alone.
    First(Brightness),
    /// Sets the first zone's place in a panel's pattern.
    Pattern(Brightness),
    /// Sets a BD9420's VREF by hand, to half its range.
    HalfVref,
    /// Sets the ML4876's contrast to the top of its range.
    Contrast,
    Refresh,
    ClearLatch,
    ClearLatchByReset,
    Adopt(Brightness),
    Init,
    Reset,
    Blank,
    Unblank,
    Check,
    ReadDuties,
    /// Has a panel look for a faulty string, of which it has none.
    Search,
}

impl Call {
    /// What every driver can be asked, in either way.
    pub const COMMON: [Self; 8] = [
        Self::PowerUp,
        Self::PowerDown,
        Self::Level(OFF),
        Self::Level(NIGHT),
        Self::Level(HALF),
        Self::Level(FULL),
        Self::Refresh,
        Self::ClearLatch,
    ];

    pub fn request(self) -> Request {
        match self {
            Self::PowerUp => Request::PowerUp,
            Self::PowerDown => Request::PowerDown,
            Self::Level(level) => Request::Brightness(level),
            Self::Refresh => Request::Refresh,
            // After `Request::ClearLatch`, the light may stay dim until an inspection.
            Self::ClearLatch => Request::TryAgain,
            Self::Adopt(level) => Request::Adopt(level),
            Self::Check => Request::Check,
            other => panic!("{other:?} cannot be polled"),
        }
    }

    pub fn is_restart(self) -> bool {
        matches!(self, Self::ClearLatch | Self::ClearLatchByReset)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    /// The driver has made no call.
    New,
    /// After full light.
    Off,
    /// On its way from there to half the light, with this many of the waits over.
    Starting(usize),
    Lit,
    /// Lowered from full light to a fifth.
    Dim,
    /// Lowered from full light to `OFF`.
    Dark,
    /// Asked to go down from full light, and to come back with a fifth. A BD9420 is draining.
    Stopping,
    /// A boot loader has left a fifth of the light, and the driver is new.
    HandedOver,
}

impl State {
    pub fn all(kind: Kind) -> impl Iterator<Item = Self> {
        let starting = (0..kind.waits_of_a_start()).map(Self::Starting);
        let settled = [Self::New, Self::Off, Self::Lit, Self::Dim, Self::Dark];
        (settled.into_iter().chain(starting)).chain([Self::Stopping, Self::HandedOver])
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Power {
    Off,
    /// Off, with the discharge left to `poll_power_down`.
    OffPolled,
    Standby,
    On,
}

/// All that has been asked so far.
#[derive(Clone, Copy, Debug)]
pub struct Asked {
    pub power: Power,
    pub levels: [Brightness; 3],
    pub pattern: Brightness,
    /// As a share of its range.
    pub contrast: f64,
    /// As a share of the greatest.
    pub current: f64,
    is_blanked: bool,
}

impl Asked {
    pub fn new(kind: Kind) -> Self {
        Self {
            power: match kind {
                Kind::Bd9202WithoutEn => Power::On,
                _ => Power::Off,
            },
            levels: [OFF; 3],
            pattern: FULL,
            contrast: 0.5,
            current: 1.0,
            is_blanked: false,
        }
    }

    pub fn note(&mut self, call: Call, kind: Kind) {
        match call {
            Call::PowerUp => self.power = Power::On,
            Call::PowerDown => self.power = Power::Off,
            Call::PollPowerDown => self.power = Power::OffPolled,
            Call::Standby => self.power = Power::Standby,
            Call::Level(level) | Call::Fade(level) => self.levels = [level; 3],
            Call::First(level) => self.levels[0] = level,
            Call::Pattern(share) => self.pattern = share,
            Call::Adopt(level) => (self.power, self.levels) = (Power::On, [level; 3]),
            Call::Init | Call::Reset => {
                (self.levels, self.is_blanked) = ([OFF; 3], false);
                if call == Call::Init || kind == Kind::Bd9202WithoutEn {
                    self.power = Power::On;
                }
            }
            Call::HalfVref => self.current = 0.5,
            Call::Contrast => self.contrast = 1.0,
            Call::Blank => self.is_blanked = true,
            Call::Unblank => self.is_blanked = false,
            _ => {}
        }
    }

    pub fn is_powered(&self) -> bool {
        matches!(self.power, Power::Standby | Power::On)
    }

    pub fn lights(&self, kind: Kind) -> Lights {
        if self.power != Power::On || self.is_blanked {
            return DARK;
        }
        let mut lights = self.levels.map(|level| match level {
            OFF => 0.0,
            lit => share(lit).max(kind.floor()) * self.current,
        });
        lights[0] *= share(self.pattern);
        lights
    }
}

fn share(level: Brightness) -> f64 {
    f64::from(level.to_linear()) / 65_535.0
}
