//! Recovery on the datasheet's board, whose output stays charged through a restart.

use bd9202::{Brightness, Duty, Finding, Micros, Protection, State, Zone};
use model::Fault;

use super::monitor::{Monitor, VSET};
use super::product::{CHARGED, HALF, PLAIN, Product, joined, separate, untraced};
use super::{Bd9202, Flavour, Supervisor, duty, model};

/// The ways in which a fault that has gone leaves the first chip: 42.5 V, 49.4 V and 58 V.
const GLITCHES: [(Fault, [u16; 8]); 3] = [
    (Fault::LedOpen(model::Channel::Led1), [512; 8]),
    (
        Fault::LedOpen(model::Channel::Led1),
        [512, 0, 0, 0, 0, 0, 0, 0],
    ),
    (Fault::OverVoltage, [512, 512, 5, 0, 0, 0, 0, 0]),
];

fn glitch<const N: usize>(monitor: &Monitor<N>, fault: Fault) {
    monitor.pass(100);
    monitor.reset_light_range();
    monitor.pass_with_fault(0, fault, 20);
    assert!(monitor.chips[0].output_volts().unwrap() > 42.4);
}

/// The first chip shows `duties`, and has shown no more on the way.
#[track_caller]
fn assert_back_at<const N: usize>(monitor: &Monitor<N>, duties: [u16; 8]) {
    let peaks = monitor.each_zone(|chip, channel| chip.peak_light(channel) * 1024.0);
    assert_eq!(monitor.light()[..8], duties.map(f64::from));
    assert_eq!(peaks[..8], duties.map(f64::from));
    assert_eq!(monitor.sim.breaches(), []);
}

/// A pattern in which `zone` is the only lit one of its chip, so that an open pumps it to 49.4 V.
fn alone(zone: usize) -> [[Duty; 8]; 4] {
    let mut pattern = [[Duty::FULL; 8]; 4];
    pattern[zone / 8] = [Duty::OFF; 8];
    pattern[zone / 8][zone % 8] = Duty::FULL;
    pattern
}

#[test]
fn the_second_try_of_a_chip_or_a_panel_discharges_the_output() {
    /// `$try` is the call that clears a latch.
    macro_rules! second_try_helps {
        (|$monitor:ident, $duties:ident| $make:expr, |$driver:ident, $pins:ident| $try:expr) => {
            for (fault, duties) in GLITCHES {
                let ($monitor, $duties) = (untraced::<1>(CHARGED), duties.map(duty));
                let (mut $driver, mut $pins) = ($make, $monitor.wired_pins());
                glitch(&$monitor, fault);
                let start = $monitor.millis();
                if $try.wait().unwrap() != Protection::Normal {
                    assert!($monitor.millis() - start <= 122);
                    assert_eq!($try.wait(), Ok(Protection::Normal));
                } else {
                    assert_eq!(duties, [512; 8], "only eight strings drain it at once");
                }
                assert_back_at(&$monitor, duties);
                let start = $monitor.millis();
                assert_eq!($try.wait(), Ok(Protection::Normal));
                assert!($monitor.millis() - start <= 122);
            }
        };
    }
    let chip = |monitor: &Monitor<1>, duties| {
        let [mut chip] = monitor.with_own_enables().release();
        chip.init().wait().unwrap();
        chip.set_all(&duties).wait().unwrap();
        chip
    };
    let panel = |monitor: &Monitor<1>, duties| {
        let mut panel = monitor.with_shared_enable();
        panel.init().wait().unwrap();
        panel.set_all(&[duties]).wait().unwrap();
        panel
    };
    second_try_helps!(|on, at| chip(&on, at), |it, pins| it.clear_latch(&mut pins));
    second_try_helps!(|on, at| panel(&on, at), |it, pins| it
        .clear_latch(&mut pins));
    second_try_helps!(|on, at| (chip(&on, at), on.sim.delay()), |it, pins| it
        .0
        .clear_latch_by_reset(&mut pins, &mut it.1));
    second_try_helps!(|on, at| (panel(&on, at), on.sim.delay()), |it, pins| it
        .0
        .clear_latch_by_reset(&mut pins, &mut it.1));
}

