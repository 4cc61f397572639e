//! One chip of a panel that does not answer. Its trouble stays its own.

use backlight_core::{Micros, NoDelay};
use backlight_sim::bd9202::Fault::ThermalShutdown;
use backlight_sim::{Failure, Pin};
use bd9202::PanelError;

use super::product::share;
use super::*;

/// How a BD9202 is lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    Missing,
    DeadSelect,
    Heat,
    /// Only for a chip with an EN line of its own.
    DeadEn,
}

impl Loss {
    /// Those that any wiring can have.
    pub const COMMON: [Self; 3] = [Self::Missing, Self::DeadSelect, Self::Heat];

    pub fn set<B: Board>(self, product: &Product<B>, index: usize, is_lost: bool) {
        let chip = &product.board.bd9202s()[index].0;
        match self {
            Self::Missing => chip.set_present(!is_lost),
            Self::DeadSelect => chip.set_spi_failing(is_lost),
            Self::Heat if is_lost => chip.inject(ThermalShutdown),
            Self::Heat => chip.remove(ThermalShutdown),
            Self::DeadEn => product.sim.set_failing(chip.id(), Pin::En, is_lost),
        }
    }
}

/// Runs a generic test on each wiring of a panel, with each way in which it can lose a chip.
macro_rules! with_every_loss {
    ($test:ident) => {
        for loss in Loss::COMMON {
            $test::<Monitor>(loss);
            $test::<NoEnMonitor>(loss);
            $test::<NoEnSeparatePins>(loss);
            $test::<VsetMonitor>(loss);
            $test::<SeparateLines>(loss);
            $test::<SeparateEn>(loss);
        }
        $test::<SeparateLines>(Loss::DeadEn);
        $test::<SeparateEn>(Loss::DeadEn);
    };
}

/// A panel that has been on for ten seconds without the chip at `index`, so that its tries are a
/// second apart.
fn lit_without<B: Board>(loss: Loss, index: usize) -> Product<B> {
    let mut product = Product::<B>::new();
    loss.set(&product, index, true);
    product.light.set_brightness(Brightness::FULL);
    product.light.power_up();
    product.run(10_000);
    product
}

/// The light of chips 0, 2 and 3, which must be even.
#[track_caller]
fn the_others<B: Board>(product: &Product<B>) -> f64 {
    let mut lights = product.board.lights();
    lights.drain(8..16);
    let is_even = lights.iter().all(|&light| light == lights[0]);
    assert!(is_even, "{}", product.story());
    lights[0]
}

#[test]
fn shown_is_the_master_level() {
    fn test<B: Board>(loss: Loss) {
        let mut product = lit_without::<B>(loss, 1);
        for level in [Brightness::FULL, HALF, Brightness::OFF, percent(20)] {
            product.light.set_brightness(level);
            product.run(50);
            assert_eq!(product.light.shown(), level, "{loss:?}");
            assert_near(the_others(&product), share(level), 0.002);
            assert_eq!(product.light.state(), State::Recovering, "{loss:?}");
            assert!(product.light.fault().is_none());
        }
        product.light.power_down();
        product.run(50);
        assert_eq!(product.light.shown(), Brightness::OFF, "{loss:?}");
        assert_eq!(the_others(&product), 0.0);

        product.light.power_up();
        product.run(2_000);
        loss.set(&product, 1, false);
        product.run(1_100);
        product.assert_shows(State::On, 0.2);
    }
    with_every_loss!(test);
}

#[test]
fn fades_are_those_of_a_whole_panel() {
    fn test<B: Board>(loss: Loss) {
        let mut whole = Product::<B>::lit(Brightness::FULL);
        let mut product = lit_without::<B>(loss, 1);
        for target in [percent(10), percent(90)] {
            whole.light.fade_to(target, ms(1_000));
            product.light.fade_to(target, ms(1_000));
            for _ in 0..55 {
                whole.run(20);
                product.run(20);
                // Their steps, of up to 1.6 % each, may fall differently.
                let is_near = (product.shown() - whole.shown()).abs() < 0.035;
                assert!(is_near, "{loss:?}: {}", product.story());
            }
            assert_near(the_others(&product), share(target), 0.002);
        }
    }
    with_every_loss!(test);
}

#[test]
fn the_others_start_in_their_usual_time() {
    fn test<B: Board>(loss: Loss) {
        for is_lost_from_the_start in [true, false] {
            let mut product = match is_lost_from_the_start {
                true => lit_without::<B>(loss, 1),
                false => Product::<B>::lit(Brightness::FULL),
            };
            loss.set(&product, 1, true);
            product.light.power_down();
            product.run(5_000);
            product.light.power_up();
            // Two waits of 10 ms with their ticks and a PWM period, and one more wait for VSET.
            product.run(if B::SETTLES { 42 } else { 30 });
            assert_near(the_others(&product), 1.0, 0.002);
        }
    }
    with_every_loss!(test);
}

#[test]
fn another_chips_open_string_is_retired() {
    fn test<B: Board>(loss: Loss) {
        for refreshes in [false, true] {
            let mut product = Product::<B>::lit(HALF);
            loss.set(&product, 0, true);
            product.refreshes = refreshes;
            product.run(500);
            product.board.set_open(true);
            product.run(5_000);
            let dark = product.dark_zones().into_iter().filter(|&zone| zone >= 8);
            let story = format!("{loss:?}, {refreshes}: {}", product.story());
            assert_eq!(Vec::from_iter(dark), [Monitor::OPEN_ZONE], "{story}");

            loss.set(&product, 0, false);
            product.run(1_100);
            assert_eq!(product.dark_zones(), [Monitor::OPEN_ZONE], "{story}");
            assert_eq!(product.light.state(), State::Degraded, "{story}");
        }
    }
    with_every_loss!(test);
}

