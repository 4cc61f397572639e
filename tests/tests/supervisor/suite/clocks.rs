//! Counters that wrap early, and clocks that are set back.

use super::*;

/// Polls by `clock` until `is_done`, at most `every` so often, and returns how long that took.
fn run_by<B: Board>(
    product: &mut Product<B>,
    clock: &impl Fn(u32) -> u32,
    every: u32,
    is_done: impl Fn(&Product<B>) -> bool,
) -> u32 {
    let start = product.elapsed();
    loop {
        let now = Instant::from_millis(clock(product.elapsed()));
        let due = product.light.poll(now).wait();
        if is_done(product) {
            return product.elapsed() - start;
        }
        assert!(product.elapsed() - start < 10_000, "{}", product.story());
        product.pass(due.unwrap().get().min(every));
    }
}

/// The BD9420's shutdown needs 1004 ms, and the clock does its trick 500 ms into that.
fn shutdown_by(clock: impl Fn(u32) -> u32, every: u32) -> u32 {
    let mut product = Product::<Bd9420Board>::new();
    product.light.power_up();
    product.light.set_brightness(HALF);
    run_by(&mut product, &clock, every, |it| {
        it.light.state() == State::On
    });
    product.pass(1_000 - product.elapsed());
    product.light.power_down();
    let time = run_by(&mut product, &clock, every, |it| {
        it.light.state() == State::Off
    });
    assert!(!product.board.0.is_output_charged());
    assert_eq!(product.sim.breaches(), []);
    time
}

#[test]
fn no_step_back_shortens_a_shutdown_or_holds_it_up_for_a_second() {
    for every in [1, 10, u32::MAX] {
        // An nRF's RTC, microseconds in 32 bits, and 32 bits of 1024ths of a second.
        for wrap in [4_096, 65_536, 512_000, 4_294_967, 4_194_304_000] {
            let time = shutdown_by(|time| (wrap - 1_500 + time) % wrap, every);
            assert!((1_005..2_005).contains(&time), "{wrap}, {every}: {time}");
        }
        for back in [1, 100, 101, 700, 801, 900, 1_500, 60_001, 1 << 31] {
            let clock = |time: u32| time.wrapping_sub(if time < 1_500 { 0 } else { back });
            let time = shutdown_by(clock, every);
            assert!((1_005..2_005).contains(&time), "{back}, {every}: {time}");
        }
    }
}

#[test]
fn a_counter_that_wraps_often_still_starts_and_fades() {
    fn test<B: Board>() {
        for wrap in [256, 1_000, 32_768] {
            let mut product = Product::<B>::new();
            product.light.power_up();
            product.light.fade_to(HALF, ms(2_000));
            let clock = |time| (wrap - 50 + time) % wrap;
            let time = run_by(&mut product, &clock, 5, |it| !it.light.is_fading());
            assert!((2_000..2_300).contains(&time), "{wrap}: {time}");
            product.pass(2);
            product.assert_shows(State::On, 0.5);
        }
    }
    on_every_board!(test);
}

#[test]
fn a_polled_shutdown_without_a_supervisor_keeps_the_same_rule() {
    let product = Product::<Bd9420Board>::lit(HALF);
    let (mut chip, _) = product.light.release();
    let is_done = |time: &u32| {
        let now = Instant::from_millis((511_980 + time) % 512_000);
        chip.poll_power_down(now).unwrap() == bd9420_ctl::Discharge::Done
    };
    let time = (0..3_000).step_by(10).find(is_done).unwrap();
    assert_eq!(time, 1_020);
}

#[test]
fn after_a_refresh_the_clock_may_start_anywhere() {
    let mut product = Product::<Tb62771Board>::lit(HALF);
    product.light.fade_to(Brightness::FULL, ms(1_000));
    product.run(500);
    product.poll();
    product.clock_offset = product.clock_offset.wrapping_add(3_600_000);
    product.light.refresh();
    assert_eq!(product.run_until(|it| !it.light.is_fading()), 500);
}
