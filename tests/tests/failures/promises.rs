//! The promises, and the ways in which a call can break them.

use backlight_sim::BreachKind;

use crate::board::Lights;
use crate::calls::{Call, Power, Way};
use crate::run::Seen;
use crate::taps::Wire;

/// Two counts of a BD9202, which has the coarsest steps.
pub const TOLERANCE: f64 = 0.002;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum When {
    /// At some moment of the call.
    OnTheWay,
    /// Once it has returned.
    AtTheEnd,
}

/// A `usize` is the part of the light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Broken {
    /// 1: `Ok`, though an access failed.
    Unreported,
    /// 1: `Ok`, with the chip not as asked.
    Untrue,
    /// 1: `Ok`, with the output of a BD9420 still charged.
    Undrained,
    /// 2.
    Breach(BreachKind),
    /// 3.
    Above(usize, When),
    /// 4.
    Below(usize, When),
    /// 5: an error, though nothing failed.
    Unfinished,
    /// One wire was dead, and the others did not bring the light down to what was asked.
    NotLowered(usize),
}

/// Whether `light` is more than `limit`. Dark means dark, with no tolerance.
pub fn exceeds(light: f64, limit: f64) -> bool {
    light > limit + TOLERANCE || (limit == 0.0 && light > 0.0)
}

impl Seen {
    pub fn asked_lights(&self) -> Lights {
        self.asked.lights(self.kind)
    }

    /// The wire of each access that failed.
    pub fn failed(&self) -> impl Iterator<Item = Wire> {
        let failed = self.accesses.iter().filter(|it| it.failure.is_some());
        failed.map(|access| access.wire)
    }

    /// The wire on which every access failed, if none did on any other.
    pub fn dead_wire(&self) -> Option<Wire> {
        let wire = self.failed().next()?;
        let mut accesses = self.accesses.iter();
        (accesses.all(|it| (it.wire == wire) == it.failure.is_some())).then_some(wire)
    }

    pub fn broken_promises(&self) -> Vec<Broken> {
        let asked = self.asked_lights();
        let differs = |part: usize| {
            exceeds(self.after[part], asked[part]) || exceeds(asked[part], self.after[part])
        };
        let mut broken = Vec::from_iter(self.breaches.iter().map(|it| Broken::Breach(it.kind())));
        match (self.result, self.failed().next()) {
            (Ok(()), Some(_)) => broken.push(Broken::Unreported),
            (Err(_), None) => broken.push(Broken::Unfinished),
            _ => {}
        }
        if self.result.is_ok() && (!self.is_as_asked || (0..3).any(differs)) {
            broken.push(Broken::Untrue);
        }
        let is_left_to_polls =
            self.asked.power == Power::OffPolled && self.call != Call::PollPowerDown;
        if self.result.is_ok() && self.is_undrained && !is_left_to_polls {
            broken.push(Broken::Undrained);
        }
        // A step does only what is due, so the supervisor's tests judge how low a run of them gets.
        let must_lower = self.way == Way::Waiting && self.dead_wire().is_some();
        for (part, (before, asked)) in self.before.into_iter().zip(asked).enumerate() {
            let (after, span) = (self.after[part], self.span);
            let (least, most) = (before.min(asked), before.max(asked));
            if exceeds(after, most) {
                broken.push(Broken::Above(part, When::AtTheEnd));
            } else if exceeds(span.most[part], most) {
                broken.push(Broken::Above(part, When::OnTheWay));
            }
            if self.call.is_restart() {
                // It goes through the dark.
            } else if exceeds(least, after) {
                broken.push(Broken::Below(part, When::AtTheEnd));
            } else if exceeds(least, span.least[part]) {
                broken.push(Broken::Below(part, When::OnTheWay));
            }
            if must_lower && exceeds(after, asked) {
                broken.push(Broken::NotLowered(part));
            }
        }
        broken
    }
}
