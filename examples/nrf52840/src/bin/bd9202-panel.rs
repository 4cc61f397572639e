//! Two BD9202s on one bus as a panel of 16 zones. While `main` animates it, other tasks clear
//! latched faults and restore lost registers.

#![no_std]
#![no_main]

use backlight_nrf52840::clock::{now, sleep};
use bd9202::asynch::{Bd9202, Panel};
use bd9202::{
    Brightness, Config, Duty, Enable, Error, Fade, FaultPins, Health, Millis, Retry, RetryAction,
    RetryPolicy, Zone,
};
use defmt::{Display2Format, error, info, unwrap, warn};
use embassy_embedded_hal::shared_bus::asynch::spi::SpiDevice;
use embassy_executor::Spawner;
use embassy_nrf::gpio::{Input, Level, Output, OutputDrive, Pull};
use embassy_nrf::spim::{self, Spim};
use embassy_nrf::{bind_interrupts, peripherals};
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embassy_time::Delay;
use static_cell::StaticCell;
use {defmt_rtt as _, panic_probe as _};

const CHIPS: usize = 2;
const RETRY: RetryPolicy = RetryPolicy::new(3, Millis::new(100));

type Bus = Spim<'static>;
type Device = SpiDevice<'static, NoopRawMutex, Bus, Output<'static>>;
type Chip = Bd9202<Device, Enable<Output<'static>, Delay>>;
type SharedPanel = Mutex<NoopRawMutex, Panel<Chip, CHIPS>>;
type FailPins = FaultPins<Input<'static>, Input<'static>>;

bind_interrupts!(struct Irqs {
    SPI2 => spim::InterruptHandler<peripherals::SPI2>;
});

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    static BUS: StaticCell<Mutex<NoopRawMutex, Bus>> = StaticCell::new();
    static PANEL: StaticCell<SharedPanel> = StaticCell::new();

    let p = backlight_nrf52840::init();
    let en0 = Output::new(p.P1_10, Level::Low, OutputDrive::Standard);
    let en1 = Output::new(p.P1_08, Level::Low, OutputDrive::Standard);
    let cs0 = Output::new(p.P1_12, Level::High, OutputDrive::Standard);
    let cs1 = Output::new(p.P1_11, Level::High, OutputDrive::Standard);
    let pins0 = FaultPins::new(Input::new(p.P1_04, Pull::Up), Input::new(p.P1_05, Pull::Up));
    let pins1 = FaultPins::new(Input::new(p.P1_06, Pull::Up), Input::new(p.P1_07, Pull::Up));

    let mut config = spim::Config::default(); // Mode 0.
    // Set-up and hold are 50 ns each: at the chip's limit of 10 MHz, that leaves no margin.
    config.frequency = spim::Frequency::M1;
    let (clk, mosi, miso) = (p.P1_15, p.P1_13, p.P1_14);
    let bus = Spim::new(p.SPI2, Irqs, clk, miso, mosi, config);
    let bus = &*BUS.init(Mutex::new(bus));

    let chip = |cs, en| Bd9202::new(SpiDevice::new(bus, cs)).with_enable(en, Delay, Config::new());
    let mut panel = Panel::new([chip(cs0, en0), chip(cs1, en1)]);
    while let Err(error) = panel.init().await {
        error!("{}", Display2Format(&error));
        sleep(Millis::from_secs(1)).await;
    }
    info!("panel ready");

    let panel = &*PANEL.init(Mutex::new(panel));
    spawner.spawn(unwrap!(clear_faults(panel, 0, pins0)));
    spawner.spawn(unwrap!(clear_faults(panel, 1, pins1)));
    spawner.spawn(unwrap!(restore_registers(panel)));

    walk_zones(panel).await;
    loop {
        fade(panel, Brightness::FULL).await;
        sleep(Millis::from_secs(3)).await;
        fade(panel, Brightness::OFF).await;
        sleep(Millis::from_secs(1)).await;
    }
}

/// Lights each string in turn, which shows the wiring.
async fn walk_zones(panel: &SharedPanel) {
    for zone in (0..8 * CHIPS).map(Zone::new) {
        report(panel.lock().await.set_duty(zone, Duty::FULL).await);
        sleep(Millis::new(100)).await;
        report(panel.lock().await.set_duty(zone, Duty::OFF).await);
    }
}

/// Like `Backlight::fade_to`, but leaves the panel to the other tasks between its steps.
async fn fade(panel: &SharedPanel, target: Brightness) {
    let from = panel.lock().await.brightness();
    let fade = Fade::new(from, target, Millis::from_secs(1));
    let start = now();
    loop {
        let elapsed = now().since(start);
        report(panel.lock().await.set_brightness(fade.at(elapsed)).await);
        if fade.is_done(elapsed) {
            return;
        }
        sleep(Millis::new(10)).await;
    }
}

/// Restarts one chip when its FAIL pins show a latched fault, until the policy gives up.
#[embassy_executor::task(pool_size = CHIPS)]
async fn clear_faults(panel: &'static SharedPanel, index: usize, mut pins: FailPins) {
    let mut retry = Retry::new(RETRY);
    loop {
        if !unwrap!(pins.protection()).is_fault() {
            retry.on_no_fault(now());
            warn!("chip {}: {}", index, unwrap!(pins.wait_for_fault().await));
        }
        match retry.on_fault(now()) {
            RetryAction::Wait(time) => sleep(time).await,
            RetryAction::ClearLatch => {
                let mut panel = panel.lock().await;
                let outcome = panel.chips_mut()[index].clear_latch(&mut pins).await;
                info!("chip {}: restarted: {}", index, outcome);
            }
            RetryAction::StayOff => break,
        }
    }
    error!("chip {}: the fault persists; staying off", index);
    report(panel.lock().await.chips_mut()[index].power_down().await);
}

/// Heat or a brown-out wipes a chip's registers, and no pin shows it.
#[embassy_executor::task]
async fn restore_registers(panel: &'static SharedPanel) {
    loop {
        sleep(Millis::new(250)).await;
        for (index, chip) in panel.lock().await.chips_mut().iter_mut().enumerate() {
            match chip.check().await {
                Ok(Health::Intact) | Err(Error::PoweredDown) => {}
                Ok(Health::Restored) => warn!("chip {}: registers restored", index),
                Err(error) => warn!("chip {}: {}", index, Display2Format(&error)),
            }
        }
    }
}

/// A failed write needs no more than a report: the driver carries it out with the next call.
fn report(result: Result<(), impl defmt::Format>) {
    if let Err(error) = result {
        warn!("{}", error);
    }
}
