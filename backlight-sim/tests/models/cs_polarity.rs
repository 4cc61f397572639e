use backlight_sim::bd9202::Config;
use backlight_sim::{BreachKind, Sim};
use embassy_futures::block_on;
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::spi::SpiBus;
use embedded_hal_async::spi::SpiDevice;
use embedded_hal_bus::spi::ExclusiveDevice;

use crate::support::*;

fn talk_to_another_device(sim: &Sim) {
    sim.bus().write(&[0x9F, 0, 0]).unwrap();
    sim.bus().flush().unwrap();
}

/// `drop_after` is the number of polls after which `device` has selected the chip.
fn assert_no_breach_from_empty_selects(sim: &Sim, mut device: impl SpiDevice, drop_after: usize) {
    for _ in 0..2 {
        block_on(device.transaction(&mut [])).unwrap();
        talk_to_another_device(sim);
        assert_eq!(sim.breaches(), []);
        assert!(poll_times(device.write(&[0x02, 1]), drop_after).is_none());
        assert_eq!(sim.breaches(), []);
    }
}

#[test]
fn empty_and_dropped_transactions_are_not_the_wrong_polarity() {
    let (sim, chip) = bd9202(Config::new());
    let device = ExclusiveDevice::new(sim.bus(), chip.cs(), sim.delay()).unwrap();
    assert_no_breach_from_empty_selects(&sim, device, 1);
    assert_no_breach_from_empty_selects(&sim, chip.spi(), 2);

    sim.bus().set_deselects_on_drop(true);
    assert_eq!(poll_times(chip.spi().write(&[0x02, 1]), 2), None);
    talk_to_another_device(&sim);
    assert_eq!((chip.is_selected(), sim.breaches()), (false, vec![]));
}

#[test]
fn bare_pulses_on_cs_are_not_the_wrong_polarity() {
    let (sim, chip) = bd9202(Config::new());
    let mut cs = chip.cs();
    for _ in 0..3 {
        pulse_low(&sim, &mut cs, us(1));
        talk_to_another_device(&sim);
        assert_eq!(sim.breaches(), []);
    }
    send(&chip, &[[0x02, 1]]);
    cs.set_low().unwrap();
    assert_eq!((chip.registers()[2], sim.breaches()), (1, vec![]));
}

#[test]
fn an_inverted_cs_is_reported_for_each_frame_on_a_shared_bus_too() {
    let (sim, chip) = bd9202(Config::new().with_cs_active(PinState::High));
    let mut device = ExclusiveDevice::new(sim.bus(), chip.cs(), sim.delay()).unwrap();
    let reports = || {
        let kinds = breach_kinds(&sim).into_iter();
        kinds
            .filter(|&kind| kind == BreachKind::WrongCsPolarity)
            .count()
    };
    block_on(device.write(&[0x02, 1])).unwrap();
    sim.clear_breaches();
    for frames in 1..=2 {
        block_on(device.write(&[0x02, 1])).unwrap();
        assert_eq!(reports(), frames);
    }
    talk_to_another_device(&sim);
    assert_eq!(reports(), 2);
    chip.cs().set_low().unwrap();
    assert_eq!(reports(), 2);
}