#[test]
fn the_others_get_their_tries_back() {
    for loss in Loss::COMMON {
        let mut product = lit_without::<SeparateLines>(loss, 1);
        for _ in 0..5 {
            product.board.set_open(true);
            product.run(5);
            product.board.set_open(false);
            product.run(500);
            assert!(product.events().contains(&"Restarted".into()), "{loss:?}");
            product.run(61_000);
            assert_eq!(the_others(&product), 1.0);
        }
    }
}

#[test]
fn a_refresh_before_every_poll_survives_any_failed_write_of_the_start() {
    for (access, &failure) in (0..100).flat_map(|at| Failure::ALL.iter().map(move |it| (at, it))) {
        let mut product = Product::<SeparateLines>::new();
        product.refreshes = true;
        product.sim.fail_access(access, failure);
        product.light.set_brightness(HALF);
        product.light.power_up();
        product.run(100);
        product.assert_shows(State::On, 0.5);

        let chip = &product.board.bd9202s()[1];
        chip.set_broken(true);
        product.pass(1);
        chip.set_broken(false);
        assert!(chip.is_latched());
        product.run(450);
        product.assert_shows(State::On, 0.5);
    }
}

#[test]
fn a_lone_chip_whose_cpudo_is_dead_is_still_restarted_and_watched() {
    let mut product = Product::<OneBd9202>::lit(HALF);
    product.board.0.set_cpudo(sim::bd9202::Cpudo::StuckLow);
    product.refreshes = true;
    for _ in 0..2 {
        product.run(500);
        product.board.set_broken(true);
        product.run(5);
        product.board.set_broken(false);
        product.run(1_000);
        product.assert_shows(State::Recovering, 0.5);
    }
}

#[test]
fn a_connector_that_keeps_coming_loose_derates_nothing() {
    let mut product = Product::<Monitor>::lit(HALF);
    for is_lost in [true, false].repeat(5) {
        Loss::Missing.set(&product, 1, is_lost);
        product.run(1_100);
        assert_eq!(the_others(&product), 0.5);
    }
    product.assert_shows(State::On, 0.5);
}

#[test]
fn a_chip_that_stays_too_hot_derates_the_others_only_for_the_rest() {
    let mut product = Product::<Monitor>::lit(HALF);
    for _ in 0..2 {
        product.board.brown_out();
        product.run(200);
    }
    Loss::Heat.set(&product, 1, true);
    product.run(29_000);
    assert_eq!(the_others(&product), 0.25);
    product.run(3_000);
    assert_eq!(the_others(&product), 0.5);
}

#[test]
fn off_ends_the_light_of_a_chip_that_has_gone_missing() {
    fn test<B: Board>(index: usize) {
        let mut product = Product::<B>::lit(HALF);
        Loss::Missing.set(&product, index, true);
        product.light.set_brightness(Brightness::OFF);
        product.run(150);
        product.assert_shows(State::Recovering, 0.0);
    }
    test::<OneBd9202>(0);
    test::<Monitor>(1);
    test::<SeparateLines>(1);
}

#[test]
fn the_firmware_learns_which_chips_do_not_answer() {
    for loss in Loss::COMMON.into_iter().chain([Loss::DeadEn]) {
        let mut product = lit_without::<SeparateLines>(loss, 1);
        Loss::Missing.set(&product, 3, true);
        product.run(1_100);
        let lost = product.light.chip().panel().out_of_step();
        assert_eq!(Vec::from_iter(lost.map(|chip| chip.get())), [1, 3]);
        let last = std::iter::from_fn(|| product.light.next_event()).last();
        let Some((_, Event::Error(PanelError::Chip(first, _)))) = last else {
            panic!("{loss:?}: {last:?}");
        };
        assert_eq!(first.get(), 1);
    }
}

#[test]
fn a_latched_chip_that_no_restart_reaches_does_not_end_the_others_checks() {
    let mut product = Product::<NoEnSeparatePins>::lit(HALF);
    Loss::DeadSelect.set(&product, 0, true);
    product.board.bd9202s()[0].set_broken(true);
    product.run(10_000);
    product.board.brown_out();
    product.run(150);
    assert_eq!(product.board.lights()[8..], [0.5; 24]);
}

#[test]
fn chips_with_different_start_up_times_start_each_in_its_own() {
    for refreshes in [false, true] {
        let mut product = Product::<SeparateLines>::new();
        let chips = product.board.bd9202s();
        let panel = Panel::new([0, 1, 2, 3].map(|index| {
            let (chip, millis) = (&chips[index].0, if index == 1 { 50 } else { 10 });
            let config = bd9202::Config::new().with_start_up_time(Micros::from_millis(millis));
            Bd9202::new(Noisy(chip.spi())).with_enable(chip.en(), NoDelay, config)
        }));
        product.light = Supervisor::new(panel, product.light.release().1);
        product.refreshes = refreshes;
        product.light.set_brightness(HALF);
        product.light.power_up();
        product.run(30);
        assert_eq!(product.dark_zones(), Vec::from_iter(8..16));
        product.run(70);
        product.assert_shows(State::On, 0.5);
    }
}
