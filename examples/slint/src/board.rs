//! The hardware, on the host: a display's memory, and a `Supervisor` on four modelled BD9202s.

use std::time::Duration;

use backlight_sim::{ControlPin, Device, Sim, StatusPin, bd9202 as model};
use backlight_zones::Point;
use bd9202::{Bd9202, Enable, FaultPins, NoDelay, Panel, SupervisedPanel, Supervisor};

use crate::dimming::SIZE;

const WIDTH: usize = SIZE.width as usize;

/// The chips share one EN line, and each FAIL line.
type Chips = SupervisedPanel<Bd9202<Device>, 4, Enable<ControlPin, NoDelay>>;

pub struct Board {
    pub sim: Sim,
    chips: [model::Bd9202; 4],
    pub light: Supervisor<Chips, FaultPins<StatusPin, StatusPin>>,
    /// What the display holds, line by line from the top.
    pub pixels: Vec<u16>,
    pub pixels_sent: usize,
}

impl Default for Board {
    fn default() -> Self {
        let sim = Sim::new();
        sim.set_tracing(false);
        let chips = [(); 4].map(|()| model::Bd9202::new(&sim, model::Config::new()));
        let en = ControlPin::joined(chips.iter().map(model::Bd9202::en));
        let fail1 = StatusPin::joined(chips.iter().map(model::Bd9202::fail1));
        let fail2 = StatusPin::joined(chips.iter().map(model::Bd9202::fail2));
        let panel = Panel::new(chips.each_ref().map(|chip| Bd9202::new(chip.spi())));
        let panel = panel.with_enable(en, NoDelay, bd9202::Config::new());
        Self {
            sim,
            chips,
            light: Supervisor::new(panel, FaultPins::new(fail1, fail2)),
            // A display's memory holds anything at first.
            pixels: vec![0xF81F; WIDTH * SIZE.height as usize],
            pixels_sent: 0,
        }
    }
}

impl Board {
    pub fn send_line(&mut self, start: Point, pixels: &[u16]) {
        let start = start.y as usize * WIDTH + start.x as usize;
        self.pixels[start..][..pixels.len()].copy_from_slice(pixels);
        self.pixels_sent += pixels.len();
    }

    /// Lets the chips run until the script's clock shows `millis`.
    pub fn sleep_until(&self, millis: u32) {
        let then = Duration::from_millis(millis.into());
        self.sim.advance(then - self.sim.now());
    }

    /// The light of each zone from 0 to 1, in reading order.
    pub fn zones(&self) -> Vec<f64> {
        let row = |chip: &model::Bd9202| model::Channel::ALL.map(|channel| chip.light(channel));
        self.chips.iter().flat_map(row).collect()
    }

    /// The backlight's power, as a share of full.
    pub fn power(&self) -> f64 {
        let zones = self.zones();
        zones.iter().sum::<f64>() / zones.len() as f64
    }
}
