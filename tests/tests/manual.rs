//! The figures of `docs/light-and-time.md`. Each is also worked out here from the datasheet or from
//! the assumed defaults.

use std::collections::BTreeSet;

use backlight_core::{Brightness, FilteredPwm, Hertz, Millivolts, NoPin, Ohms, Picofarads};
use backlight_sim::bd9202::{Channel, Fault};
use backlight_sim::{self as sim, Analog, ControlPin, EventKind, Pwm, Sim, StatusPin};
use backlight_tests::assert_near;
use bd9202::{Bd9202, Duty, Panel, VsetRange};
use bd9420_ctl::{Bd9420, TwoGroups};
use ml4876_ctl::{Adjust, Ml4876, VoltageRange};
use tb62771_ctl::Tb62771;

const ANALOG: Analog = Analog::new(3.3, 3_300);
const SUPPLY: Millivolts = Millivolts::new(3_300);

/// The milliseconds that `call` spends in delays, to the nearest.
fn waits<T, E: std::fmt::Debug>(sim: &Sim, call: impl FnOnce() -> Result<T, E>) -> u32 {
    sim.clear_trace();
    call().unwrap();
    let times = sim.trace().into_iter().map(|event| match event.kind() {
        EventKind::Wait(time) => time.as_secs_f64() * 1_000.0,
        _ => 0.0,
    });
    times.sum::<f64>().round() as u32
}

/// A column of the table: `power_up`, from `OFF`, while lit, `refresh`, `power_down`, `clear_latch`.
macro_rules! column {
    ($sim:expr, $chip:expr $(, $pins:expr)?) => {{
        $chip.set_brightness(Brightness::FULL).unwrap();
        let power_up = waits($sim, || $chip.power_up());
        let clear_latch = waits($sim, || $chip.clear_latch($($pins)?));
        let lit = waits($sim, || $chip.set_brightness(Brightness::linear(30_000)));
        let refresh = waits($sim, || $chip.refresh());
        let power_down = waits($sim, || $chip.power_down());
        $chip.set_brightness(Brightness::OFF).unwrap();
        $chip.power_up().unwrap();
        let from_off = waits($sim, || $chip.set_brightness(Brightness::FULL));
        [power_up, from_off, lit, refresh, power_down, clear_latch]
    }};
}

/// The lowest light in per cent, and the number of different lights up to 1 %.
fn low_end(mut light_at: impl FnMut(Brightness) -> f64) -> (f64, usize) {
    let lights = Vec::from_iter((1..1_000).map(|level| light_at(Brightness::linear(level))));
    let steps = lights.iter().filter(|&&light| light <= 0.01);
    let steps = BTreeSet::from_iter(steps.map(|light| light.to_bits()));
    (lights[0] * 100.0, steps.len())
}

#[test]
fn bd9202() {
    let sim = Sim::new();
    let chips = [(); 4].map(|()| sim::bd9202::Bd9202::new(&sim, Default::default()));
    let en = ControlPin::joined(chips.iter().map(|chip| chip.en()));
    let fail2 = StatusPin::joined(chips.iter().map(|chip| chip.fail2()));
    let mut pins = bd9202::FaultPins::new(NoPin, fail2);
    let panel = Panel::new(chips.each_ref().map(|chip| Bd9202::new(chip.spi())));
    let mut panel = panel.with_enable(en, sim.delay(), Default::default());
    assert_eq!(column!(&sim, panel, &mut pins), [20, 0, 0, 0, 0, 120]);

    let faults = [Fault::LedOpen, Fault::LedShort].map(|fault| Channel::ALL.map(fault));
    let searches = faults.into_iter().flatten().flat_map(|fault| {
        chips.each_ref().map(|chip| {
            chip.inject(fault);
            let time = waits(&sim, || {
                panel.retire_faulty_zone(&mut pins, &mut sim.delay())
            });
            chip.remove(fault);
            let zone = panel.retired().next().unwrap();
            panel.restore(zone).unwrap();
            time
        })
    });
    // At most 14 trials of 100 ms. A restart of 20 ms comes first, and after each of five trips.
    let longest = searches.max().unwrap();
    assert!((1_400..=1_520).contains(&longest), "{longest}");

    // A restart of 20 ms, and a discharge of 2 s for two strings, come before the usual 120 ms.
    let mut one = [[Duty::OFF; 8]; 4];
    one[0][0] = Duty::FULL;
    for (duties, expected) in [([[Duty::FULL; 8]; 4], 640), (one, 4_140)] {
        panel.set_all(&duties).unwrap();
        chips[0].inject(Fault::LedOpen(Channel::Led1));
        assert_eq!(waits(&sim, || panel.clear_latch(&mut pins)), 120);
        chips[0].remove(Fault::LedOpen(Channel::Led1));
        assert_eq!(waits(&sim, || panel.clear_latch(&mut pins)), expected);
    }

    let light = || {
        sim.advance(chips[0].pwm_period());
        chips[0].light(Channel::Led1)
    };
    let low = low_end(|level| panel.set_brightness(level).map(|()| light()).unwrap());
    assert_eq!(low, (100.0 / 1024.0, 10));
    assert_eq!(
        bd9202::Backlight::floor(&panel).to_linear(),
        65_535 / 1_024 + 1
    );

    // With 130 kΩ on ISET, the formula gives 39.9 mA at 0.9 V and 98.4 mA at 2 V.
    let range = VsetRange::new(Ohms::from_kilohms(130), Millivolts::new(2_000)).unwrap();
    let vset = FilteredPwm::new(chips[0].vset(ANALOG), SUPPLY);
    panel.set_brightness(Brightness::FULL).unwrap();
    let mut panel = panel.with_master().with_vset(vset, range);
    let (lowest, steps) = low_end(|level| panel.set_brightness(level).map(|()| light()).unwrap());
    assert_near(lowest, 100.0 * 39.9 / 98.4 / 1024.0, 0.000_1);
    assert_eq!(steps, 25);
}

