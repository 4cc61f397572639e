//! Firmware that reads the pins and dumps the registers in every pass of its loop. All that it and its
//! user can see must be as in firmware that only calls `chip_mut`.

use std::collections::HashSet;

use bd9202::{ChipIndex, Error, PanelError, PanelFault};

use super::*;

type Light<B> = Supervisor<<B as Board>::Chip, <B as Board>::Pins>;

type Registers = [u8; 18];

trait Look: Board {
    /// Gives whether the pins show a fault, and any dump.
    fn look(&self, light: &mut Light<Self>, pass: usize) -> (bool, Option<Registers>);
}

/// A dump is what the model holds, or is refused for one of the documented reasons.
fn judge<E>(dump: Result<Registers, Error<sim::Error, E>>, chip: &OneBd9202) -> Option<Registers> {
    match &dump {
        Ok(registers) => assert_eq!(*registers, chip.0.registers()),
        Err(error) => assert!(matches!(
            error,
            Error::PoweredDown | Error::NotReady | Error::Spi(_)
        )),
    }
    dump.ok()
}

macro_rules! look {
    ($($board:ty),+: |$this:pat_param, $chip:ident, $pins:ident, $pass:pat_param| $body:expr) => {$(
        impl Look for $board {
            fn look(&self, light: &mut Light<Self>, $pass: usize) -> (bool, Option<Registers>) {
                let ($this, ($chip, $pins)) = (self, light.parts_mut());
                let (shown, dump) = $body;
                (shown.unwrap().is_fault(), dump)
            }
        }
    )+};
}

/// The chips take turns.
macro_rules! look_at_panel {
    ($chips:expr, $panel:ident, $pins:ident, $pass:ident) => {{
        let index = $pass % $chips.len();
        let shown = $panel.panel().protection($pins);
        let dump = $panel.dump_registers(ChipIndex::new(index)).wait();
        let of_chip = |error| match error {
            PanelError::Chip(chip, error) if chip.get() == index => error,
            other => panic!("{other}"),
        };
        (shown, judge(dump.map_err(of_chip), &$chips[index]))
    }};
}

look!(OneBd9202: |board, chip, pins, _| {
    (pins.protection(), judge(chip.dump_registers().wait(), board))
});
look!(NoEnBd9202: |board, chip, pins, _| {
    (pins.protection(), judge(chip.dump_registers().wait(), &board.0))
});
look!(Monitor: |board, panel, pins, pass| look_at_panel!(board.0, panel, pins, pass));
look!(SeparateLines, VsetMonitor: |board, panel, pins, pass| {
    look_at_panel!(board.0.0, panel, pins, pass)
});
look!(Tb62771Board: |_, chip, pins, _| (chip.protection(pins), None));
look!(Bd9420Board, HybridBd9420, OvpOnlyBd9420: |_, chip, pins, _| {
    (chip.protection(pins).wait(), None)
});

/// All that can be seen after a poll.
#[derive(Debug, PartialEq)]
struct Seen {
    lights: Vec<f64>,
    peak: f64,
    state: State,
    shown: Brightness,
    due: Option<Millis>,
    fault_and_events: String,
}

/// One run of the firmware.
struct Run<B: Look> {
    sim: Sim,
    board: B,
    light: Light<B>,
    looks: bool,
    faults_seen: u32,
    dumps: HashSet<Registers>,
    record: Vec<Seen>,
}

impl<B: Look> Run<B> {
    /// Switches on, and lets `story` happen.
    fn of(story: impl Fn(&mut Self), looks: bool) -> Self {
        let sim = Sim::new();
        sim.set_tracing(false);
        // Otherwise the dump's frames would move the clock of one run.
        sim.bus().set_takes_time(false);
        let board = B::new(&sim);
        let mut run = Self {
            light: board.supervisor(),
            sim,
            board,
            looks,
            faults_seen: 0,
            dumps: HashSet::new(),
            record: Vec::new(),
        };
        run.start();
        story(&mut run);
        run
    }

    fn start(&mut self) {
        self.pass(20);
        self.light.power_up();
        (self.light).fade_to(Brightness::linear(50_000), Millis::new(200));
        self.pass(500);
    }

    fn pass(&mut self, millis: u32) {
        const PASS: u32 = 7;
        for _ in 0..millis.div_ceil(PASS) {
            if self.looks {
                let (is_fault, dump) = self.board.look(&mut self.light, self.record.len());
                self.faults_seen += u32::from(is_fault);
                self.dumps.extend(dump);
            } else {
                self.light.chip_mut();
            }
            let due = self.light.poll(now(&self.sim)).wait();
            let events = Vec::from_iter(std::iter::from_fn(|| self.light.next_event()));
            self.record.push(Seen {
                lights: self.board.lights(),
                peak: self.board.take_peak(),
                state: self.light.state(),
                shown: self.light.shown(),
                due,
                fault_and_events: format!("{:?} {events:?}", self.light.fault()),
            });
            self.sim.advance(Duration::from_millis(PASS.into()));
        }
    }

    fn pass_until(&mut self, states: &[State]) {
        let start = self.sim.now();
        while !states.contains(&self.light.state()) {
            assert!((self.sim.now() - start).as_secs() < 60, "never {states:?}");
            self.pass(1);
        }
    }
}

/// Runs `story` with and without looks, and gives the run with them.
#[track_caller]
fn compare<B: Look>(story: impl Fn(&mut Run<B>)) -> Run<B> {
    let [plain, looking] = [false, true].map(|looks| Run::of(&story, looks));
    let board = std::any::type_name::<B>();
    for (pass, (plain, looking)) in plain.record.iter().zip(&looking.record).enumerate() {
        assert_eq!(plain, looking, "{board}, pass {pass}");
    }
    assert_eq!(plain.record.len(), looking.record.len());
    assert_eq!(looking.sim.breaches(), []);
    looking
}

