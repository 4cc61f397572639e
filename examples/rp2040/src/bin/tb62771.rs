//! A TB62771 that powers up, fades in, stays lit, fades out and shuts down, as another task asks.

#![no_std]
#![no_main]

use backlight_rp2040::clock::now;
use backlight_rp2040::pwm::Dimmer;
use defmt::{info, unwrap};
use embassy_executor::Spawner;
use embassy_futures::select::{Either, select};
use embassy_rp::gpio::{Input, Level, Output, Pull};
use embassy_sync::blocking_mutex::raw::CriticalSectionRawMutex;
use embassy_sync::channel::Channel;
use embassy_time::{Delay, Timer};
use tb62771_ctl::asynch::{Supervisor, Tb62771};
use tb62771_ctl::{Brightness, Config, FaultPins, Hertz, Millis, NoDelay, Ohms, checked};
use {defmt_rtt as _, panic_probe as _};

/// The resistor on your board's RT pin.
const RT: Ohms = Ohms::new(7_500);
const DIM: Hertz = Hertz::from_kilohertz(1);
const CONFIG: Config = checked!(Config::new(RT, DIM));
const FADE: Millis = Millis::from_secs(1);

enum Request {
    On,
    Off,
}

/// Any task may send. Only `main` touches the chip, so no sender waits for a restart.
static REQUESTS: Channel<CriticalSectionRawMutex, Request, 4> = Channel::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let en = Output::new(p.PIN_3, Level::Low);
    let dim = Dimmer::new(p.PWM_SLICE1, p.PIN_2, DIM);
    let pins = FaultPins::new(Input::new(p.PIN_4, Pull::Up));
    let mut light = Supervisor::new(Tb62771::new(en, dim, NoDelay, CONFIG), pins);

    spawner.spawn(unwrap!(show()));
    loop {
        light.poll(now()).await;
        while let Some((_, event)) = light.next_event() {
            info!("{}", event);
        }
        match select(REQUESTS.receive(), light.sleep(&mut Delay)).await {
            Either::First(Request::On) => {
                light.power_up();
                light.fade_to(Brightness::FULL, FADE);
            }
            Either::First(Request::Off) => light.fade_out(FADE),
            Either::Second(()) => {}
        }
    }
}

/// Stands for your application.
#[embassy_executor::task]
async fn show() {
    loop {
        REQUESTS.send(Request::On).await;
        Timer::after_secs(11).await;
        REQUESTS.send(Request::Off).await;
        Timer::after_secs(2).await;
    }
}
