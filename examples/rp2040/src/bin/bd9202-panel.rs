//! Two BD9202s on one bus as a panel of 16 zones, which another task animates.

#![no_std]
#![no_main]

use backlight_rp2040::clock::now;
use bd9202::asynch::{Bd9202, Panel, Supervisor};
use bd9202::{Brightness, Config, Duty, Event, FaultPins, Millis, NoDelay, Zone};
use defmt::{Display2Format, info, unwrap, warn};
use embassy_embedded_hal::shared_bus::asynch::spi::SpiDevice;
use embassy_executor::Spawner;
use embassy_futures::select::{Either, select};
use embassy_rp::gpio::{Input, Level, Output, Pull};
use embassy_rp::peripherals::{DMA_CH0, DMA_CH1};
use embassy_rp::spi::{self, Spi};
use embassy_rp::{bind_interrupts, dma};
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
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>, dma::InterruptHandler<DMA_CH1>;
});

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let en0 = Output::new(p.PIN_20, Level::Low);
    let en1 = Output::new(p.PIN_22, Level::Low);
    // GPIOs, because the SPI block's own chip select pulses between the two bytes of a frame.
    let cs0 = Output::new(p.PIN_17, Level::High);
    let cs1 = Output::new(p.PIN_21, Level::High);
    let pins0 = FaultPins::new(
        Input::new(p.PIN_10, Pull::Up),
        Input::new(p.PIN_11, Pull::Up),
    );
    let pins1 = FaultPins::new(
        Input::new(p.PIN_12, Pull::Up),
        Input::new(p.PIN_13, Pull::Up),
    );

    let mut config = spi::Config::default(); // Mode 0.
    // Fast, so that a PWM period seldom starts between a duty's two bytes and dips. This gives
    // 7.8 MHz, or 64 ns each for set-up and hold, of which the chip needs 50.
    config.frequency = 8_000_000;
    let (clk, mosi, miso) = (p.PIN_18, p.PIN_19, p.PIN_16);
    let bus = Spi::new(p.SPI0, clk, mosi, miso, p.DMA_CH0, p.DMA_CH1, Irqs, config);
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
