//! Recovery on any of the [`Parts`] that a board may have.
//!
//! `SEEDS=0..2000 cargo test -p bd9202 --all-features board_sweep` runs more boards.

use backlight_sim::BreachKind;
use backlight_tests::rig::Rng;
use backlight_tests::seeds;
use bd9202::{Brightness, Duty, Event, Finding, Millis, PanelFault, Protection, State, Zone};
use model::Fault;

use super::monitor::Monitor;
use super::parts::Parts;
use super::product::{HALF, Product, untraced};
use super::{Bd9202, Flavour, Supervised, Supervisor, model};

/// One seed's board.
struct Case {
    seed: u64,
    rng: Rng,
    parts: Parts,
    least_vset: f64,
    /// VSET stays up while one chip restarts, for which the manual asks for a diode to VREG.
    has_clamp: bool,
}

impl Case {
    fn new(seed: u64, has_vset: bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        let parts = Parts::random(&mut rng);
        let (parts, least_vset) = match has_vset {
            true => (parts.dimmed_by_vset(), 0.9),
            false => (parts, 2.0),
        };
        Self {
            seed,
            rng,
            parts,
            least_vset,
            has_clamp: false,
        }
    }

    fn name(&self) -> String {
        format!("seed {}: {:?}", self.seed, self.parts)
    }

    /// Dark, too dim for a discharge, too dim for a test, or brighter.
    fn level(&mut self) -> Brightness {
        let levels = [0, 0x80, 0x300, 0x2000, 0x8000, 0xFFFF, self.rng.u16(..)];
        Brightness::linear(levels[self.rng.usize(..levels.len())])
    }

    /// A fault that is over before the tries are, on any chip.
    fn glitch<const N: usize>(&mut self) -> (usize, Fault, u64) {
        let channel = model::Channel::ALL[self.rng.usize(..8)];
        let faults = [
            Fault::OverVoltage,
            Fault::LedOpen(channel),
            Fault::LedShort(channel),
        ];
        let fault = faults[self.rng.usize(..3)];
        (self.rng.usize(..N), fault, self.rng.u64(1..500))
    }

    /// Every zone but those that are `dark` shows half of the light.
    #[track_caller]
    fn assert_half_lit<const N: usize>(&self, monitor: &Monitor<N>, dark: &[usize]) {
        let half = 512.0 * self.parts.full_light();
        for (zone, light) in monitor.light().into_iter().enumerate() {
            let expected = if dark.contains(&zone) { 0.0 } else { half };
            let is_near = (light - expected).abs() < 2.0;
            assert!(is_near, "zone {zone} shows {light}; {}", self.name());
        }
        let mut breaches = monitor.sim.breaches();
        let is_clamped = |kind: &_| self.has_clamp && matches!(kind, BreachKind::VsetAboveVreg(_));
        breaches.retain(|breach| !is_clamped(&breach.kind()));
        assert_eq!(breaches, [], "{}", self.name());
    }
}

/// Runs `$test` on a supervised panel of two chips, wired as `$seed` picks. `$tune` adjusts its pins.
macro_rules! on_a_panel {
    ($seed:expr, $test:ident, $tune:expr) => {{
        let mut case = Case::new($seed, $seed / 3 % 3 != 0);
        case.has_clamp = $seed % 3 == 1;
        let monitor = untraced::<2>(case.parts.model());
        let tune = |pins| $tune(&case, case.parts.matched(pins));
        macro_rules! run {
            ($panel:expr, $pins:expr) => {{
                let (panel, pins) = ($panel.with_master(), $pins);
                if case.least_vset < 2.0 {
                    let range = case.parts.range_for_the_filter();
                    let light = Supervisor::new(panel.with_vset(monitor.vset(3_300), range), pins);
                    $test(&mut case, Product::lit(monitor, light));
                } else {
                    let light = Supervisor::new(panel, pins);
                    $test(&mut case, Product::lit(monitor, light));
                }
            }};
        }
        match $seed % 3 {
            0 => run!(monitor.with_shared_enable(), tune(monitor.wired_pins())),
            1 => run!(monitor.with_own_enables(), monitor.own_pins().map(tune)),
            _ => run!(monitor.without_enable(), tune(monitor.wired_pins())),
        }
    }};
}