#[test]
fn tb62771() {
    // 330 ns are 4.3 steps of the first PWM, and 41.3 of the second.
    for (hertz, top, least, steps) in [(200, 65_535, 5.0, 651), (20_000, 6_250, 42.0, 21)] {
        let sim = Sim::new();
        let model = sim::tb62771::Tb62771::new(&sim, Default::default());
        let config = tb62771_ctl::Config::new(Ohms::new(7_350), Hertz::new(hertz)).unwrap();
        let dim = model.dim(Pwm::new(hertz, top));
        let mut chip = Tb62771::new(model.en(), dim, sim.delay(), config);
        let mut pins = tb62771_ctl::FaultPins::new(model.flt());
        assert_eq!(column!(&sim, chip, &mut pins), [110, 0, 0, 0, 0, 210]);

        let light = || model.light(sim::tb62771::Channel::Out1);
        let low = low_end(|level| chip.set_brightness(level).map(|()| light()).unwrap());
        assert_near(low.0, 100.0 * least / f64::from(top), 1e-9);
        assert_eq!(low.1, steps);
    }
}

#[test]
fn bd9420() {
    let sim = Sim::new();
    let model = sim::bd9420::Bd9420::new(&sim, Default::default());
    let (rt, reg75) = (Ohms::from_kilohms(100), Picofarads::from_microfarads(1));
    let config = bd9420_ctl::Config::new(rt, reg75, Hertz::new(200)).unwrap();
    let pwm = Pwm::new(200, 65_535);
    let groups = TwoGroups::new(model.sel(), model.pwm_a(pwm), model.pwm_c(pwm));
    let mut chip = Bd9420::new(model.stb(), groups, NoPin, sim.delay(), config);
    let mut pins = bd9420_ctl::FaultPins::new(model.rt(), NoPin);
    // Soft start is 83.2 ms and the OVP timer 1748 ms, and the oscillator may be 5 % slow. The soft
    // start may begin a period of 5 ms late.
    let expected = [103, 93, 0, 0, 1_004, 1_942];
    assert_eq!(column!(&sim, chip, &mut pins), expected);

    let light = || model.light(sim::bd9420::Channel::ALL[0]);
    let low = low_end(|level| chip.set_brightness(level).map(|()| light()).unwrap());
    assert_near(low.0, 100.0 / 65_535.0, 1e-9);
    assert_eq!(low.1, 655);
}

#[test]
fn ml4876() {
    let sim = Sim::new();
    let model = sim::ml4876::Ml4876::new(&sim, Default::default());
    let range = VoltageRange::new(Millivolts::new(0), Millivolts::new(2_500)).unwrap();
    let adjust = Adjust::new(FilteredPwm::new(model.brightness(ANALOG), SUPPLY), range);
    let (on_off, l_on) = (model.on_off(), model.l_on());
    let mut chip = Ml4876::new(on_off, l_on, adjust, NoPin, sim.delay(), Default::default());
    assert_eq!(column!(&sim, chip), [30, 10, 0, 10, 0, 10]);
}

#[test]
fn m62295() {
    let sim = Sim::new();
    let model = sim::m62295::M62295::new(&sim, Default::default());
    let adj2 = FilteredPwm::new(model.adj2(ANALOG), SUPPLY);
    let mut chip = m62295_ctl::M62295::new(model.pc(), adj2, sim.delay(), Default::default());
    assert_eq!(column!(&sim, chip), [10, 10, 0, 0, 0, 10]);

    let (lowest, steps) =
        low_end(|level| chip.set_brightness(level).map(|()| model.light()).unwrap());
    assert_near(lowest, 10.0, 0.05);
    assert_eq!(steps, 0);
}
