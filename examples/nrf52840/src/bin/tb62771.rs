//! A TB62771 that powers up, fades in, stays lit while it handles faults, fades out and shuts down.

#![no_std]
#![no_main]

use backlight_nrf52840::clock::{now, sleep};
use backlight_nrf52840::pwm::Dimmer;
use defmt::{error, info, unwrap, warn};
use embassy_executor::Spawner;
use embassy_nrf::gpio::{Input, Level, Output, OutputDrive, Pull};
use embassy_time::{Delay, Duration, Instant, with_deadline};
use tb62771_ctl::asynch::{Backlight, Tb62771};
use tb62771_ctl::{
    Brightness, Config, FaultPins, Hertz, Millis, Ohms, Retry, RetryAction, RetryPolicy, checked,
};
use {defmt_rtt as _, panic_probe as _};

/// The resistor on your board's RT pin.
const RT: Ohms = Ohms::new(7_500);
const DIM: Hertz = Hertz::from_kilohertz(1);
const CONFIG: Config = checked!(Config::new(RT, DIM));

const RETRY: RetryPolicy = RetryPolicy::new(3, Millis::new(100));
const FADE: Millis = Millis::from_secs(1);
const LIT: Duration = Duration::from_secs(10);

type Chip = Tb62771<Output<'static>, Dimmer, Delay>;

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = backlight_nrf52840::init();
    let en = Output::new(p.P0_04, Level::Low, OutputDrive::Standard);
    let dim = Dimmer::new(p.PWM0, p.P0_03, DIM);
    let mut pins = FaultPins::new(Input::new(p.P0_28, Pull::Up));

    // These pins cannot fail, so neither can the calls that are unwrapped.
    let mut chip = Tb62771::new(en, dim, Delay, CONFIG);
    let mut retry = Retry::new(RETRY);
    loop {
        unwrap!(chip.power_up().await);
        unwrap!(chip.fade_to(Brightness::FULL, FADE, &mut Delay).await);
        info!("lit");
        handle_faults(&mut chip, &mut pins, &mut retry, Instant::now() + LIT).await;
        if retry.has_given_up() {
            break;
        }
        unwrap!(chip.fade_to(Brightness::OFF, FADE, &mut Delay).await);
        unwrap!(chip.power_down().await);
        info!("off");
        sleep(Millis::from_secs(1)).await;
    }

    unwrap!(chip.power_down().await);
    error!("the fault persists; staying off");
    // Returning would drop the pins, and leave them floating.
    core::future::pending().await
}

/// Restarts the chip when /FLT shows a fault, until `end` or until the policy gives up.
async fn handle_faults(
    chip: &mut Chip,
    pins: &mut FaultPins<Input<'static>>,
    retry: &mut Retry,
    end: Instant,
) {
    while Instant::now() < end {
        let protection = unwrap!(chip.protection(pins));
        if !protection.is_fault() {
            retry.on_no_fault(now());
            let _ = with_deadline(end, pins.wait_for_fault()).await;
            continue;
        }
        match retry.on_fault(now()) {
            RetryAction::Wait(time) => {
                warn!("{}; restarting in {} ms", protection, time.get());
                sleep(time).await;
            }
            RetryAction::ClearLatch => {
                let outcome = unwrap!(chip.clear_latch(pins).await);
                info!("restarted: {}", outcome);
            }
            RetryAction::StayOff => return,
        }
    }
}
