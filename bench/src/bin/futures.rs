//! Reports the sizes of futures.

#![no_std]
#![no_main]

use backlight_core::asynch::Backlight;
use bd9202::asynch::{Bd9202, Panel};
use bd9202::{Enable, NoPin};
use bd9420_ctl::ThreeGroups;
use bench::harness::{figure, halt};
use bench::probe::Function;
use bench::stub::{Dac, Delay, Gpio, Pwm, Spi};
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiDevice;
use ml4876_ctl::Adjust;
use panic_halt as _;

type Switched = Bd9202<Spi, Enable<Gpio, Delay>>;
type Tb62771 = tb62771_ctl::asynch::Tb62771<Gpio, Pwm, Delay>;
type Bd9420 = bd9420_ctl::asynch::Bd9420<Gpio, ThreeGroups<NoPin, Pwm, Pwm, Pwm>, NoPin, Delay>;
type Ml4876 = ml4876_ctl::asynch::Ml4876<Gpio, Gpio, Adjust<Dac>, NoPin, Delay>;
type M62295 = m62295_ctl::asynch::M62295<Gpio, Dac, Delay>;

fn size<A, F: Function<A, Output: Future>>(name: &str, _: F) {
    figure(name, size_of::<F::Output>());
}

#[cortex_m_rt::entry]
fn main() -> ! {
    size("the stub's own SPI `write`", Spi::write);
    size("the stub's own `delay_us`", Delay::delay_us);
    size("BD9202 `init`", Bd9202::<Spi>::init);
    size("BD9202 `set_all`", Bd9202::<Spi>::set_all);
    size("BD9202 `check`", Bd9202::<Spi>::check);
    size::<(_, _, _, &mut Delay), _>("BD9202 `fade_to`", Bd9202::<Spi>::fade_to);
    size("BD9202 `clear_latch`", Switched::clear_latch::<Gpio, Gpio>);
    size(
        "`set_all` on a panel of 160",
        Panel::<Bd9202<Spi>, 160>::set_all,
    );
    size("TB62771 `set_brightness`", Tb62771::set_brightness);
    size("BD9420 `set_brightness`", Bd9420::set_brightness);
    size("ML4876 `set_brightness`", Ml4876::set_brightness);
    size("M62295 `set_brightness`", M62295::set_brightness);
    halt()
}
