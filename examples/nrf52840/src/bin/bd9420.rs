//! A BD9420 that powers up, fades in, stays lit while it handles faults, dims and shuts down.

#![no_std]
#![no_main]

use backlight_nrf52840::clock::{now, sleep};
use backlight_nrf52840::pwm::Dimmer;
use bd9420_ctl::asynch::{Backlight, Bd9420};
use bd9420_ctl::{
    Brightness, Config, FaultPins, Hertz, Millis, NoPin, Ohms, Picofarads, Retry, RetryAction,
    RetryPolicy, TwoGroups, checked,
};
use defmt::{error, info, unwrap, warn};
use embassy_executor::Spawner;
use embassy_nrf::gpio::{Input, Level, Output, OutputDrive, Pull};
use embassy_time::{Delay, Duration, Instant, with_deadline};
use {defmt_rtt as _, panic_probe as _};

/// The resistor on your board's RT pin.
const RT: Ohms = Ohms::from_kilohms(100);
/// The capacitor on your board's REG75 pin.
const REG75: Picofarads = Picofarads::from_microfarads(1);
const PWM: Hertz = Hertz::from_kilohertz(1);
const CONFIG: Config = checked!(Config::new(RT, REG75, PWM));

const RETRY: RetryPolicy = RetryPolicy::new(3, Millis::new(100));
const FADE: Millis = Millis::from_secs(1);
const LIT: Duration = Duration::from_secs(10);
/// The brightness at shutdown. The LEDs discharge the output, which they cannot do while dark.
const DISCHARGE: Brightness = Brightness::linear(u16::MAX / 8);

type Chip = Bd9420<Output<'static>, TwoGroups<NoPin, Dimmer, Dimmer>, NoPin, Delay>;

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = backlight_nrf52840::init();
    let stb = Output::new(p.P0_29, Level::Low, OutputDrive::Standard);
    let pwma = Dimmer::new(p.PWM0, p.P0_30, PWM);
    let pwmc = Dimmer::new(p.PWM1, p.P0_31, PWM);
    // The board ties SEL low and sets VREF, and OVP is not measured.
    let (sel, vref, ovp) = (NoPin, NoPin, NoPin);
    let mut pins = FaultPins::new(Input::new(p.P1_01, Pull::Up), ovp);

    // These pins cannot fail, so neither can the calls that are unwrapped.
    let mut chip = Bd9420::new(stb, TwoGroups::new(sel, pwma, pwmc), vref, Delay, CONFIG);
    let mut retry = Retry::new(RETRY);
    loop {
        // Dark the first time; after that, at the brightness that it was shut down with.
        unwrap!(chip.power_up().await);
        unwrap!(chip.fade_to(Brightness::FULL, FADE, &mut Delay).await);
        info!("lit");
        handle_faults(&mut chip, &mut pins, &mut retry, Instant::now() + LIT).await;
        if retry.has_given_up() {
            break;
        }
        unwrap!(chip.fade_to(DISCHARGE, FADE, &mut Delay).await);
        sleep(Millis::new(500)).await;
        // STB falls at once; PWM runs on for 1 s for each µF on REG75.
        unwrap!(chip.power_down().await);
        info!("off");
        sleep(Millis::from_secs(1)).await;
    }

    unwrap!(chip.power_down().await);
    error!("the fault persists; staying off");
    // Returning would drop the pins, and leave them floating.
    core::future::pending().await
}

/// Restarts the chip when RT shows that it has latched off, until `end` or the policy gives up.
async fn handle_faults(
    chip: &mut Chip,
    pins: &mut FaultPins<Input<'static>, NoPin>,
    retry: &mut Retry,
    end: Instant,
) {
    while Instant::now() < end {
        let protection = unwrap!(chip.protection(pins).await);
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
