//! The boards, on the blocking and on the async drivers.

/// `ask` and `step`, for a board whose fields `chip` and `pins` a supervisor would take.
macro_rules! polled {
    ($pins:ty) => {
        fn ask(&mut self, request: Request) {
            self.chip.ask(request);
        }

        fn step(&mut self, now: Instant) -> Result<Progress, Failed> {
            let progress = Supervised::<$pins>::step(&mut self.chip, now).wait();
            progress.map_err(|_| Failed)
        }
    };
}

mod bd9202s;
mod bd9420s;
mod lamps;
mod shutdown;
mod tb62771;

use backlight_core::{Driver, FilteredPwm, Instant, Millis, Millivolts, Progress, Request};
use backlight_sim::{Analog, AnalogPin, ChipId, ControlPin, Delay, Pin, Sim};

use super::{Backlight, Bd9202, Bd9420, Flavour, M62295, Ml4876, Panel, Supervised};
use super::{Supervisor, Tb62771};
use crate::board::{Board, Failed, Kind, outcome};
use crate::calls::Call;
use crate::search::check;
use crate::taps::{Tap, Taps};

type Switch = Tap<ControlPin>;
type Voltage = FilteredPwm<Tap<AnalogPin>>;

const ANALOG: Analog = Analog::new(3.3, 3_300);

fn voltage(taps: &Taps, chip: ChipId, name: Pin, pin: AnalogPin) -> Voltage {
    FilteredPwm::new(taps.on(chip, name, pin), Millivolts::new(3_300))
}

/// The calls that the `Backlight` trait has.
fn dim(chip: &mut impl Backlight, delay: &mut Delay, call: Call) -> Result<(), Failed> {
    match call {
        Call::Level(level) => outcome(chip.set_brightness(level).wait()),
        Call::Fade(level) => outcome(chip.fade_to(level, Millis::new(0), delay).wait()),
        other => panic!("this driver has no {other:?}"),
    }
}
