//! One generic function fades all five chips on their models, blocking and async.

use backlight_core::{Brightness, FilteredPwm, Hertz, Millis, Millivolts, NoPin, Ohms, Picofarads};
use backlight_sim::{self as sim, Analog, Pwm, Sim};
use backlight_tests::assert_near;

const HALF: Brightness = Brightness::linear(0x8000);
const PWM: Pwm = Pwm::new(1_000, 10_000);
const ANALOG: Analog = Analog::new(3.3, 3_300);

fn filtered<P>(pwm: P) -> FilteredPwm<P> {
    FilteredPwm::new(pwm, Millivolts::new(3_300))
}

/// A delay that notes the light at the end of each wait.
struct Watch<'a> {
    sim: &'a Sim,
    light: &'a dyn Fn() -> f64,
    seen: Vec<f64>,
}

impl embedded_hal::delay::DelayNs for Watch<'_> {
    fn delay_ns(&mut self, ns: u32) {
        self.sim.advance(std::time::Duration::from_nanos(ns.into()));
        self.seen.push((self.light)());
    }
}

impl embedded_hal_async::delay::DelayNs for Watch<'_> {
    async fn delay_ns(&mut self, ns: u32) {
        embedded_hal::delay::DelayNs::delay_ns(self, ns);
    }
}

macro_rules! suite {
    ($name:ident, $flavour:ident $(, $module:ident)?) => {
        mod $name {
            use backlight_core::$($module::)?Backlight;
            use backlight_tests::flavour::$flavour;

            use super::*;

            /// Up to full, down to half, and out: with no step the wrong way, and no breach.
            fn fade(chip: &mut impl Backlight, sim: &Sim, light: &dyn Fn() -> f64) {
                for (target, expected) in [(Brightness::FULL, 1.0), (HALF, 0.5), (Brightness::OFF, 0.0)] {
                    let mut watch = Watch { sim, light, seen: Vec::new() };
                    chip.fade_to(target, Millis::new(400), &mut watch).wait().unwrap();
                    assert_eq!((watch.seen.len(), chip.brightness()), (40, target));
                    embedded_hal::delay::DelayNs::delay_ms(&mut watch, 10);
                    assert_near(light(), expected, 0.001);

                    if target != Brightness::FULL {
                        watch.seen.reverse();
                    }
                    assert!(watch.seen.is_sorted(), "{:?}", watch.seen);
                    watch.seen.dedup();
                    assert!(watch.seen.len() > 15, "{:?}", watch.seen);
                }
                assert_eq!(sim.breaches(), []);
            }

            #[test]
            fn bd9202() {
                let sim = Sim::new();
                let model = sim::bd9202::Bd9202::new(&sim, Default::default());
                let mut chip = bd9202::$($module::)?Bd9202::new(model.spi());
                chip.init().wait().unwrap();
                fade(&mut chip, &sim, &|| model.light(sim::bd9202::Channel::Led8));
            }

            #[test]
            fn tb62771() {
                let sim = Sim::new();
                let model = sim::tb62771::Tb62771::new(&sim, Default::default());
                let config = tb62771_ctl::Config::new(Ohms::new(7_350), Hertz::new(1_000)).unwrap();
                let mut chip =
                    tb62771_ctl::$($module::)?Tb62771::new(model.en(), model.dim(PWM), sim.delay(), config);
                chip.power_up().wait().unwrap();
                fade(&mut chip, &sim, &|| model.light(sim::tb62771::Channel::Out4));
            }

            #[test]
            fn bd9420() {
                let sim = Sim::new();
                let model = sim::bd9420::Bd9420::new(&sim, Default::default());
                let (rt, reg75) = (Ohms::from_kilohms(100), Picofarads::from_microfarads(1));
                let config = bd9420_ctl::Config::new(rt, reg75, Hertz::new(1_000)).unwrap();
                let groups = bd9420_ctl::TwoGroups::new(NoPin, model.pwm_a(PWM), model.pwm_c(PWM));
                let mut chip =
                    bd9420_ctl::$($module::)?Bd9420::new(model.stb(), groups, NoPin, sim.delay(), config);
                chip.power_up().wait().unwrap();
                fade(&mut chip, &sim, &|| model.light(sim::bd9420::Channel::Ch6));
            }

            #[test]
            fn ml4876() {
                use ml4876_ctl::{Adjust, Config, VoltageRange, $($module::)?Ml4876};
                let sim = Sim::new();
                let model = sim::ml4876::Ml4876::new(&sim, Default::default());
                let range = VoltageRange::new(Millivolts::new(0), Millivolts::new(2_500)).unwrap();
                let point = Adjust::new(filtered(model.brightness(ANALOG)), range);
                let mut chip =
                    Ml4876::new(model.on_off(), model.l_on(), point, NoPin, sim.delay(), Config::new());
                chip.power_up().wait().unwrap();
                fade(&mut chip, &sim, &|| model.light());
            }

            #[test]
            fn m62295() {
                use m62295_ctl::{Config, $($module::)?M62295};
                let sim = Sim::new();
                let model = sim::m62295::M62295::new(&sim, Default::default());
                let adj2 = filtered(model.adj2(ANALOG));
                let mut chip = M62295::new(model.pc(), adj2, sim.delay(), Config::new());
                chip.power_up().wait().unwrap();
                fade(&mut chip, &sim, &|| model.light());
            }
        }
    };
}

suite!(blocking, Blocking);
suite!(asynch, Async, asynch);
