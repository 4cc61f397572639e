//! The exceptions to the promises. Each is a row of the table in docs/failing-outputs.md, and excuses
//! only the output, the part and the call that its row names.

use std::time::Duration;

use backlight_sim::{BreachKind, Failure, Pin};

use crate::board::Kind::{self, *};
use crate::board::{DARK, Lights};
use crate::calls::{Call, Power, Way};
use crate::promises::Broken::{self, *};
use crate::promises::When::OnTheWay;
use crate::promises::exceeds;
use crate::run::{Seen, Unfinished};
use crate::taps::Access;

pub struct Limit {
    /// The row's first two cells.
    pub row: &'static str,
    kinds: &'static [Kind],
    pub excuses: fn(&Seen, Broken) -> bool,
}

pub fn limits_of(kind: Kind) -> impl Iterator<Item = &'static Limit> {
    LIMITS.iter().filter(move |it| it.kinds.contains(&kind))
}

const BD9420S: &[Kind] = &[Bd9420, HybridBd9420];
const BD9202S: &[Kind] = &[Bd9202, Bd9202WithoutEn, VsetPanel];
const PWMS: [Pin; 3] = [Pin::PwmA, Pin::PwmB, Pin::PwmC];

/// Of a BD9420's PWM.
const ONE_COUNT: f64 = 0.000_1;
/// The longest, with 1 µF on REG75.
const DISCHARGE_TIME: Duration = Duration::from_millis(1_004);
/// A BD9420's current at 0.6 V, as a share of that at 3 V.
const LEAST_VREF: f64 = 0.2;
/// A BD9202's current at 0.9 V, as a share of that at 2 V.
const LEAST_VSET: f64 = 39.88 / 98.4;
/// The duty of a trial in a search, by default.
const LEAST_TESTED: f64 = 84.0 / 1024.0;

