//! What `docs/service.md` says of the ways to find a BD9202's faulty strings.

use backlight_sim::bd9202::{self as model, Fault};
use backlight_sim::{ControlPin, Sim, StatusPin};
use bd9202::{Bd9202, Channel, Duty, FaultPins, Finding, Panel};
use embedded_hal::delay::DelayNs;

#[test]
fn lighting_each_string_in_turn_misses_a_short_and_blames_all_after_an_open_one() {
    let third = model::Channel::Led3;
    for (fault, first_blamed) in [(Fault::LedShort(third), 8), (Fault::LedOpen(third), 2)] {
        let sim = Sim::new();
        let model = model::Bd9202::new(&sim, model::Config::new());
        model.inject(fault);
        let mut chip = Bd9202::new(model.spi());
        for (index, channel) in Channel::ALL.into_iter().enumerate() {
            chip.set_duty(channel, Duty::FULL).unwrap();
            sim.delay().delay_ms(100);
            assert_eq!(model.fail2().is_driven_high(), index < first_blamed);
            chip.set_duty(channel, Duty::OFF).unwrap();
            sim.delay().delay_ms(100);
        }
    }
}

/// Searches a panel until it finds no more. `faulty` has a bit for each string of the last of four chips,
/// and so has the result for each retired zone. It also gives the milliseconds of each search.
fn search(
    config: model::Config,
    fault: fn(model::Channel) -> Fault,
    faulty: u8,
) -> (u8, Vec<u128>) {
    let sim = Sim::new();
    sim.set_tracing(false);
    let chips = [(); 4].map(|()| model::Bd9202::new(&sim, config));
    let strings = (0..8).filter(|string| faulty >> string & 1 != 0);
    strings.for_each(|string| chips[3].inject(fault(model::Channel::ALL[string])));
    let en = ControlPin::joined(chips.iter().map(model::Bd9202::en));
    let [fail1, fail2] = [model::Bd9202::fail1, model::Bd9202::fail2]
        .map(|pin| StatusPin::joined(chips.iter().map(pin)));
    let panel = Panel::new(chips.each_ref().map(|chip| Bd9202::new(chip.spi())));
    let mut panel = panel.with_enable(en, sim.delay(), Default::default());
    let mut pins = FaultPins::new(fail1, fail2);
    panel.init().unwrap();

    let (mut retired, mut times) = (0, Vec::new());
    loop {
        let start = sim.now();
        let finding = panel.retire_faulty_zone(&mut pins, &mut sim.delay());
        times.push((sim.now() - start).as_millis());
        let Finding::Retired(zone) = finding.unwrap() else {
            return (retired, times);
        };
        assert_eq!(zone.get() / 8, 3, "a healthy chip is blamed");
        retired |= 1 << (zone.get() % 8);
    }
}

#[test]
fn searches_end_in_time_blame_the_right_chip_and_are_exact_up_to_two_strings() {
    let plain = model::Config::new();
    for config in [plain, plain.with_boost(model::Boost::new())] {
        for fault in [Fault::LedOpen, Fault::LedShort] {
            for faulty in 0..=u8::MAX {
                let (retired, times) = search(config, fault, faulty);
                let story = format!("{faulty:08b} gives {retired:08b} in {times:?} ms");
                assert!(times.len() <= 7, "{story}");
                assert!(times.iter().all(|&time| time <= 14_000), "{story}");
                // A short list is right, unless nearly all strings are faulty.
                if faulty.count_ones() <= 2 {
                    assert_eq!(retired, faulty, "{story}");
                } else if faulty.count_ones() <= 5 && retired.count_ones() <= 2 {
                    assert_eq!(retired & !faulty, 0, "{story}");
                }
                if faulty.count_ones() == 1 {
                    assert!((1_000..=4_000).contains(&times[0]), "{story}");
                }
            }
        }
    }
}