/// Runs `$test` for each seed on a supervised chip and on a panel, with the default discharge time.
macro_rules! on_each_board {
    ($test:ident) => {
        for seed in seeds() {
            let mut case = Case::new(seed, false);
            let monitor = untraced::<1>(case.parts.model());
            let pins = case.parts.matched(monitor.wired_pins());
            if seed % 2 == 0 {
                let [chip] = monitor.with_own_enables().release();
                $test(
                    &mut case,
                    Product::lit(monitor, Supervisor::new(chip, pins)),
                );
            } else {
                let light = Supervisor::new(Bd9202::new(monitor.chips[0].spi()), pins);
                $test(&mut case, Product::lit(monitor, light));
            }
            on_a_panel!(seed, $test, |_, pins| pins);
        }
    };
}

/// Runs until nothing has been recovered from for half a second. Returns the faults that were contained.
fn settle<const N: usize, C: Supervised<P>, P>(
    case: &Case,
    product: &mut Product<N, C, P>,
) -> Vec<C::Fault> {
    let (start, mut contained) = (product.monitor.millis(), Vec::new());
    let mut busy_at = start;
    while product.monitor.millis() - busy_at < 500 {
        assert!(busy_at - start < 120_000, "no end; {}", case.name());
        product.run(50);
        if matches!(product.light.state(), State::Starting | State::Recovering) {
            busy_at = product.monitor.millis();
        }
        while let Some((_, event)) = product.light.next_event() {
            if let Event::Degraded(fault) = event {
                contained.push(fault);
            }
        }
    }
    contained
}

#[test]
fn no_request_trips_a_healthy_board() {
    fn test<const N: usize, C: Supervised<P>, P>(case: &mut Case, mut product: Product<N, C, P>) {
        for _ in 0..24 {
            let (level, time) = (case.level(), Millis::new(case.rng.u32(..300)));
            let light = &mut product.light;
            match case.rng.u8(..9) {
                0 => light.set_brightness(level),
                1 => light.fade_to(level, time),
                2 => light.set_ceiling(level),
                3 => light.power_down(),
                4 => light.fade_out(time),
                5 => light.try_again(),
                6 => light.refresh(),
                _ => light.power_up(),
            }
            product.run([1, 15, 25, 150, 1_000][case.rng.usize(..5)]);
            let is_latched = product.monitor.chips.iter().any(model::Bd9202::is_latched);
            let has_events = product.light.next_event().is_some();
            assert!(!is_latched && !has_events, "{}", case.name());
        }
        product.light.set_ceiling(Brightness::FULL);
        product.light.power_up();
        product.light.set_brightness(HALF);
        settle(case, &mut product);
        case.assert_half_lit(&product.monitor, &[]);
    }
    on_each_board!(test);
}

#[test]
fn a_passing_fault_ends_lit() {
    fn test<const N: usize, C: Supervised<P>, P>(case: &mut Case, mut product: Product<N, C, P>) {
        product.light.set_brightness(case.level());
        product.run(case.rng.u64(..200));
        let (chip, fault, time) = case.glitch::<N>();
        product.monitor.chips[chip].inject(fault);
        product.run(time);
        product.monitor.chips[chip].remove(fault);
        // The level moves during the tries, so that some of them pass in the dark.
        for _ in 0..case.rng.u8(..4) {
            product.run(case.rng.u64(..700));
            product.light.set_brightness(case.level());
        }
        product.run(case.rng.u64(..700));
        product.light.set_brightness(HALF);
        settle(case, &mut product);
        assert_eq!(product.light.state(), State::On, "{}", case.name());
        case.assert_half_lit(&product.monitor, &[]);
    }
    on_each_board!(test);
}

