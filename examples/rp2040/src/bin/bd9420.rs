//! A BD9420 that powers up, fades in, stays lit, dims and shuts down, as another task asks.

#![no_std]
#![no_main]

use backlight_rp2040::clock::now;
use backlight_rp2040::pwm::Dimmer;
use bd9420_ctl::asynch::{Bd9420, Supervisor};
use bd9420_ctl::{
    Brightness, Config, FaultPins, Hertz, Millis, NoDelay, NoPin, Ohms, Picofarads, TwoGroups,
    checked,
};
use defmt::{info, unwrap};
use embassy_executor::Spawner;
use embassy_futures::select::{Either, select};
use embassy_rp::gpio::{Input, Level, Output, Pull};
use embassy_sync::blocking_mutex::raw::CriticalSectionRawMutex;
use embassy_sync::channel::Channel;
use embassy_time::{Delay, Timer};
use {defmt_rtt as _, panic_probe as _};

/// The resistor on your board's RT pin.
const RT: Ohms = Ohms::from_kilohms(100);
/// The capacitor on your board's REG75 pin.
const REG75: Picofarads = Picofarads::from_microfarads(1);
const PWM: Hertz = Hertz::from_kilohertz(1);
const CONFIG: Config = checked!(Config::new(RT, REG75, PWM));
const FADE: Millis = Millis::from_secs(1);

enum Request {
    PowerUp,
    FadeTo(Brightness),
    FadeOut,
}

/// Any task may send. Only `main` touches the chip, so no sender waits for a restart.
static REQUESTS: Channel<CriticalSectionRawMutex, Request, 4> = Channel::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let stb = Output::new(p.PIN_7, Level::Low);
    let pwma = Dimmer::new(p.PWM_SLICE3, p.PIN_6, PWM);
    let pwmc = Dimmer::new(p.PWM_SLICE4, p.PIN_8, PWM);
    // The board ties SEL low and sets VREF, and OVP is not measured.
    let (sel, vref, ovp) = (NoPin, NoPin, NoPin);
    let pins = FaultPins::new(Input::new(p.PIN_9, Pull::Up), ovp);
    let chip = Bd9420::new(stb, TwoGroups::new(sel, pwma, pwmc), vref, NoDelay, CONFIG);
    let mut light = Supervisor::new(chip, pins);

    spawner.spawn(unwrap!(show()));
    loop {
        light.poll(now()).await;
        while let Some((_, event)) = light.next_event() {
            info!("{}", event);
        }
        match select(REQUESTS.receive(), light.sleep(&mut Delay)).await {
            Either::First(Request::PowerUp) => light.power_up(),
            Either::First(Request::FadeTo(target)) => light.fade_to(target, FADE),
            Either::First(Request::FadeOut) => light.fade_out(FADE),
            Either::Second(()) => {}
        }
    }
}

/// Stands for your application.
#[embassy_executor::task]
async fn show() {
    loop {
        REQUESTS.send(Request::PowerUp).await;
        REQUESTS.send(Request::FadeTo(Brightness::FULL)).await;
        Timer::after_secs(11).await;
        // It ends while the LEDs can still drain the output, which takes 1 s for each µF on REG75.
        REQUESTS.send(Request::FadeOut).await;
        Timer::after_secs(3).await;
    }
}