const LIMITS: &[Limit] = &[
    Limit {
        row: "All but the TB62771 | A shutdown, `OFF` or a restart has failed",
        kinds: &[
            Bd9420,
            HybridBd9420,
            Ml4876,
            M62295,
            Bd9202,
            Bd9202WithoutEn,
            VsetPanel,
        ],
        excuses: |seen, broken| {
            let goes_dark =
                |it: &Unfinished| it.call.is_restart() || it.asked.lights(seen.kind) == DARK;
            matches!(broken, Below(..)) && seen.unfinished.iter().any(goes_dark)
        },
    },
    Limit {
        row: "BD9202, ML4876, M62295 | A start has failed",
        kinds: &[Ml4876, M62295, Bd9202, Bd9202WithoutEn, VsetPanel],
        excuses: |seen, broken| {
            let Below(part, _) = broken else { return false };
            let may_have_lit = |it: &Access| match it.wire.pin {
                Pin::LOn | Pin::Pc => it.failure == Some(Failure::AfterEffect),
                _ => seen.is_bus_failure(it, part),
            };
            (seen.unfinished.iter())
                .any(|it| it.before[part] == 0.0 && it.accesses.iter().any(may_have_lit))
        },
    },
    Limit {
        row: "BD9202 | A call has failed, and a duty falls",
        kinds: BD9202S,
        excuses: |seen, broken| {
            let Below(part, OnTheWay) = broken else {
                return false;
            };
            let falls = |before: Lights, asked: Lights| asked[part] < before[part];
            let fell = |it: &Unfinished| falls(it.before, it.asked.lights(seen.kind));
            let has_failed = |it: &Unfinished| it.accesses.iter().any(|it| it.failure.is_some());
            seen.unfinished.iter().any(has_failed)
                && (falls(seen.before, seen.asked_lights()) || seen.unfinished.iter().any(fell))
        },
    },
    Limit {
        row: "BD9202 | The bus is dead",
        kinds: BD9202S,
        excuses: |seen, broken| {
            let en_can_end = seen.kind != Bd9202WithoutEn && !seen.asked.is_powered();
            matches!(broken, NotLowered(part) if seen.has_bus_failed(part)) && !en_can_end
        },
    },
    Limit {
        row: "BD9202 | EN is dead, but a write to it has worked",
        kinds: &[Bd9202, VsetPanel],
        excuses: |seen, broken| {
            let has_worked =
                |it: &Access| it.wire.pin == Pin::En && it.failure == Some(Failure::AfterEffect);
            broken == Breach(BreachKind::ClockWhileDisabled)
                && seen.has_proved_dead(Pin::En)
                && seen.recent_accesses().any(has_worked)
        },
    },
    Limit {
        row: "Panel | `retire_faulty_zone` runs, or has failed",
        kinds: &[VsetPanel],
        excuses: |seen, broken| {
            let is_a_trial = |part: usize| !exceeds(seen.span.most[part], LEAST_TESTED);
            match broken {
                Below(..) => seen.recent_calls().any(|call| call == Call::Search),
                Above(part, _) | NotLowered(part) => seen.call == Call::Search && is_a_trial(part),
                _ => false,
            }
        },
    },
    Limit {
        row: "Panel with VSET | VSET is dead",
        kinds: &[VsetPanel],
        excuses: |seen, broken| {
            seen.has_proved_dead(Pin::Vset)
                && (matches!(broken, Below(_, OnTheWay)) || seen.keeps(LEAST_VSET, broken))
        },
    },
    Limit {
        row: "Panel with VSET | EN is dead in a supervisor's `adopt` or `refresh`",
        kinds: &[VsetPanel],
        excuses: |seen, broken| {
            let mut calls = seen.recent_calls();
            calls.any(|call| matches!(call, Call::Adopt(_) | Call::Refresh))
                && seen.way == Way::Polled
                && seen.has_proved_dead(Pin::En)
                && seen.keeps(LEAST_VSET, broken)
        },
    },
    Limit {
        row: "Panel with VSET | One chip's frames fail",
        kinds: &[VsetPanel],
        excuses: |seen, broken| match broken {
            Above(part, _) if seen.has_bus_failed(part) => {
                !exceeds(seen.span.most[part], seen.before[part] / LEAST_VSET)
            }
            Below(part, OnTheWay) => {
                seen.recent_accesses()
                    .any(|it| seen.is_bus_failure(it, part))
                    && seen.keeps(LEAST_VSET, broken)
            }
            Below(part, _) => seen.has_bus_failed(part) && seen.keeps(LEAST_VSET, broken),
            _ => false,
        },
    },
    Limit {
        row: "TB62771 | DIM is dead",
        kinds: &[Tb62771],
        excuses: |seen, broken| seen.is_undimmed_without(Pin::Dim, broken),
    },
    Limit {
        row: "BD9420 | It starts again while the PWMs still run",
        kinds: BD9420S,
        excuses: |seen, broken| {
            let was_draining = |it: &Unfinished| it.call.is_restart() || !it.asked.is_powered();
            matches!(broken, Above(_, OnTheWay))
                && seen.before == DARK
                && seen.unfinished.iter().any(was_draining)
        },
    },
    Limit {
        row: "BD9420 | A PWM is dead",
        kinds: BD9420S,
        excuses: |seen, broken| match broken {
            NotLowered(group) => seen.is_undimmed_without(PWMS[group], broken),
            Above(group, OnTheWay) => {
                seen.span.most[group] <= ONE_COUNT
                    && seen.before == DARK
                    && PWMS.into_iter().any(|pwm| seen.has_proved_dead(pwm))
            }
            _ => false,
        },
    },
    Limit {
        row: "BD9420 | STB is dead in a restart",
        kinds: BD9420S,
        excuses: |seen, broken| {
            matches!(broken, Above(group, _) | NotLowered(group) if seen.after[group] <= ONE_COUNT)
                && seen.failed().any(|wire| wire.pin == Pin::Stb)
                && seen.asked.is_powered()
        },
    },
    Limit {
        row: "BD9420 | STB is dead in `poll_power_down`",
        kinds: BD9420S,
        excuses: |seen, broken| {
            let is_polled = seen.asked.power == Power::OffPolled;
            matches!(broken, NotLowered(_)) && seen.is_dead(Pin::Stb) && is_polled
        },
    },
    Limit {
        row: "BD9420 | STB is dead for all of the discharge time",
        kinds: BD9420S,
        excuses: |seen, broken| {
            let has_outlasted = |it: &Unfinished| {
                let mut on_stb = it.accesses.iter().filter(|it| it.wire.pin == Pin::Stb);
                it.took >= DISCHARGE_TIME && on_stb.all(|it| it.failure.is_some())
            };
            broken == Undrained && seen.unfinished.iter().any(has_outlasted)
        },
    },
    Limit {
        row: "BD9420 | `set_vref` lowers VREF while a failed call has a duty to raise",
        kinds: &[Bd9420],
        excuses: |seen, broken| {
            let Below(group, when) = broken else {
                return false;
            };
            seen.recent_calls().any(|call| call == Call::HalfVref)
                && !seen.unfinished.is_empty()
                && (when == OnTheWay || seen.is_dead(PWMS[group]))
                && seen.keeps(0.5, broken)
        },
    },
    Limit {
        row: "BD9420, hybrid | The groups differ",
        kinds: &[HybridBd9420],
        excuses: |seen, broken| {
            let differ = |[a, b, c]: Lights| a != b || b != c;
            (differ(seen.before) || differ(seen.asked_lights()))
                && (matches!(broken, Below(_, OnTheWay)) || seen.result.is_err())
                && seen.keeps(LEAST_VREF, broken)
        },
    },
    Limit {
        row: "BD9420 | VREF is dead",
        kinds: BD9420S,
        excuses: |seen, broken| seen.has_proved_dead(Pin::Vref) && seen.keeps(LEAST_VREF, broken),
    },
    Limit {
        row: "ML4876 | L ON is dead",
        kinds: &[Ml4876],
        excuses: |seen, broken| seen.is_at_most_without(0.001, Pin::LOn, broken),
    },
    Limit {
        row: "ML4876 | The brightness is dead",
        kinds: &[Ml4876],
        excuses: |seen, broken| seen.is_undimmed_without(Pin::Brightness, broken),
    },
    Limit {
        row: "M62295 | P/C is dead",
        kinds: &[M62295],
        excuses: |seen, broken| seen.is_at_most_without(0.1, Pin::Pc, broken),
    },
    Limit {
        row: "M62295 | Adj2 is dead",
        kinds: &[M62295],
        excuses: |seen, broken| seen.is_undimmed_without(Pin::Adj2, broken),
    },
];

