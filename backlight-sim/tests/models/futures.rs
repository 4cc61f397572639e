use std::time::Duration;

use backlight_sim::bd9202::{Config, Fault};
use backlight_sim::{BreachKind, Sim};
use embassy_futures::join::join;
use embassy_futures::select::{Either, select};
use embassy_futures::{block_on, yield_now};
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::digital::Wait;
use embedded_hal_async::spi::SpiDevice;
use embedded_hal_bus::spi::ExclusiveDevice;

use crate::support::*;

#[test]
fn blocking_and_async_runs_leave_the_same_trace() {
    let (blocking, chip) = bd9202(Config::new());
    send(&chip, &[[0x01, 0x84]]);
    chip.inject(Fault::OverVoltage);
    embedded_hal::delay::DelayNs::delay_ms(&mut blocking.delay(), 5000);
    read(&chip, 0x01);

    let (sim, chip) = bd9202(Config::new());
    block_on(async {
        chip.spi().write(&[0x01, 0x84]).await.unwrap();
        chip.inject(Fault::OverVoltage);
        sim.delay().delay_ms(5000).await;
        chip.spi().transfer_in_place(&mut [0x81, 0]).await.unwrap();
    });
    assert_eq!(sim.trace().len(), 12);
    assert_eq!((sim.trace(), sim.now()), (blocking.trace(), blocking.now()));
}

#[test]
fn a_transaction_can_be_dropped_at_every_stage() {
    // Selected, bytes on the bus, committed.
    let stages = [
        (false, 0, false),
        (true, 0, false),
        (true, 1, false),
        (true, 2, true),
        (false, 2, true),
    ];
    for (index, stage) in stages.into_iter().enumerate() {
        let (sim, chip) = bd9202(Config::new());
        assert_eq!(poll_times(chip.spi().write(&[0x02, 1]), index + 1), None);
        let bytes = sim.now().as_micros() / 8;
        assert_eq!((chip.is_selected(), bytes, chip.frame_count() == 1), stage);
    }
}

#[test]
fn a_frame_joins_a_cut_one_unless_that_is_closed() {
    for close in [false, true] {
        let (sim, chip) = bd9202(Config::new());
        let mut device = ExclusiveDevice::new(sim.bus(), chip.cs(), sim.delay()).unwrap();
        assert!(poll_times(device.write(&[0x02, 1]), 2).is_none());
        if close {
            block_on(device.transaction(&mut [])).unwrap();
        }
        block_on(device.write(&[0x04, 9])).unwrap();
        if close {
            assert_eq!(chip.registers()[2..5], [0, 0, 9]);
            assert_eq!((chip.cut_frame_count(), sim.breaches()), (1, vec![]));
        } else {
            assert_eq!(chip.registers()[2..5], [4, 0, 0]);
            assert_eq!(breach_kinds(&sim), [BreachKind::FrameTooLong]);
        }
    }
}

#[test]
fn a_delay_can_be_dropped_before_during_and_after_its_time() {
    for (polls, time) in [(1, 0), (2, 5), (3, 10)] {
        let sim = Sim::new();
        assert_eq!(poll_times(sim.delay().delay_ms(10), polls), None);
        assert_eq!(sim.now(), ms(time));
    }
    assert_eq!(poll_times(Sim::new().delay().delay_ms(0), 2), Some(()));
}

#[test]
fn joined_delays_run_side_by_side() {
    let (sim, chip) = bd9202(Config::new());
    let steps = async {
        for _ in 0..3 {
            sim.delay().delay_ms(1).await;
            chip.spi().write(&[0x02, 1]).await.unwrap();
        }
        sim.now()
    };
    let ((), done) = block_on(join(sim.delay().delay_ms(100), steps));
    assert_eq!((done, sim.now()), (us(3 * 1016), ms(100)));
}

#[test]
fn a_busy_future_does_not_starve_a_delay() {
    let (sim, chip) = bd9202(Config::new());
    let busy = async { while chip.fail1().wait_for_high().await.is_ok() {} };
    block_on(select(sim.delay().delay_ms(1), busy));
    assert_eq!(sim.now(), ms(1));
}

#[test]
fn a_wait_ends_at_the_edge_and_not_with_a_longer_delay() {
    let (sim, chip) = bd9202(Config::new());
    let script = async {
        sim.delay().delay_ms(3).await;
        chip.inject(Fault::OverCurrent);
        sim.delay().delay_ms(1000).await;
    };
    let winner = block_on(select(script, chip.fail1().wait_for_falling_edge()));
    assert!(matches!(winner, Either::Second(Ok(()))));
    assert_eq!(sim.now(), us(3054));
}

#[test]
fn a_wait_leaves_the_clock_to_others() {
    let (sim, chip) = bd9202(Config::new());
    assert_eq!(poll_times(chip.fail1().wait_for_low(), 10_000), None);
    chip.inject(Fault::OverCurrent);
    let glitch = async {
        yield_now().await;
        chip.remove(Fault::OverCurrent);
    };
    block_on(select(chip.fail1().wait_for_low(), glitch));
    assert_eq!((sim.now(), chip.is_latched()), (Duration::ZERO, false));
}

#[test]
fn a_lone_wait_runs_the_chips_timers() {
    let (sim, chip) = bd9202(Config::new());
    chip.inject(Fault::OverVoltage);
    block_on(chip.fail1().wait_for_any_edge()).unwrap();
    assert_eq!(sim.now(), us(54));
}

#[test]
fn a_wait_catches_a_pulse_between_two_polls() {
    let (sim, chip) = bd9202(Config::new());
    let pulse = async {
        chip.inject(Fault::OverVoltage);
        sim.advance(ms(1));
        chip.remove(Fault::OverVoltage);
        chip.brown_out();
    };
    let (mut first, mut second) = (chip.fail1(), chip.fail1());
    let waits = join(first.wait_for_low(), second.wait_for_rising_edge());
    assert_eq!(
        poll_times(join(waits, pulse), 3),
        Some(((Ok(()), Ok(())), ()))
    );
}
