//! The manual's recipe on a mock display and modelled BD9202s, and what a viewer sees of it.
//!
//! The glass stands upright, with 4 x 8 zones wired in a serpentine, and the picture is turned on it.

use backlight_cluster::{Cluster, FRAME_MS, SIZE, Scene};
use backlight_sim::{Sim, bd9202 as model};
use backlight_zones::{Config, Grid, Map, Mode, Rotation, Screen};
use bd9202::{Bd9202, Brightness, FaultPins, Instant, Millis, NoPin, Panel, Supervisor};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;
use mipidsi::options::Rotation as Turn;

use super::lcd::{GLASS, Lcd};
use crate::reference::{Optics, decode, lightness};

pub const CONFIG: Config = Config::new(SIZE, Grid::new(8, 4));
/// The needle goes up and down again.
pub const FRAMES: u32 = 320;
const WIRING: Map = Map::ROWS.serpentine().with_rotation(Rotation::Deg90);

pub fn optics() -> Optics {
    Optics::bilinear(GLASS, Grid::new(4, 8))
}

/// In a frame, a master level to fade to, and the time for that.
pub type Fade = (u32, Brightness, Millis);

/// Whether the program calls `next_leftover`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leftovers {
    Repainted,
    Ignored,
}

/// Errors are in L*, of the worst component of the worst pixel.
#[derive(Debug)]
pub struct Seen {
    /// At the end of a frame, either way.
    pub error: f64,
    /// At any moment, upwards.
    pub flash: f64,
    /// The bytes that stale areas add to those of the GUI, in whole screens a frame.
    pub resent: f64,
    /// The same for leftovers.
    pub leftovers: f64,
    pub is_unchanged: bool,
    /// The light of each zone at the end of each frame, of white.
    pub zones: Vec<Vec<f64>>,
    /// Every twentieth frame as the GUI drew it, from the tenth on.
    pub samples: Vec<(usize, Vec<Rgb565>)>,
}

pub fn run<M: Mode<32>>(
    mut screen: Screen<32, M>,
    scene: Scene,
    fades: &[Fade],
    leftovers: Leftovers,
) -> Seen {
    let sim = Sim::new();
    sim.set_tracing(false);
    let chips = [(); 4].map(|()| model::Bd9202::new(&sim, model::Config::new()));
    let panel = Panel::new(chips.each_ref().map(|chip| Bd9202::new(chip.spi())));
    let mut light = Supervisor::new(panel, FaultPins::new(NoPin, NoPin));
    light.power_up();

    let (lcd, bare_lcd) = (Lcd::default(), Lcd::default());
    let (mut buffer, mut bare_buffer) = ([0; 512], [0; 512]);
    let mut display = lcd.display(Turn::Deg90, &mut buffer);
    let mut bare_display = bare_lcd.display(Turn::Deg90, &mut bare_buffer);
    let (mut gui, mut bare_gui) = (Cluster::new(scene), Cluster::new(scene));

    let (mut at_any_moment, mut at_frame_end) = (Eye::new(optics()), Eye::new(optics()));
    let look = |eye: &mut Eye, white: f64| {
        sim.advance(chips[0].pwm_period());
        let zones = Vec::from_iter((0..32).map(|place| {
            let (column, row) = (place % 4, place / 4);
            let zone = 4 * row + if row % 2 == 0 { column } else { 3 - column };
            chips[zone / 8].light(model::Channel::ALL[zone % 8]) / white
        }));
        eye.look(&bare_lcd.state().pixels, &lcd.state().pixels, &zones);
        zones
    };
    let (mut zones, mut samples, mut is_unchanged) = (Vec::new(), Vec::new(), true);
    let (mut white, mut leftover_bytes) = (1.0_f64, 0);
    for frame in 0..FRAMES {
        let now = Instant::from_millis(frame * FRAME_MS);
        for &(_, level, time) in fades.iter().filter(|fade| fade.0 == frame) {
            light.fade_to(level, time);
        }
        bare_gui.draw_changes(&mut bare_display).unwrap();

        gui.draw_changes(&mut screen.watch(&mut display)).unwrap();
        light.poll(now);
        let master = light.shown();
        screen.set_master(master);
        let duties = screen.finish(now).to_panel(WIRING).unwrap();

        // Light that is on its way down is no flash, so this goes by the brighter white.
        let white_before = std::mem::replace(&mut white, white_at(master));
        look(&mut at_any_moment, white.max(white_before));
        let bytes_before = lcd.state().bytes;
        while let Some(area) = screen.next_stale() {
            let mut display = screen.watch(&mut display);
            gui.draw_all(&mut display.clipped(&area)).unwrap();
        }
        if lcd.state().bytes > bytes_before {
            look(&mut at_any_moment, white.max(white_before));
        }
        light.chip_mut().set_all(&duties);
        light.poll(now);

        let bytes_before = lcd.state().bytes;
        while leftovers == Leftovers::Repainted
            && let Some(area) = screen.next_leftover()
        {
            let mut display = screen.watch(&mut display);
            gui.draw_all(&mut display.clipped(&area)).unwrap();
        }
        leftover_bytes += lcd.state().bytes - bytes_before;

        zones.push(look(&mut at_frame_end, white));
        is_unchanged &= lcd.state().pixels == bare_lcd.state().pixels;
        if frame % 20 == 10 {
            samples.push((frame as usize, bare_lcd.state().pixels.clone()));
        }
    }
    assert_eq!(sim.breaches(), []);
    let resent = lcd.state().bytes - leftover_bytes - bare_lcd.state().bytes;
    let share = |bytes| bytes as f64 / f64::from(2 * GLASS.width * GLASS.height * FRAMES);
    let (too_dark, too_bright) = at_frame_end.errors();
    Seen {
        error: too_dark.max(too_bright),
        flash: at_any_moment.errors().1.max(too_bright),
        resent: share(resent),
        leftovers: share(leftover_bytes),
        is_unchanged,
        zones,
        samples,
    }
}