#[test]
fn a_discharge_takes_the_time_and_the_duty_of_the_pins() {
    // 10 pF on CP2 are tested from a duty of 31, and by no chip up to 4: 9 µs at 500 kHz.
    for (millis, took, peak) in [(4_000, 20 + 1_000 + 120, 4), (0, 120, 0)] {
        let monitor = untraced::<1>(PLAIN);
        let [mut chip] = monitor.with_own_enables().release();
        let pins = monitor.wired_pins().with_least_tested_duty(duty(31));
        let mut pins = pins.with_discharge_time(Micros::from_millis(millis));
        chip.init().wait().unwrap();
        chip.set_brightness(HALF).wait().unwrap();
        monitor.set_open(0, true);
        assert!(chip.clear_latch(&mut pins).wait().unwrap().is_fault());

        let (start, model) = (monitor.millis(), monitor.chips[0].clone());
        let (sender, seen) = std::sync::mpsc::channel();
        // The last frame of a reset and of the two registers of each channel.
        (monitor.sim).before_frame(2 + 16, move || sender.send(model.registers()[4]).unwrap());
        assert!(chip.clear_latch(&mut pins).wait().unwrap().is_fault());
        assert!((took..=took + 2).contains(&(monitor.millis() - start)));
        assert_eq!(seen.try_recv(), Ok(peak));
    }
}

#[test]
fn a_supervised_chip_comes_back_after_a_glitch_and_gives_up_on_a_lasting_fault() {
    for (fault, duties) in GLITCHES {
        let monitor = untraced::<1>(CHARGED);
        let [chip] = monitor.with_own_enables().release();
        let light = Supervisor::new(chip, monitor.wired_pins());
        let mut product = Product::lit(monitor, light);
        let chip = product.light.chip_mut();
        chip.set_all(&duties.map(duty)).wait().unwrap();
        glitch(&product.monitor, fault);
        // The tries take about a second, and the discharge 16 s if one string is lit, or 2 s if all are.
        let strings = duties.iter().filter(|&&clocks| clocks >= 12).count() as u64;
        assert!(product.recover_to(State::On) < 1_100 + 16_000 / strings);
        assert_back_at(&product.monitor, duties);

        product.monitor.set_open(0, true);
        assert!(product.recover_to(State::GaveUp) < 1_500 + 16_000 / strings);
    }
}

#[test]
fn a_supervised_chip_without_en_follows_its_ceiling_while_it_is_discharged() {
    let monitor = untraced::<1>(CHARGED);
    // The duty for a smaller CP2, of 20 pF.
    let pins = monitor.wired_pins().with_least_tested_duty(duty(62));
    let light = Supervisor::new(Bd9202::new(monitor.chips[0].spi()), pins);
    let mut product = Product::lit(monitor, light);
    glitch(&product.monitor, Fault::OverVoltage);
    while product.monitor.light() != [8.0; 8] {
        assert!(product.monitor.millis() < 5_000);
        product.run(10);
    }
    product.light.set_ceiling(Brightness::linear(3 * 64));
    product.poll();
    assert_eq!(product.monitor.light(), [3.0; 8]);
    product.monitor.reset_light_range();
    product.recover_to(State::On);
    assert_back_at(&product.monitor, [3; 8]);
}

#[test]
fn a_supervised_panel_comes_back_whole_after_a_glitch_on_every_chip() {
    for (config, longest) in [(PLAIN, 400), (CHARGED, 20_000)] {
        let mut product = joined(config);
        for chip in 0..4 {
            product.monitor.pass_with_fault(chip, Fault::OverVoltage, 5);
        }
        assert!(product.recover_to(State::On) < longest);
        assert_eq!(product.monitor.light(), [512.0; 32]);
    }
}

#[test]
fn a_supervised_panel_finds_any_string_and_a_board_with_no_charge_stays_fast() {
    let mut longest = [0; 3];
    for zone in 0..32 {
        let cases = [
            (PLAIN, [[Duty::FULL; 8]; 4]),
            (CHARGED, [[Duty::FULL; 8]; 4]),
            (CHARGED, alone(zone)),
        ];
        for ((config, pattern), longest) in cases.into_iter().zip(&mut longest) {
            macro_rules! find {
                ($product:expr) => {{
                    let mut product = $product;
                    product.light.chip_mut().set_all(&pattern);
                    product.run(100);
                    product.monitor.set_open(zone, true);
                    *longest = product.recover_to(State::Degraded).max(*longest);
                    product.light.chip_mut().set_all(&[[Duty::FULL; 8]; 4]);
                    product.run(200);
                    assert_eq!(product.monitor.dark_zones(), [zone]);
                    assert_eq!(product.light.state(), State::Degraded);
                }};
            }
            find!(joined(config));
            find!(separate(config));
        }
    }
    assert!(longest[0] < 2_500 && longest[1] < 6_000 && longest[2] < 10_000);
}

