//! Firmware that makes the same request before every poll, above all `refresh` on each waking.

use super::product::{SupervisorOf, lightness};
use super::*;

/// A product whose firmware is `loop { sleep(poll(now)); request() }`.
struct Repeating<B: Board> {
    product: Product<B>,
    request: fn(&mut SupervisorOf<B>),
    /// It wakes after this many milliseconds at the latest.
    longest_sleep: u32,
}

impl<B: Board> Repeating<B> {
    /// One for each request that must change nothing, with tickless and with fast polling.
    fn each(product: impl Fn() -> Product<B>) -> impl Iterator<Item = Self> {
        let requests: [fn(&mut SupervisorOf<B>); 2] = [Supervisor::refresh, |light| {
            light.dim_to(Brightness::FULL, ms(100));
            light.chip_mut();
        }];
        let ways = requests.map(|request| [(request, 500), (request, 1)]);
        (ways.into_iter().flatten()).map(move |(request, longest_sleep)| Self {
            product: product(),
            request,
            longest_sleep,
        })
    }

    /// Returns how long it took until `is_done`.
    #[track_caller]
    fn run_until(&mut self, is_done: impl Fn(&Product<B>) -> bool) -> u32 {
        let (start, product) = (self.product.elapsed(), &mut self.product);
        loop {
            (self.request)(&mut product.light);
            let due = product.poll().map_or(u32::MAX, Millis::get);
            let time = product.elapsed() - start;
            if is_done(product) {
                return time;
            }
            assert!(time < 30_000, "{}", product.story());
            product.pass(due.min(self.longest_sleep));
        }
    }

    /// Asserts that it comes to `state` and `light` within `millis`.
    #[track_caller]
    fn assert_reaches(&mut self, state: State, light: f64, millis: u32) {
        let time = self.run_until(|product| {
            let is_there = |shown: &f64| (shown - light).abs() < 0.001;
            product.light.state() == state && product.board.lights().iter().all(is_there)
        });
        assert!(time <= millis, "{time} ms: {}", self.product.story());
        self.product.assert_shows(state, light);
    }
}

#[test]
fn a_fade_keeps_its_pace() {
    fn test<B: Board>() {
        for mut firmware in Repeating::each(|| Product::<B>::lit(percent(15))) {
            for (target, light) in [(Brightness::FULL, 1.0), (percent(15), 0.15)] {
                firmware.product.light.fade_to(target, ms(300));
                let end = firmware.product.elapsed() + 150;
                firmware.run_until(|product| product.elapsed() >= end);
                let half_way = (1.0 + lightness(0.15)) / 2.0;
                assert_near(lightness(firmware.product.shown()), half_way, 0.1);
                firmware.assert_reaches(State::On, light, 250);
            }
        }
    }
    on_every_wiring!(test);
}

#[test]
fn a_start_a_ceiling_and_a_shutdown_finish() {
    fn test<B: Board>() {
        for mut firmware in Repeating::each(Product::<B>::new) {
            firmware.product.light.power_up();
            firmware.product.light.fade_to(HALF, ms(300));
            firmware.assert_reaches(State::On, 0.5, 550);
            for (ceiling, light) in [(0, 0.0), (20, 0.2), (100, 0.5)] {
                firmware.product.light.set_ceiling(percent(ceiling));
                firmware.assert_reaches(State::On, light, 150);
            }
            firmware.product.light.fade_out(ms(300));
            firmware.assert_reaches(State::Off, 0.0, 1_350);
        }
    }
    on_every_wiring!(test);
}

#[test]
fn a_passing_fault_is_retried_and_a_lasting_one_is_given_up() {
    fn test<B: Board>(end: State) {
        for mut firmware in Repeating::each(|| Product::<B>::lit(HALF)) {
            firmware.product.board.set_broken(true);
            firmware.run_until(|product| product.board.is_latched());
            firmware.product.board.set_broken(false);
            firmware.run_until(|product| product.light.fault().is_some());
            firmware.assert_reaches(State::On, 0.5, 2_500);
            firmware.product.board.set_broken(true);
            firmware.assert_reaches(end, 0.0, 12_000);
        }
    }
    test::<OneBd9202>(State::GaveUp);
    test::<WriteOnlyBd9202>(State::GaveUp);
    test::<VsetMonitor>(State::Degraded);
    test::<SeparateLines>(State::GaveUp);
    test::<Tb62771Board>(State::GaveUp);
    test::<HybridBd9420>(State::GaveUp);
}

#[test]
fn a_search_finds_its_string() {
    for mut firmware in Repeating::each(|| Product::<Monitor>::lit(HALF)) {
        firmware.product.board.set_open(true);
        firmware.run_until(|product| product.light.state() == State::Degraded);
        let zone = bd9202::PanelFault::Zone(bd9202::Zone::new(Monitor::OPEN_ZONE));
        assert_eq!(firmware.product.light.fault(), Some(zone));
    }
}

#[test]
fn a_check_finds_a_chip_that_is_too_hot() {
    for mut firmware in Repeating::each(|| Product::<OneBd9202>::lit(HALF)) {
        for _ in 0..5 {
            let chip = firmware.product.board.0.clone();
            chip.inject(sim::bd9202::Fault::ThermalShutdown);
            let time = firmware.run_until(|product| product.light.state() == State::Recovering);
            assert!(time <= 130, "{time}");
            chip.remove(sim::bd9202::Fault::ThermalShutdown);
            firmware.run_until(|product| product.light.state() != State::Recovering);
        }
        assert_eq!(firmware.product.light.state(), State::Derated);
    }
}

#[test]
fn requests_for_power_can_be_repeated_too() {
    fn test<B: Board>() {
        let mut firmware = Repeating::<B> {
            product: Product::new(),
            request: |light| {
                light.power_up();
                light.fade_to(HALF, ms(300));
            },
            longest_sleep: 1,
        };
        firmware.assert_reaches(State::On, 0.5, 450);
        firmware.request = |light| light.fade_out(ms(300));
        firmware.assert_reaches(State::Off, 0.0, 1_350);
        firmware.request = |light| light.adopt(Brightness::OFF);
        firmware.assert_reaches(State::On, 0.0, 50);
        firmware.request = Supervisor::power_down;
        firmware.assert_reaches(State::Off, 0.0, 10);
    }
    on_every_wiring!(test);
}

#[test]
fn a_refresh_during_a_start_gives_the_chip_its_whole_time_again() {
    let mut product = Product::<Tb62771Board>::new();
    product.light.set_brightness(HALF);
    product.light.power_up();
    product.run(90);
    product.board.reset_outputs();
    product.pass(500);
    product.light.refresh();
    let time = product.run_until(|product| product.shown() > 0.0);
    assert!((100..105).contains(&time), "{time}");
}