/// The light of a zone at full under a master level: the nearest of the BD9202's 1024 steps.
fn white_at(master: Brightness) -> f64 {
    (f64::from(master.to_linear()) / 65535.0 * 1024.0).round() / 1024.0
}

/// Keeps the least and the most light that it has seen for each value of each component.
pub struct Eye {
    optics: Optics,
    /// The share of the light that each value lets pass.
    passed: [[f64; 64]; 3],
    seen: [[(f64, f64); 64]; 3],
    zones: Vec<f64>,
    light: Vec<f64>,
}

impl Eye {
    pub fn new(optics: Optics) -> Self {
        let passed = [31.0, 63.0, 31.0].map(|max| std::array::from_fn(|i| decode(i as f64 / max)));
        Self {
            optics,
            passed,
            seen: passed.map(|values| values.map(|light| (light, light))),
            zones: Vec::new(),
            light: Vec::new(),
        }
    }

    pub fn look(&mut self, drawn: &[Rgb565], stored: &[Rgb565], zones: &[f64]) {
        if self.zones != zones {
            (self.zones, self.light) = (zones.to_vec(), self.optics.light(|zone| zones[zone]));
        }
        let values = |pixel: &Rgb565| [pixel.r(), pixel.g(), pixel.b()].map(usize::from);
        for ((drawn, stored), light) in drawn.iter().zip(stored).zip(&self.light) {
            let (drawn, stored) = (values(drawn), values(stored));
            for i in 0..3 {
                let (shown, (least, most)) = (
                    light * self.passed[i][stored[i]],
                    &mut self.seen[i][drawn[i]],
                );
                if !(*least..=*most).contains(&shown) {
                    (*least, *most) = (least.min(shown), most.max(shown));
                }
            }
        }
    }

    /// The most by which anything was too dark, and too bright.
    pub fn errors(&self) -> (f64, f64) {
        let both = (self.passed.as_flattened().iter()).zip(self.seen.as_flattened());
        both.fold((0.0, 0.0), |(dark, bright), (&meant, &(least, most))| {
            let error = |light| (lightness(light) - lightness(meant)).abs();
            (error(least).max(dark), error(most).max(bright))
        })
    }
}
