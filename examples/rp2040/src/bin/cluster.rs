//! An instrument cluster on an ST7789, with local dimming by two BD9202s.

#![no_std]
#![no_main]

use core::cell::RefCell;

use backlight_cluster::{Cluster, FRAME_MS, SIZE, Scene};
use backlight_rp2040::clock::{next_frame, now};
use backlight_rp2040::display;
use backlight_zones::{Config, Grid, Map, Screen, checked};
use bd9202::{Bd9202, Brightness, Event, FaultPins, Millis, NoDelay, Panel, Supervisor};
use defmt::{Display2Format, info, unwrap, warn};
use embassy_executor::Spawner;
use embassy_rp::gpio::{Input, Level, Output, Pull};
use embassy_rp::spi::{self, Spi};
use embedded_graphics::draw_target::DrawTargetExt;
use embedded_hal_bus::spi::RefCellDevice;
use {defmt_rtt as _, panic_probe as _};

const ZONES: Config = Config::new(SIZE, Grid::new(4, 4));
/// In reading order: chip 0 lights the top two rows of zones, and chip 1 the bottom two.
const WIRING: Map = Map::ROWS;

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let en0 = Output::new(p.PIN_20, Level::Low);
    let en1 = Output::new(p.PIN_22, Level::Low);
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
    config.frequency = 8_000_000;
    let bus = Spi::new_blocking(p.SPI0, p.PIN_18, p.PIN_19, p.PIN_16, config);
    let bus = RefCell::new(bus);
    let panel = Panel::new([(cs0, en0), (cs1, en1)].map(|(cs, en)| {
        let Ok(spi) = RefCellDevice::new_no_delay(&bus, cs);
        Bd9202::new(spi).with_enable(en, NoDelay, bd9202::Config::new())
    }));
    let mut light = Supervisor::new(panel, [pins0, pins1]);
    light.power_up();
    light.set_brightness(Brightness::FULL);

    let mut buffer = [0; 512];
    let mut display = display::start(p.SPI1, p.PIN_14, p.PIN_15, p.PIN_26, p.PIN_27, &mut buffer);
    let mut screen = checked!(Screen::<16>::new(ZONES));
    let mut gui = Cluster::new(Scene::Warning);
    loop {
        unwrap!(gui.draw_changes(&mut screen.watch(&mut display)).ok());

        light.poll(now()); // Moves any fade on, so that the duties are made for its new level.
        screen.set_master(light.shown());
        let duties = unwrap!(screen.finish(now()).to_panel(WIRING));
        light.chip_mut().set_all(&duties);
        light.poll(now()); // Sends them.

        // These areas may be lit for something that has gone. Drawing them gives the light back.
        while let Some(area) = screen.next_leftover() {
            let mut display = screen.watch(&mut display);
            unwrap!(gui.draw_all(&mut display.clipped(&area)).ok());
        }

        while let Some((_, event)) = light.next_event() {
            match event {
                Event::Error(error) => warn!("{}", Display2Format(&error)),
                event => info!("{}", event),
            }
        }
        next_frame(Millis::new(FRAME_MS)).await;
    }
}
