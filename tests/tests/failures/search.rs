//! Every outage and every choice of glitches, for each call from each state.

use std::collections::BTreeMap;

use backlight_sim::{Failure, Pin};

use crate::board::Board;
use crate::calls::{Call, FIFTH, State, Way};
use crate::limits::{Limit, limits_of};
use crate::run::{Run, Seen};
use crate::taps::{Access, Plan, Wire, count};

/// A call from a state.
#[derive(Clone, Copy, Debug)]
struct Case {
    way: Way,
    state: State,
    call: Call,
}

/// The accesses of a run's first call, and of its second.
struct Accesses {
    first: Vec<Access>,
    second: Vec<Access>,
}

#[derive(Default)]
struct Search {
    is_deep: bool,
    runs: usize,
    /// How often each limit was an excuse.
    excused: BTreeMap<&'static str, usize>,
    /// Each kind of broken promise: how often, and the story with the fewest failures.
    found: BTreeMap<String, (usize, usize, String)>,
}

/// Panics unless every run keeps every promise, but for the manual's limits, each of which must be met.
pub fn check<B: Board>() {
    let mut search = Search {
        is_deep: std::env::var_os("DEEP").is_some(),
        ..Search::default()
    };
    let is_whole = search.is_deep || !B::IS_LARGE;
    let is_searched = |state: &State| is_whole || matches!(state, State::Off | State::Dim);
    for way in [Way::Waiting, Way::Polled] {
        for state in State::all(B::KIND).filter(is_searched) {
            for call in first_calls::<B>(way, state) {
                let case = Case { way, state, call };
                search.glitches::<B>(case, &mut Vec::new());
                search.outages::<B>(case);
            }
        }
    }
    println!("{:?}: {} runs, {:#?}", B::KIND, search.runs, search.excused);
    for (kind, (times, _, story)) in &search.found {
        println!("\n{kind}, {times} times, as in:\n{story}");
    }
    assert!(search.found.is_empty(), "{:#?}", search.found.keys());
    for Limit { row, .. } in limits_of(B::KIND).filter(|_| is_whole) {
        assert!(search.excused.contains_key(row), "no run needs `{row}`");
    }
}

fn calls<B: Board>(way: Way) -> Vec<Call> {
    let own = match way {
        Way::Waiting => B::OWN_CALLS,
        Way::Polled if B::KIND.has_bus() => &[Call::Check],
        Way::Polled => &[],
    };
    [&Call::COMMON, own].concat()
}

/// `adopt` stands in place of the first call, and only there.
fn first_calls<B: Board>(way: Way, state: State) -> Vec<Call> {
    let mut calls = calls::<B>(way);
    if way == Way::Polled {
        calls.push(Call::Adopt(FIFTH));
    }
    calls.retain(|call| matches!(call, Call::Adopt(_)) == (state == State::HandedOver));
    calls
}

fn next_calls<B: Board>(case: Case) -> Vec<Call> {
    match case.call {
        // Any other call would give `NotAdopted`.
        adopt @ Call::Adopt(_) if case.way == Way::Waiting && B::KIND.has_bus() => vec![adopt],
        _ => first_calls::<B>(case.way, State::Lit),
    }
}

impl Search {
    /// Tries `glitches`, and then each further one that comes after them.
    fn glitches<B: Board>(&mut self, case: Case, glitches: &mut Vec<(usize, Failure)>) {
        let plan = Plan::Glitches(glitches.clone());
        let mut first = Vec::new();
        let is_wide = self.is_deep || glitches.len() <= usize::from(!B::KIND.has_bus());
        for next in self.choose(next_calls::<B>(case), is_wide) {
            first = self.run::<B>(case, next, &plan).first;
        }
        let failed = first.iter().filter(|access| access.failure.is_some());
        let has_bus_failed = failed.clone().any(|access| access.wire.pin == Pin::Cs);
        let from = glitches.last().map_or(0, |&(at, _)| at + 1);
        for (at, access) in first.iter().enumerate().skip(from) {
            let is_on_bus = has_bus_failed || access.wire.pin == Pin::Cs;
            if glitches.len() < if is_on_bus { 2 } else { 3 } {
                for &failure in Failure::ALL {
                    glitches.push((at, failure));
                    self.glitches::<B>(case, glitches);
                    glitches.pop();
                }
            }
        }
    }

