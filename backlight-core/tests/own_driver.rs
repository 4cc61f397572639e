//! A driver of the user's own, which knows only the public traits.

use std::convert::Infallible;

use backlight_core::{
    Brightness, Driver, Instant, Micros, NoPin, Progress, Request, State, Supervised, Supervisor,
    Verdict,
};

/// Has something to mend at every step.
#[derive(Default)]
struct Forgetful {
    is_on: bool,
    brightness: Brightness,
    steps: u32,
}

impl Driver for Forgetful {
    fn ask(&mut self, request: Request) {
        match request {
            Request::PowerUp => self.is_on = true,
            Request::PowerDown => self.is_on = false,
            Request::Brightness(brightness) => self.brightness = brightness,
            _ => {}
        }
    }

    fn is_on(&self) -> bool {
        self.is_on
    }

    fn brightness(&self) -> Brightness {
        self.brightness
    }

    fn floor(&self) -> Brightness {
        Brightness::linear(1)
    }
}

impl Supervised<NoPin> for Forgetful {
    type Error = Infallible;
    type PinError = Infallible;
    type Fault = ();

    fn step(&mut self, _: Instant) -> Result<Progress, Infallible> {
        self.steps += 1;
        assert!(self.steps <= 2, "the poll does not return");
        Ok(Progress::Restored)
    }

    fn inspect(&mut self, _: &mut NoPin) -> Result<Verdict<()>, Infallible> {
        Ok(Verdict::Healthy)
    }

    fn settle_time(&self, _: &NoPin) -> Micros {
        Micros::new(0)
    }
}

#[test]
fn each_restore_counts_as_a_wipe_and_every_poll_returns() {
    let mut light = Supervisor::new(Forgetful::default(), NoPin);
    light.set_brightness(Brightness::linear(40_000));
    light.power_up();
    for tick in 0..20 {
        if tick == 10 {
            assert_eq!(light.state(), State::Derated);
            assert!(light.chip().brightness.to_linear().abs_diff(5_000) <= 1);
            light.power_down();
        }
        light.chip_mut().steps = 0;
        light.poll(Instant::from_millis(tick * 100));
    }
    assert_eq!(light.state(), State::Off);
}