impl Seen {
    fn is_dead(&self, pin: Pin) -> bool {
        self.dead_wire().is_some_and(|wire| wire.pin == pin)
    }

    /// Some light was asked for, `pin` is dead, and more than that light shows.
    fn is_undimmed_without(&self, pin: Pin, broken: Broken) -> bool {
        matches!(broken, NotLowered(_)) && self.is_dead(pin) && self.asked_lights() != DARK
    }

    /// No light was asked for, `pin` is dead, and no more than the `least` shows.
    fn is_at_most_without(&self, least: f64, pin: Pin, broken: Broken) -> bool {
        matches!(broken, NotLowered(part) if !exceeds(self.after[part], least))
            && self.is_dead(pin)
            && self.asked_lights() == DARK
    }

    /// The light is below both levels, but keeps this `share` of the lower.
    fn keeps(&self, share: f64, broken: Broken) -> bool {
        let Below(part, when) = broken else {
            return false;
        };
        let light = if when == OnTheWay {
            self.span.least
        } else {
            self.after
        };
        !exceeds(
            share * self.before[part].min(self.asked_lights()[part]),
            light[part],
        )
    }

    fn is_bus_failure(&self, access: &Access, part: usize) -> bool {
        let Access { wire, failure } = access;
        failure.is_some() && wire.pin == Pin::Cs && wire.chip == self.chips[part]
    }

    /// In this call, and to the chip that has this `part`.
    fn has_bus_failed(&self, part: usize) -> bool {
        self.accesses.iter().any(|it| self.is_bus_failure(it, part))
    }

    /// This call, after those that it is to finish.
    fn recent_calls(&self) -> impl Iterator<Item = Call> {
        self.unfinished.iter().map(|it| it.call).chain([self.call])
    }

    /// The accesses of those calls.
    fn recent_accesses(&self) -> impl Iterator<Item = &Access> {
        let earlier = self.unfinished.iter().flat_map(|it| &it.accesses);
        earlier.chain(&self.accesses)
    }

    /// Whether three of the recent writes to `pin` failed in a row.
    fn has_proved_dead(&self, pin: Pin) -> bool {
        let writes = Vec::from_iter(self.recent_accesses().filter(|it| it.wire.pin == pin));
        (writes.windows(3)).any(|three| three.iter().all(|it| it.failure.is_some()))
    }
}

#[test]
fn the_limits_are_the_rows_of_the_manuals_table() {
    let page = include_str!("../../../docs/failing-outputs.md");
    let (_, section) = page.split_once("## The exceptions").unwrap();
    let lines = section.lines().take_while(|line| !line.starts_with("## "));
    let rows = lines.filter_map(|line| line.strip_prefix("| ")).skip(1);
    let cases = rows.map(|row| row.rsplit_once(" | ").unwrap().0);
    assert_eq!(
        Vec::from_iter(cases),
        Vec::from_iter(LIMITS.iter().map(|limit| limit.row))
    );
}
