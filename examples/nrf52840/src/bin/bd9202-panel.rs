//! Two BD9202s on one bus as a panel of 16 zones, which another task animates.

#![no_std]
#![no_main]

use backlight_nrf52840::clock::now;
use bd9202::asynch::{Bd9202, Panel, Supervisor};
use bd9202::{Brightness, Config, Duty, Event, FaultPins, Millis, NoDelay, Zone};
use defmt::{Display2Format, info, unwrap, warn};
use embassy_embedded_hal::shared_bus::asynch::spi::SpiDevice;
use embassy_executor::Spawner;
use embassy_futures::select::{Either, select};
use embassy_nrf::gpio::{Input, Level, Output, OutputDrive, Pull};
use embassy_nrf::spim::{self, Spim};
use embassy_nrf::{bind_interrupts, peripherals};
use embassy_sync::blocking_mutex::raw::{CriticalSectionRawMutex, NoopRawMutex};
use embassy_sync::channel::Channel;
use embassy_sync::mutex::Mutex;
use embassy_time::{Delay, Timer};
use {defmt_rtt as _, panic_probe as _};

const CHIPS: usize = 2;
const FADE: Millis = Millis::from_secs(1);

enum Request {
    /// Lights this zone alone, fully.
    Only(Zone),
    /// Lets every zone follow the brightness, which starts dark.
    All,
    FadeTo(Brightness),
}

/// Any task may send. Only `main` touches the chips, so no sender waits for a restart.
static REQUESTS: Channel<CriticalSectionRawMutex, Request, 4> = Channel::new();

bind_interrupts!(struct Irqs {
    SPI2 => spim::InterruptHandler<peripherals::SPI2>;
});

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = backlight_nrf52840::init();
    let en0 = Output::new(p.P1_10, Level::Low, OutputDrive::Standard);
    let en1 = Output::new(p.P1_08, Level::Low, OutputDrive::Standard);
    let cs0 = Output::new(p.P1_12, Level::High, OutputDrive::Standard);
    let cs1 = Output::new(p.P1_11, Level::High, OutputDrive::Standard);
    let pins0 = FaultPins::new(Input::new(p.P1_04, Pull::Up), Input::new(p.P1_05, Pull::Up));
    let pins1 = FaultPins::new(Input::new(p.P1_06, Pull::Up), Input::new(p.P1_07, Pull::Up));

    let mut config = spim::Config::default(); // Mode 0.
    // Fast, so that a PWM period seldom starts between a duty's two bytes and dips. The chip needs
    // 50 ns of set-up, so 8 MHz would leave only 12 ns for SPIM's own delay in driving MOSI.
    config.frequency = spim::Frequency::M4;
    let (clk, mosi, miso) = (p.P1_15, p.P1_13, p.P1_14);
    let bus = Spim::new(p.SPI2, Irqs, clk, miso, mosi, config);
    let bus = Mutex::<NoopRawMutex, _>::new(bus);

    let chip =
        |cs, en| Bd9202::new(SpiDevice::new(&bus, cs)).with_enable(en, NoDelay, Config::new());
    let panel = Panel::new([chip(cs0, en0), chip(cs1, en1)]);
    let mut light = Supervisor::new(panel, [pins0, pins1]);
    light.power_up();

    spawner.spawn(unwrap!(show()));
    loop {
        light.poll(now()).await;
        while let Some((_, event)) = light.next_event() {
            match event {
                // An error's `Display` says what to check.
                Event::Error(error) => warn!("{}", Display2Format(&error)),
                event => info!("{}", event),
            }
        }
        match select(REQUESTS.receive(), light.sleep(&mut Delay)).await {
            Either::First(Request::Only(zone)) => {
                light.chip_mut().set_all(&[[Duty::OFF; 8]; CHIPS]);
                unwrap!(light.chip_mut().set_duty(zone, Duty::FULL));
                light.set_brightness(Brightness::FULL);
            }
            Either::First(Request::All) => {
                light.chip_mut().set_all(&[[Duty::FULL; 8]; CHIPS]);
                light.set_brightness(Brightness::OFF);
            }
            Either::First(Request::FadeTo(target)) => light.fade_to(target, FADE),
            Either::Second(()) => {}
        }
    }
}

/// Stands for your application. It first lights each string in turn, which shows the wiring.
#[embassy_executor::task]
async fn show() {
    for zone in (0..8 * CHIPS).map(Zone::new) {
        REQUESTS.send(Request::Only(zone)).await;
        Timer::after_millis(100).await;
    }
    REQUESTS.send(Request::All).await;
    loop {
        REQUESTS.send(Request::FadeTo(Brightness::FULL)).await;
        Timer::after_secs(4).await;
        REQUESTS.send(Request::FadeTo(Brightness::OFF)).await;
        Timer::after_secs(2).await;
    }
}
