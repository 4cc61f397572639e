//! The figures of `docs/light-and-time.md`. Each is also worked out here from the datasheet or from
//! the assumed defaults.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::time::Duration;

use backlight_core::{Brightness, FilteredPwm, Hertz, Micros, Millivolts, NoPin, Ohms, Picofarads};
use backlight_sim::bd9202::{Channel, Fault};
use backlight_sim::{self as sim, Analog, ControlPin, EventKind, Pwm, Sim, StatusPin};
use backlight_tests::assert_near;
use bd9202::{Bd9202, Duty, Panel, VsetRange};
use bd9420_ctl::{Bd9420, TwoGroups};
use embedded_hal::digital::{ErrorType, InputPin};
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

type FourChips = Panel<Bd9202<sim::Device>, 4, bd9202::Enable<ControlPin, sim::Delay>>;
type Fail2 = bd9202::FaultPins<NoPin, StatusPin>;

/// Four BD9202s that share EN and FAIL2.
fn four_chips(sim: &Sim) -> ([sim::bd9202::Bd9202; 4], FourChips, Fail2) {
    let chips = [(); 4].map(|()| sim::bd9202::Bd9202::new(sim, Default::default()));
    let en = ControlPin::joined(chips.iter().map(|chip| chip.en()));
    let fail2 = StatusPin::joined(chips.iter().map(|chip| chip.fail2()));
    let panel = Panel::new(chips.each_ref().map(|chip| Bd9202::new(chip.spi())));
    let panel = panel.with_enable(en, sim.delay(), Default::default());
    (chips, panel, bd9202::FaultPins::new(NoPin, fail2))
}

fn vset_range() -> VsetRange {
    VsetRange::new(Ohms::from_kilohms(130), Millivolts::new(2_000)).unwrap()
}

const ALL_LIT: [[Duty; 8]; 4] = [[Duty::FULL; 8]; 4];
const ONE_LIT: [[Duty; 8]; 4] = {
    let mut duties = [[Duty::OFF; 8]; 4];
    duties[0][0] = Duty::FULL;
    duties
};

/// The waits of a `clear_latch` while a string is open, and of the next, once it is mended.
fn two_restarts<T, E: std::fmt::Debug>(
    sim: &Sim,
    chip: &sim::bd9202::Bd9202,
    mut clear_latch: impl FnMut() -> Result<T, E>,
) -> [u32; 2] {
    chip.inject(Fault::LedOpen(Channel::Led1));
    let first = waits(sim, &mut clear_latch);
    chip.remove(Fault::LedOpen(Channel::Led1));
    [first, waits(sim, clear_latch)]
}

/// The longest wait of `retire_faulty_zone`, with each string in turn open and shorted.
macro_rules! longest_search_for_one_string {
    ($sim:expr, $chips:expr, $panel:expr, $pins:expr) => {{
        let faults = [Fault::LedOpen, Fault::LedShort].map(|fault| Channel::ALL.map(fault));
        let searches = faults.into_iter().flatten().flat_map(|fault| {
            $chips.each_ref().map(|chip| {
                chip.inject(fault);
                let mut delay = $sim.delay();
                let time = waits($sim, || $panel.retire_faulty_zone(&mut $pins, &mut delay));
                chip.remove(fault);
                let zone = $panel.retired().next().unwrap();
                $panel.restore(zone).unwrap();
                time
            })
        });
        searches.max().unwrap()
    }};
}

#[test]
fn bd9202() {
    let sim = Sim::new();
    let (chips, mut panel, mut pins) = four_chips(&sim);
    assert_eq!(column!(&sim, panel, &mut pins), [20, 0, 0, 0, 0, 120]);

    // At most 14 trials of 100 ms. A restart of 20 ms comes first, and after each of five trips.
    let longest = longest_search_for_one_string!(&sim, chips, panel, pins);
    assert!((1_400..=1_520).contains(&longest), "{longest}");

    // A restart of 20 ms, and a discharge of 2 s for two strings, come before the usual 120 ms.
    for (duties, expected) in [(ALL_LIT, 640), (ONE_LIT, 4_140)] {
        panel.set_all(&duties).unwrap();
        let times = two_restarts(&sim, &chips[0], || panel.clear_latch(&mut pins));
        assert_eq!(times, [120, expected]);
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
    let vset = FilteredPwm::new(chips[0].vset(ANALOG), SUPPLY);
    panel.set_brightness(Brightness::FULL).unwrap();
    let mut panel = panel.with_master().with_vset(vset, vset_range());
    let (lowest, steps) = low_end(|level| panel.set_brightness(level).map(|()| light()).unwrap());
    assert_near(lowest, 100.0 * 39.9 / 98.4 / 1024.0, 0.000_1);
    assert_eq!(steps, 25);
}

#[test]
fn a_panel_with_vset_waits_its_rise_time_longer() {
    let (assumed, zero) = (vset_range(), vset_range().with_rise_time(Micros::new(0)));
    for (range, rise) in [(assumed, 10), (zero, 0)] {
        let sim = Sim::new();
        let (chips, panel, mut pins) = four_chips(&sim);
        let vset = FilteredPwm::new(chips[0].vset(ANALOG), SUPPLY);
        let mut panel = panel.with_master().with_vset(vset, range);
        panel.set_all(&ALL_LIT).unwrap();
        let expected = [20 + rise, 0, 0, 0, 0, 120 + rise];
        assert_eq!(column!(&sim, panel, &mut pins), expected);

        // A zone has fallen, so the current rises only after 1024 clocks of 100 kHz.
        panel.set_brightness(Brightness::linear(30_000)).unwrap();
        panel.set_all(&ONE_LIT).unwrap();
        assert_eq!(waits(&sim, || panel.set_brightness(Brightness::FULL)), 10);
        panel.set_brightness(Brightness::OFF).unwrap();
        assert_eq!(waits(&sim, || panel.set_brightness(Brightness::FULL)), 10);

        for (duties, expected) in [(ALL_LIT, 640), (ONE_LIT, 4_140)] {
            panel.set_all(&duties).unwrap();
            let times = two_restarts(&sim, &chips[0], || panel.clear_latch(&mut pins));
            assert_eq!(times, [120 + rise, expected + rise]);
        }
        assert!(longest_search_for_one_string!(&sim, chips, panel, pins) <= 1_520);

        let mut pins = pins.with_discharge_time(Micros::new(0));
        let times = two_restarts(&sim, &chips[0], || panel.clear_latch(&mut pins));
        assert_eq!(times, [120 + rise; 2]);
    }
}

/// FAIL2 as a script: its readings, and then high. It notes whether it was read beyond them.
struct Scripted<'a> {
    is_low: std::slice::Iter<'a, bool>,
    has_run_out: bool,
}