    /// Takes each wire out from each of its accesses in the first call, or just after them, up to each
    /// later one in that call or the next.
    fn outages<B: Board>(&mut self, case: Case) {
        let nexts = next_calls::<B>(case);
        let mut wires: Vec<Wire> = Vec::new();
        let mut first = Vec::new();
        for &next in &nexts {
            let accesses = self.run::<B>(case, next, &Plan::NOTHING);
            for access in accesses.first.iter().chain(&accesses.second) {
                if !wires.contains(&access.wire) {
                    wires.push(access.wire);
                }
            }
            first = accesses.first;
        }
        for wire in wires {
            let last = count(&first, wire);
            for from in 0..=last {
                let is_wide = self.is_deep || wire.pin != Pin::Cs || from == 0;
                for next in self.choose(nexts.clone(), is_wide) {
                    for to in from + 1.. {
                        let run = self.run::<B>(case, next, &Plan::Outage(wire, from..to));
                        if count(&run.first, wire) + count(&run.second, wire) <= to {
                            break;
                        }
                    }
                }
            }
        }
    }

    /// All of `calls`, or else one that differs from run to run.
    fn choose(&self, calls: Vec<Call>, is_wide: bool) -> Vec<Call> {
        if is_wide {
            return calls;
        }
        vec![calls[fastrand::Rng::with_seed(self.runs as u64).usize(..calls.len())]]
    }

    /// Makes the two calls under `plan`, and a third with nothing failing if they leave work undone.
    fn run<B: Board>(&mut self, case: Case, next: Call, plan: &Plan) -> Accesses {
        self.runs += 1;
        let mut run = Run::<B>::new(case.way, case.state, plan.clone());
        let mut story = vec![run.watch(case.call), run.watch(next)];
        if story[1].result.is_err() {
            let again = run.mend();
            story.push(run.watch(if let Call::Adopt(_) = next {
                next
            } else {
                again
            }));
        }
        story.last_mut().unwrap().is_as_asked &= !run.has_left_a_pwm_running();
        for length in 1..=story.len() {
            self.judge(case, &story[..length]);
        }
        Accesses {
            second: story.swap_remove(1).accesses,
            first: story.swap_remove(0).accesses,
        }
    }

    /// Judges the last call of `story`.
    fn judge(&mut self, case: Case, story: &[Seen]) {
        let seen = &story[story.len() - 1];
        for broken in seen.broken_promises() {
            if let Some(limit) = limits_of(seen.kind).find(|it| (it.excuses)(seen, broken)) {
                *self.excused.entry(limit.row).or_default() += 1;
                continue;
            }
            let failures = story.iter().map(|seen| seen.failed().count()).sum();
            let name = format!("{broken:?}").replace(|c: char| c.is_ascii_digit(), "");
            let pin = story.iter().flat_map(Seen::failed).last().map(|it| it.pin);
            let kind = format!("{name} in {:?} after a failure of {pin:?}", seen.call);
            let (times, fewest, told) =
                self.found.entry(kind).or_insert((0, usize::MAX, "".into()));
            *times += 1;
            if failures < *fewest {
                (*fewest, *told) = (failures, tell(case, story));
            }
        }
    }
}

fn tell(case: Case, story: &[Seen]) -> String {
    let mut text = format!("  {:?}, from {:?}", case.way, case.state);
    for seen in story {
        let accesses = seen.accesses.iter().map(|access| match access.failure {
            Some(failure) => format!("{:?}({failure:?})", access.wire.pin),
            None => format!("{:?}", access.wire.pin),
        });
        text += &format!(
            "\n  {:?} -> {:?}: {}\n    from {:.3?} within {:.3?}..{:.3?} to {:.3?}",
            seen.call,
            seen.result,
            Vec::from_iter(accesses).join(" "),
            seen.before,
            seen.span.least,
            seen.span.most,
            seen.after,
        );
    }
    text
}
