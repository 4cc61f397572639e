//! An instrument with a 5 ms loop, written once for every chip.

use std::time::Duration;

use backlight_sim::EventKind;

use super::*;

/// Runs the loop. A poll may take the time of its own frames, and no more.
fn run_loop<B: Board>(product: &mut Product<B>, millis: u32) {
    for _ in 0..millis / 5 {
        product.sim.clear_trace();
        let before = product.sim.now();
        product.poll();
        let (mut bytes, mut on_the_bus) = (0, Duration::ZERO);
        for event in product.sim.trace() {
            if let EventKind::Byte { frequency_hz, .. } = event.kind() {
                bytes += 1;
                on_the_bus += Duration::from_secs(8) / frequency_hz;
            }
        }
        assert!(bytes <= 2 * B::FRAMES, "{bytes}: {}", product.story());
        assert_eq!(product.sim.now() - before, on_the_bus);
        product.pass(5);
    }
}

fn instrument<B: Board>() {
    let mut product = Product::<B>::new();
    product.sim.set_tracing(true);
    run_loop(&mut product, 20);
    product.assert_shows(State::Off, 0.0);

    product.light.power_up();
    product.light.fade_to(Brightness::FULL, ms(300));
    run_loop(&mut product, 600);
    product.assert_shows(State::On, 1.0);

    product.light.step_down(ms(100));
    run_loop(&mut product, 200);
    assert!(
        (0.8..0.95).contains(&product.shown()),
        "{}",
        product.story()
    );

    product.light.set_ceiling(HALF);
    run_loop(&mut product, 20);
    product.assert_shows(State::On, 0.5);

    // A fault that latches, and is gone by the time that the user presses a key.
    product.board.set_broken(true);
    run_loop(&mut product, 20_000);
    assert_eq!(product.shown(), 0.0, "{}", product.story());
    product.board.set_broken(false);
    product.light.try_again();
    run_loop(&mut product, 5_000);
    product.assert_shows(State::On, 0.5);

    product.light.fade_out(ms(200));
    run_loop(&mut product, 1_500);
    product.assert_shows(State::Off, 0.0);
    assert_eq!(product.poll(), None);
}

#[test]
fn one_instrument_runs_on_every_chip_and_never_waits() {
    on_every_board!(instrument);
}