impl ErrorType for Scripted<'_> {
    type Error = Infallible;
}

impl InputPin for Scripted<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        self.is_low().map(|is_low| !is_low)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        let reading = self.is_low.next();
        self.has_run_out |= reading.is_none();
        Ok(reading == Some(&true))
    }
}

/// The longest search over every course that FAIL2 can take after `readings`.
fn longest_search(readings: &mut Vec<bool>, search: &mut impl FnMut(&mut Scripted) -> u32) -> u32 {
    let mut fail2 = Scripted {
        is_low: readings.iter(),
        has_run_out: false,
    };
    let time = search(&mut fail2);
    if !fail2.has_run_out {
        return time;
    }
    let times = [false, true].map(|is_low| {
        readings.push(is_low);
        let time = longest_search(readings, search);
        readings.pop();
        time
    });
    times[0].max(times[1])
}

#[test]
fn the_longest_search_whatever_fail2_shows() {
    let sim = Sim::new();
    macro_rules! longest {
        ($panel:expr) => {
            longest_search(&mut vec![true], &mut |fail2| {
                let (mut pins, mut delay) = (bd9202::FaultPins::new(NoPin, fail2), sim.delay());
                let time = waits(&sim, || $panel.retire_faulty_zone(&mut pins, &mut delay));
                let retired = $panel.retired().next();
                retired.inspect(|&zone| $panel.restore(zone).unwrap());
                time
            })
        };
    }
    let (chips, mut panel, _) = four_chips(&sim);
    panel.init().unwrap();
    panel.set_all(&ALL_LIT).unwrap();
    let plain = longest!(panel);
    let vset = FilteredPwm::new(chips[0].vset(ANALOG), SUPPLY);
    let mut panel = panel.with_master().with_vset(vset, vset_range());
    // Four discharges of 2 s and three of 0.5 s, and more than 30 trials of 100 ms, with their restarts.
    for longest in [plain, longest!(panel)] {
        assert!((12_500..14_000).contains(&longest), "{longest}");
    }
}

#[test]
fn the_dip_between_255_and_256() {
    // A period is 1024 clocks of 30.4 GHz·Ω / 51 kΩ, or 1718 µs, and a frame is 16 clocks of the bus.
    for (megahertz, one_in) in [(1, 107.0), (4, 430.0), (8, 860.0)] {
        let sim = Sim::new();
        sim.set_tracing(false);
        sim.bus().set_frequency_hz(megahertz * 1_000_000);
        let model = sim::bd9202::Bd9202::new(&sim, Default::default());
        let mut chip = Bd9202::new(model.spi());
        chip.init().unwrap();
        let mut set = |duty| chip.set_duty(bd9202::Channel::Led1, Duty::new(duty).unwrap());
        set(255).unwrap();
        let (period, step) = (model.pwm_period(), Duration::from_nanos(100));
        sim.advance(period);

        // Up and down, from each tenth of a microsecond of the period.
        let (start, phases) = (sim.now(), period.div_duration_f64(step) as u32);
        let mut dips = 0;
        for crossing in 0..2 * phases {
            sim.advance(start + 4 * period * crossing + step * (crossing / 2) - sim.now());
            model.reset_light_range();
            set([256, 255][crossing as usize % 2]).unwrap();
            sim.advance(2 * period);
            dips += u32::from(model.trough_light(Channel::Led1) == 0.0);
        }
        assert_near(f64::from(2 * phases) / f64::from(dips) / one_in, 1.0, 0.01);
    }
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
