//! One run: a board is brought into a state, and then each call is watched.

use std::time::Duration;

use backlight_core::Progress;
use backlight_sim::{Breach, Sim};

use crate::board::{Board, DARK, Failed, Kind, Lights, Model, Span, now};
use crate::calls::{Asked, Call, FIFTH, FULL, HALF, OFF, Power, State, Way};
use crate::taps::{Access, Plan, Taps};

/// A BD9202 takes up its duties within this time.
const PWM_PERIOD: Duration = Duration::from_millis(2);

/// What was seen of one call.
#[derive(Debug)]
pub struct Seen {
    pub kind: Kind,
    /// The index of the chip that has each part.
    pub chips: [usize; 3],
    pub way: Way,
    pub call: Call,
    pub result: Result<(), Failed>,
    pub asked: Asked,
    pub before: Lights,
    pub span: Span,
    pub after: Lights,
    pub is_as_asked: bool,
    /// A shutdown began with the light on, and the output is still charged.
    pub is_undrained: bool,
    pub breaches: Vec<Breach>,
    pub accesses: Vec<Access>,
    /// The calls before this one that have not been completed, oldest first.
    pub unfinished: Vec<Unfinished>,
}

/// A call that gave an error, or whose steps were not all taken.
#[derive(Clone, Debug)]
pub struct Unfinished {
    pub call: Call,
    pub asked: Asked,
    pub before: Lights,
    pub took: Duration,
    pub accesses: Vec<Access>,
}

pub struct Run<B: Board> {
    sim: Sim,
    model: B::Model,
    board: B,
    taps: Taps,
    way: Way,
    asked: Asked,
    must_drain: bool,
    unfinished: Vec<Unfinished>,
}

impl<B: Board> Run<B> {
    pub fn new(way: Way, state: State, plan: Plan) -> Self {
        let sim = Sim::new();
        sim.set_tracing(false);
        let model = B::Model::new(&sim);
        let watched = model.clone();
        let taps = Taps::new(&sim, move || watched.span());
        let mut run = Self {
            board: B::new(&sim, &model, &taps),
            asked: Asked::new(B::KIND),
            must_drain: false,
            unfinished: Vec::new(),
            sim,
            model,
            taps,
            way,
        };
        run.reach(state);
        run.taps.log().plan = plan;
        // So slow that a BD9202's counter wraps between any two frames.
        run.sim.bus().set_frequency_hz(5_000);
        run.sim.advance(PWM_PERIOD);
        run
    }

    fn reach(&mut self, state: State) {
        if state == State::New {
            return;
        }
        self.complete(Call::Level(FULL));
        self.complete(Call::PowerUp);
        match state {
            State::New | State::Lit => {}
            State::Dim => self.complete(Call::Level(FIFTH)),
            State::Dark => self.complete(Call::Level(OFF)),
            State::Off => self.complete(Call::PowerDown),
            State::Starting(waits) => {
                self.complete(Call::PowerDown);
                self.complete(Call::Level(HALF));
                self.leave_unfinished(Call::PowerUp);
                self.step_through(waits);
            }
            State::Stopping => {
                self.sim.advance(PWM_PERIOD);
                self.leave_unfinished(Call::PowerDown);
                if B::KIND.is_bd9420() {
                    self.step_through(0);
                }
                self.leave_unfinished(Call::Level(FIFTH));
            }
            State::HandedOver => {
                self.complete(Call::Level(FIFTH));
                self.board = B::new(&self.sim, &self.model, &self.taps);
            }
        }
    }

    fn complete(&mut self, call: Call) {
        self.asked.note(call, B::KIND);
        self.board.call(call).expect("nothing fails yet");
    }

    fn leave_unfinished(&mut self, call: Call) {
        let before = self.note(call);
        self.board.ask(call.request());
        self.unfinished.push(Unfinished {
            call,
            asked: self.asked,
            before,
            took: Duration::ZERO,
            accesses: Vec::new(),
        });
    }

    /// Steps until this many waits are over, and the next has begun.
    fn step_through(&mut self, waits: usize) {
        let mut step = || match self.board.step(now(&self.sim)) {
            Ok(Progress::Starting(left) | Progress::Busy(left)) => left.get(),
            _ => 0,
        };
        // A step that begins a wait asks for the next in a millisecond, and that one names the rest.
        for _ in 0..2 * waits {
            self.sim.advance(Duration::from_millis(step().into()));
        }
        step();
    }

    /// Records what `call` asks, and gives the light before it.
    fn note(&mut self, call: Call) -> Lights {
        let before = self.model.lights();
        self.asked.note(call, B::KIND);
        self.must_drain = !self.asked.is_powered() && (self.must_drain || before != DARK);
        before
    }

    fn poll(&mut self, call: Call) -> Result<(), Failed> {
        self.board.ask(call.request());
        for _ in 0..100 {
            match self.board.step(now(&self.sim))? {
                Progress::Starting(left) | Progress::Busy(left) => {
                    self.sim.advance(Duration::from_millis(left.get().into()));
                }
                _ => return Ok(()),
            }
        }
        panic!("the steps of {call:?} never end");
    }

    pub fn watch(&mut self, call: Call) -> Seen {
        let before = self.note(call);
        self.model.begin_span();
        self.taps.log().span = Some(Span::at(before));
        let (start, first_access) = (self.sim.now(), self.taps.log().accesses.len());
        let result = match self.way {
            Way::Waiting => self.board.call(call),
            Way::Polled => self.poll(call),
        };
        self.sim.advance(PWM_PERIOD);

        let mut log = self.taps.log();
        let mut span = log.span.take().expect("it was set above");
        span.widen(self.model.span());
        let accesses = log.accesses[first_access..].to_vec();
        let breaches = self.sim.breaches();
        self.sim.clear_breaches();
        let unfinished = std::mem::take(&mut self.unfinished);
        if result.is_err() {
            self.unfinished.clone_from(&unfinished);
            self.unfinished.push(Unfinished {
                call,
                asked: self.asked,
                before,
                took: self.sim.now() - start,
                accesses: accesses.clone(),
            });
        }
        Seen {
            kind: B::KIND,
            chips: B::Model::CHIPS,
            way: self.way,
            call,
            result,
            asked: self.asked,
            before,
            span,
            after: self.model.lights(),
            is_as_asked: self.model.is_as(&self.asked, B::KIND),
            is_undrained: self.must_drain && self.model.is_charged(),
            breaches,
            accesses,
            unfinished,
        }
    }

    /// Ends the run. Gives whether a PWM still runs on a chip that was asked to be off.
    pub fn has_left_a_pwm_running(self) -> bool {
        self.asked.power == Power::Off && !self.model.have_pwms_stopped()
    }

    /// Ends all failures, and gives a call that asks for nothing new.
    pub fn mend(&mut self) -> Call {
        self.taps.log().plan = Plan::NOTHING;
        match self.asked.levels {
            _ if !self.asked.is_powered() => Call::PowerDown,
            [first, second, _] if first != second => Call::First(first),
            [level, ..] => Call::Level(level),
        }
    }
}
