//! What `flash_example_by_hand` does, with a `Supervisor`.

#![no_std]
#![no_main]

use bench::example::{CONFIG, DARK, Deadline, FADE, LIT, RETRY};
use bench::stub::{Delay, Gpio, Pwm, now};
use panic_halt as _;
use tb62771_ctl::asynch::{Supervisor, Tb62771};
use tb62771_ctl::{Brightness, FaultPins, Millis, NoDelay, State};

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
    let end = Deadline::after(time);
    while end.is_ahead() {
        light.poll(now()).await;
        end.limit(light.sleep(&mut Delay(2))).await;
    }
}
