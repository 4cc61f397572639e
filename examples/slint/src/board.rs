//! The hardware, on the host: a display's memory, and the real driver on four modelled BD9202s.

use backlight_sim::{Device, Sim, bd9202 as model};
use backlight_zones::Point;
use bd9202::{Bd9202, Duty, Panel};

use crate::dimming::SIZE;

const WIDTH: usize = SIZE.width as usize;

pub struct Board {
    pub sim: Sim,
    chips: [model::Bd9202; 4],
    panel: Panel<Bd9202<Device>, 4>,
    /// What the display holds, line by line from the top.
    pub pixels: Vec<u16>,
    pub pixels_sent: usize,
}

impl Default for Board {
    fn default() -> Self {
        let sim = Sim::new();
        sim.set_tracing(false);
        let chips = [(); 4].map(|()| model::Bd9202::new(&sim, model::Config::new()));
        let mut panel = Panel::new(chips.each_ref().map(|chip| Bd9202::new(chip.spi())));
        panel.init().expect("the models answer");
        Self {
            sim,
            chips,
            panel,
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

    /// Also lets the PWM period pass in which the chips take them up.
    pub fn set_duties(&mut self, duties: &[[Duty; 8]; 4]) {
        self.panel.set_all(duties).expect("the models answer");
        self.sim.advance(self.chips[0].pwm_period());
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
