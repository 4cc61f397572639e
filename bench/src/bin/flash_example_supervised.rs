//! A supervised TB62771 that powers up, fades in, stays lit, fades out and shuts down, async.

#![no_std]
#![no_main]

use bench::stub::{Delay, Gpio, Pwm, now};
use embassy_futures::select::select;
use embedded_hal_async::delay::DelayNs;
use panic_halt as _;
use tb62771_ctl::asynch::{Supervisor, Tb62771};
use tb62771_ctl::{
    Brightness, Config, FaultPins, Hertz, Instant, Millis, NoDelay, Ohms, RetryPolicy, State,
    checked,
};

const CONFIG: Config = checked!(Config::new(Ohms::new(7_500), Hertz::from_kilohertz(1)));
const RETRY: RetryPolicy = RetryPolicy::new(3, Millis::new(100));
const FADE: Millis = Millis::from_secs(1);
const LIT: Millis = Millis::from_secs(10);
const DARK: Millis = Millis::from_secs(1);

type Light = Supervisor<Tb62771<Gpio, Pwm, NoDelay>, FaultPins<Gpio>>;

#[cortex_m_rt::entry]
fn main() -> ! {
    embassy_futures::block_on(example())
}

async fn example() -> ! {
    let chip = Tb62771::new(Gpio(0), Pwm(1), NoDelay, CONFIG);
    let mut light = Supervisor::new(chip, FaultPins::new(Gpio(3))).with_retry_policy(RETRY);
    loop {
        light.power_up();
        light.fade_to(Brightness::FULL, FADE);
        run_for(&mut light, const { Millis::new(FADE.get() + LIT.get()) }).await;
        if matches!(light.state(), State::Degraded | State::GaveUp) {
            break;
        }
        light.fade_out(FADE);
        run_for(&mut light, const { Millis::new(FADE.get() + DARK.get()) }).await;
    }
    light.power_down();
    run_for(&mut light, DARK).await;
    core::future::pending().await
}

async fn run_for(light: &mut Light, time: Millis) {
    let end = Instant::from_millis(now().as_millis().wrapping_add(time.get()));
    let left = || end.saturating_since(now()).get();
    while left() != 0 {
        light.poll(now()).await;
        select(light.sleep(&mut Delay(2)), Delay(2).delay_ms(left())).await;
    }
}