#[test]
fn it_does_so_at_the_least_current() {
    for zone in 0..8 {
        // 68 kΩ on ISET, as on the datasheet's board, and then the model's 130 kΩ: 40 mA at 0.9 V.
        for config in [CHARGED.with_rset_ohms(68_000), CHARGED] {
            let monitor = untraced::<4>(config);
            let panel = monitor.with_shared_enable().with_master();
            let panel = panel.with_vset(monitor.vset(3_300), VSET);
            let light = Supervisor::new(panel, monitor.wired_pins());
            let mut product = Product::lit(monitor, light);
            product.light.set_brightness(Brightness::linear(0x2000));
            product.light.chip_mut().set_all(&alone(zone));
            product.run(100);
            product.monitor.set_open(zone, true);
            let took = product.recover_to(State::Degraded);
            assert!(took < 12_500, "{took}");
            let retired = product.light.chip().panel().retired();
            assert_eq!(Vec::from_iter(retired), [Zone::new(zone)]);
        }
    }
}

#[test]
fn without_a_supervisor_any_string_is_found_before_or_after_tries() {
    let faults = [Fault::LedOpen, Fault::LedShort].into_iter();
    let mut longest = 0;
    for (kind, zone) in faults.flat_map(|kind| (8..16).map(move |zone| (kind, zone))) {
        for (tries, has_fail1) in [(0, true), (3, true), (3, false)] {
            let monitor = untraced::<4>(CHARGED.with_pwmrst_clears_latches(false));
            let (mut panel, mut delay) = (monitor.with_shared_enable(), monitor.sim.delay());
            panel.init().wait().unwrap();
            panel.set_brightness(HALF).wait().unwrap();
            monitor.pass(100);
            monitor.set_fault(zone, kind, true);
            monitor.pass(10);
            for _ in 0..tries {
                let shown = panel.clear_latch(&mut monitor.wired_pins()).wait();
                assert!(shown.unwrap().is_fault());
            }
            let start = monitor.millis();
            let finding = if has_fail1 {
                let mut pins = monitor.wired_pins();
                (panel.retire_faulty_zone(&mut pins, &mut delay).wait()).ok()
            } else {
                let mut pins = monitor.fail2();
                (panel.retire_faulty_zone(&mut pins, &mut delay).wait()).ok()
            };
            longest = longest.max(monitor.millis() - start);
            assert_eq!(finding, Some(Finding::Retired(Zone::new(zone))));
            monitor.pass(100);
            assert_eq!(monitor.dark_zones(), [zone]);
        }
    }
    assert!(longest < 10_000);
}

#[test]
fn a_chip_with_no_string_that_runs_ends_the_search_in_time() {
    // Eight threes, four pairs, and four pairs with a discharge. Or none of the last.
    for (discharge, took) in [(2_000, 9_000..=10_300), (0, 1_300..=1_600)] {
        let monitor = untraced::<1>(PLAIN);
        let (mut panel, mut delay) = (monitor.with_shared_enable(), monitor.sim.delay());
        panel.init().wait().unwrap();
        (0..8).for_each(|zone| monitor.set_open(zone, true));
        let mut pins = (monitor.wired_pins()).with_discharge_time(Micros::from_millis(discharge));
        let start = monitor.millis();
        let finding = panel.retire_faulty_zone(&mut pins, &mut delay).wait();
        assert_eq!(finding, Ok(Finding::Unsure));
        assert!(took.contains(&(monitor.millis() - start)));
    }
}

#[test]
fn a_supervisor_then_gives_that_chip_up() {
    for config in [PLAIN, CHARGED] {
        let mut product = joined(config);
        (8..16).for_each(|zone| product.monitor.set_open(zone, true));
        assert!(product.recover_to(State::Degraded) < 12_000);
        assert_eq!(product.monitor.dark_zones(), Vec::from_iter(8..16));
    }
}

#[test]
fn an_open_string_too_dim_to_be_tested_stops_its_chip_until_a_brighter_try() {
    let mut product = separate(CHARGED);
    product.light.set_brightness(Brightness::linear(20 * 64));
    product.run(100);
    product.monitor.set_open(2, true);
    product.run(10_000);
    assert_eq!(product.monitor.dark_zones(), Vec::from_iter(0..8));
    product.light.set_brightness(HALF);
    product.light.try_again();
    product.run(100);
    product.recover_to(State::Degraded);
    assert_eq!(product.monitor.dark_zones(), [2]);
}