/// Runs a generic test on each wiring of the LED chips that can be read.
macro_rules! on_each_board {
    ($test:ident) => {
        $test::<OneBd9202>();
        $test::<NoEnBd9202>();
        $test::<Monitor>();
        $test::<SeparateLines>();
        $test::<VsetMonitor>();
        $test::<Tb62771Board>();
        $test::<Bd9420Board>();
        $test::<HybridBd9420>();
        $test::<OvpOnlyBd9420>();
    };
}

#[test]
fn through_a_start_a_refresh_and_a_shutdown() {
    fn test<B: Look>() {
        let run = compare::<B>(|run| {
            run.light.refresh();
            run.pass(150);
            run.light.fade_out(Millis::new(200));
            run.pass_until(&[State::Off]);
            run.pass(50);
        });
        let mut states = HashSet::from([State::Off, State::On, State::Stopping]);
        states.extend(B::IS_SWITCHED.then_some(State::Starting));
        assert!(states.is_subset(&run.record.iter().map(|seen| seen.state).collect()));
    }
    on_each_board!(test);
}

#[test]
fn through_a_passing_fault_and_a_lasting_one() {
    fn test<B: Look>() {
        let run = compare::<B>(|run| {
            run.board.set_broken(true);
            run.pass(2_000);
            run.board.set_broken(false);
            run.light.try_again();
            run.pass(500);
            run.board.set_broken(true);
            run.pass_until(&[State::Recovering]);
            run.board.set_broken(false);
            run.pass_until(&[State::On]);
            run.board.set_broken(true);
            run.pass_until(&[State::GaveUp, State::Degraded]);
            run.pass(300);
        });
        assert!(run.faults_seen > 0);
    }
    on_each_board!(test);
}

#[test]
fn through_a_search_or_a_discharge() {
    fn test<B: Look>(end: State) -> Run<B> {
        compare::<B>(|run| {
            run.board.set_open(true);
            run.pass(500);
            run.pass_until(&[end]);
            run.pass(300);
        })
    }
    fn search<B: Look<Chip: Supervised<B::Pins, Fault = PanelFault>>>() {
        let run = test::<B>(State::Degraded);
        let zone = bd9202::Zone::new(Monitor::OPEN_ZONE);
        assert_eq!(run.light.fault(), Some(PanelFault::Zone(zone)));
        // A trial lights LED3 at a duty of 84.
        assert!(run.dumps.iter().any(|dump| dump[6..8] == [84, 0]));
    }
    search::<Monitor>();
    search::<SeparateLines>();
    search::<VsetMonitor>();
    test::<OneBd9202>(State::GaveUp);
    test::<NoEnBd9202>(State::GaveUp);
    test::<Tb62771Board>(State::Degraded);
    test::<Bd9420Board>(State::On);
}

#[test]
fn through_wipes_and_a_derating() {
    fn test<B: Look>() {
        let run = compare::<B>(|run| {
            // A chip reads as zeros before its start too.
            run.dumps.clear();
            for _ in 0..4 {
                run.board.brown_out();
                run.pass(300);
            }
        });
        assert_eq!(run.light.state(), State::Derated);
        assert!(run.dumps.contains(&[0; 18]) && run.dumps.len() > 1);
    }
    test::<OneBd9202>();
    test::<NoEnBd9202>();
    test::<Monitor>();
    test::<SeparateLines>();
    test::<VsetMonitor>();
}

#[test]
fn while_an_output_is_dead() {
    fn test<B: Look>(pin: sim::Pin) {
        compare::<B>(|run| {
            run.sim.set_failing(run.board.chip(), pin, true);
            run.light.refresh();
            run.light
                .fade_to(Brightness::linear(20_000), Millis::new(200));
            run.pass(500);
            assert_eq!(run.light.state(), State::Recovering);
            run.sim.set_failing(run.board.chip(), pin, false);
            run.pass_until(&[State::On]);
        });
    }
    for pin in [sim::Pin::Cs, sim::Pin::En] {
        test::<OneBd9202>(pin);
        test::<Monitor>(pin);
        test::<SeparateLines>(pin);
    }
    test::<Tb62771Board>(sim::Pin::Dim);
    test::<Bd9420Board>(sim::Pin::PwmA);
}

/// `SelfReleased` is given only once, so a look must not take it from the supervisor.
#[test]
fn through_a_tb62771s_short_that_ends_by_itself() {
    let short = sim::tb62771::Fault::LedShort(sim::tb62771::Channel::Out1);
    for state in [State::On, State::Recovering, State::Degraded] {
        let run = compare::<Tb62771Board>(|run| {
            run.board.0.inject(short);
            run.pass_until(&[state]);
            run.pass(if state == State::Degraded { 300 } else { 14 });
            run.board.0.remove(short);
            run.pass(500);
        });
        assert!(run.faults_seen > 0);
        assert_eq!(run.light.state(), State::On);
    }
}

/// The OVP pin rests between its release at 2.63 V and its threshold at 2.88 V, where a state depends
/// on the readings before it. Only a look sees the peak.
#[test]
fn through_a_bd9420s_peak_between_two_inspections() {
    let run = compare::<HybridBd9420>(|run| {
        let config = sim::bd9420::Config::new().with_charged_ovp_volts(2.7);
        run.light.power_down();
        run.pass_until(&[State::Off]);
        run.board = HybridBd9420(Bd9420Board(sim::bd9420::Bd9420::new(&run.sim, config)));
        run.light = run.board.supervisor();
        run.start();
        run.board.set_broken(true);
        run.pass(14);
        run.board.set_broken(false);
        run.pass(500);
    });
    assert!(run.faults_seen > 0);
}