/// Breaks a string for good. Returns its zone, and the zones that were retired.
fn break_a_string<C: Supervised<P, Fault = PanelFault>, P>(
    case: &mut Case,
    product: &mut Product<2, C, P>,
) -> (usize, Vec<usize>) {
    let kind = [Fault::LedOpen, Fault::LedShort][case.rng.usize(..2)];
    let zone = case.rng.usize(..16);
    product.monitor.set_fault(zone, kind, true);
    let retired = |fault| match fault {
        PanelFault::Zone(zone) => Some(zone.get()),
        _ => None,
    };
    let contained = settle(case, product);
    (zone, contained.into_iter().filter_map(retired).collect())
}

#[test]
fn a_lasting_fault_retires_no_healthy_zone_at_any_level() {
    fn test<C: Supervised<P, Fault = PanelFault>, P>(
        case: &mut Case,
        mut product: Product<2, C, P>,
    ) {
        product.light.set_brightness(case.level());
        let (zone, retired) = break_a_string(case, &mut product);
        assert!(retired.iter().all(|&it| it == zone), "{}", case.name());
    }
    for seed in seeds() {
        on_a_panel!(seed, test, |_, pins| pins);
    }
}

#[test]
fn with_the_boards_discharge_time_it_costs_only_its_own_zone() {
    fn test<C: Supervised<P, Fault = PanelFault>, P>(
        case: &mut Case,
        mut product: Product<2, C, P>,
    ) {
        let (zone, retired) = break_a_string(case, &mut product);
        assert_eq!(retired, [zone], "{}", case.name());
        case.assert_half_lit(&product.monitor, &[zone]);
    }
    let tune = |case: &Case, pins: super::monitor::Pins| {
        pins.with_discharge_time(case.parts.discharge_time(case.least_vset))
    };
    for seed in seeds() {
        on_a_panel!(seed, test, tune);
    }
}

#[test]
fn with_that_time_the_calls_that_wait_do_as_well() {
    for seed in seeds() {
        let mut case = Case::new(seed, true);
        let (parts, name) = (case.parts, case.name());
        let monitor = untraced::<2>(parts.model());
        let panel = monitor.with_shared_enable().with_master();
        let mut panel = panel.with_vset(monitor.vset(3_300), parts.range_for_the_filter());
        let pins = parts.matched(monitor.wired_pins());
        let mut pins = pins.with_discharge_time(parts.discharge_time(case.least_vset));
        let mut delay = monitor.sim.delay();
        panel.init().wait().unwrap();
        panel.set_all(&[[Duty::FULL; 8]; 2]).wait().unwrap();
        for _ in 0..8 {
            match case.rng.u8(..5) {
                0 => panel.power_down().wait().unwrap(),
                1 => assert!(!panel.clear_latch(&mut pins).wait().unwrap().is_fault()),
                2 => panel.set_brightness(case.level()).wait().unwrap(),
                _ => panel.power_up().wait().unwrap(),
            }
            monitor.pass(case.rng.u64(..300));
            assert!(!panel.protection(&mut pins).unwrap().is_fault(), "{name}");
        }
        panel.power_up().wait().unwrap();
        panel.set_brightness(HALF).wait().unwrap();
        let finding = panel.retire_faulty_zone(&mut pins, &mut delay).wait();
        assert_eq!(finding, Ok(Finding::NoFault), "{name}");

        let (chip, fault, time) = case.glitch::<2>();
        monitor.pass_with_fault(chip, fault, time);
        panel.clear_latch(&mut pins).wait().unwrap();
        let shown = panel.clear_latch(&mut pins).wait();
        assert_eq!(shown, Ok(Protection::Normal), "{name}");
        case.assert_half_lit(&monitor, &[]);

        let zone = case.rng.usize(..16);
        monitor.set_open(zone, true);
        monitor.pass(100);
        let finding = panel.retire_faulty_zone(&mut pins, &mut delay).wait();
        assert_eq!(finding, Ok(Finding::Retired(Zone::new(zone))), "{name}");
        monitor.pass(100);
        case.assert_half_lit(&monitor, &[zone]);
    }
}
