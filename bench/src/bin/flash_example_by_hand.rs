//! A TB62771 that powers up, fades in, stays lit while it handles faults, fades out and shuts down,
//! with no `Supervisor`. It is the baseline of `flash_example_supervised`.

#![no_std]
#![no_main]

use bench::example::{CONFIG, DARK, Deadline, FADE, LIT, RETRY, sleep};
use bench::harness::require;
use bench::stub::{Delay, Gpio, Pwm, now};
use panic_halt as _;
use tb62771_ctl::asynch::{Backlight, Tb62771};
use tb62771_ctl::{Brightness, FaultPins, Retry, RetryAction};

type Chip = Tb62771<Gpio, Pwm, Delay>;

#[cortex_m_rt::entry]
fn main() -> ! {
    embassy_futures::block_on(example())
}

async fn example() -> ! {
    let mut pins = FaultPins::new(Gpio(3));
    let mut chip = Tb62771::new(Gpio(0), Pwm(1), Delay(2), CONFIG);
    let mut retry = Retry::new(RETRY);
    loop {
        require(chip.power_up().await);
        require(chip.fade_to(Brightness::FULL, FADE, &mut Delay(2)).await);
        handle_faults(&mut chip, &mut pins, &mut retry, Deadline::after(LIT)).await;
        if retry.has_given_up() {
            break;
        }
        require(chip.fade_to(Brightness::OFF, FADE, &mut Delay(2)).await);
        require(chip.power_down().await);
        sleep(DARK).await;
    }
    require(chip.power_down().await);
    core::future::pending().await
}

/// Restarts the chip when /FLT shows a fault, until `end` or until the policy gives up.
async fn handle_faults(
    chip: &mut Chip,
    pins: &mut FaultPins<Gpio>,
    retry: &mut Retry,
    end: Deadline,
) {
    while end.is_ahead() {
        if !require(chip.protection(pins)).is_fault() {
            retry.on_no_fault(now());
            end.limit(pins.wait_for_fault()).await;
            continue;
        }
        match retry.on_fault(now()) {
            RetryAction::Wait(time) => sleep(time).await,
            RetryAction::ClearLatch => {
                require(chip.clear_latch(pins).await);
            }
            RetryAction::StayOff => return,
        }
    }
}
