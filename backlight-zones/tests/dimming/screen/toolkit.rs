//! A GUI that chooses its own dirty rectangles, as Slint and LVGL do, and what a viewer sees of it.

use std::iter::from_fn;
use std::mem::take;

use backlight_zones::{ByteOrder, Config, Instant, Mode, Screen};
use embedded_graphics::pixelcolor::{Rgb565, raw::RawU16};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::canvas::{Canvas, duties_at, rectangle};
use super::product::Eye;
use crate::picture::{CAPACITY, GRID, QVGA};
use crate::reference::Optics;

pub const CONFIG: Config = Config::new(QVGA, GRID);
pub const WHOLE: Rectangle = Rectangle::new(Point::zero(), QVGA);

/// Filled rectangles, of which the later lie on top. The first is the ground.
pub type Shapes = Vec<(Rectangle, Rgb565)>;

/// How the pixels of a dirty rectangle reach the display.
#[derive(Clone, Copy, Debug)]
pub enum Way {
    /// Each shape over the last, through one `watch`.
    Layers,
    /// `add_rgb565` for each line.
    Lines,
    /// A `watch` for each 16 lines.
    Strips,
}

impl Way {
    pub const ALL: [Self; 3] = [Self::Layers, Self::Lines, Self::Strips];
}

/// What the GUI does with a leftover.
#[derive(Clone, Copy, Debug)]
pub enum Answer {
    AtOnce,
    /// So many frames later, before that frame's changes.
    Late(u32),
    /// It repaints the whole picture in the next frame.
    Everything,
    Never,
}

pub struct Toolkit<M> {
    pub screen: Screen<CAPACITY, M>,
    pub display: Canvas<Rgb565>,
    pub frame_ms: u32,
    /// The power of each frame so far, of full.
    pub power: Vec<f64>,
    /// The leftovers so far, each with its frame.
    pub named: Vec<(u32, Rectangle)>,
    /// They look at the end of each frame, and just before its light is set.
    pub eyes: Option<[Eye; 2]>,
    way: Way,
    answer: Answer,
    shapes: Shapes,
    /// The repaints that are still to do, each with its frame.
    queue: Vec<(u32, Rectangle)>,
    zones: Vec<f64>,
}

impl<M: Mode<CAPACITY>> Toolkit<M> {
    pub fn new(screen: Screen<CAPACITY, M>, way: Way, answer: Answer) -> Self {
        Self {
            screen,
            display: Canvas::new(QVGA, Rgb565::WHITE),
            frame_ms: 20,
            power: Vec::new(),
            named: Vec::new(),
            eyes: None,
            way,
            answer,
            shapes: Vec::new(),
            queue: Vec::new(),
            zones: vec![1.0; GRID.zones()],
        }
    }

    pub fn open_eyes(&mut self) {
        self.eyes = Some([(); 2].map(|()| Eye::new(Optics::bilinear(QVGA, GRID))));
    }

    /// Runs a frame that shows `shapes`.
    pub fn show(&mut self, shapes: &Shapes) {
        let frame = self.power.len() as u32;
        for (_, area) in Vec::from_iter(self.queue.extract_if(.., |late| late.0 == frame)) {
            self.paint(area);
        }
        let before = std::mem::replace(&mut self.shapes, shapes.clone());
        let gone = before.iter().filter(|shape| !shapes.contains(shape));
        for &(area, _) in gone.chain(shapes.iter().filter(|shape| !before.contains(shape))) {
            self.paint(area);
        }

        let now = Instant::from_millis(frame * self.frame_ms);
        let duties = duties_at(&mut self.screen, now);
        while let Some(area) = self.screen.next_stale() {
            self.paint(area);
        }
        self.look(1);
        self.zones = Vec::from_iter(duties.iter().map(|&duty| f64::from(duty) / 1024.0));
        self.power.push(self.zones.iter().sum::<f64>() / 32.0);

        while let Some(area) = self.screen.next_leftover() {
            self.named.push((frame, area));
            match self.answer {
                Answer::AtOnce => self.paint(area),
                Answer::Late(frames) => self.queue.push((frame + frames, area)),
                Answer::Everything => self.queue = vec![(frame + 1, WHOLE)],
                Answer::Never => (),
            }
        }
        self.look(0);
    }

    /// Shows `shapes` for `millis`.
    pub fn hold(&mut self, shapes: &Shapes, millis: u32) {
        (0..millis / self.frame_ms).for_each(|_| self.show(shapes));
    }

    /// The leftovers since the last call, in whole pictures.
    pub fn take_named(&mut self) -> f64 {
        let sizes = take(&mut self.named).into_iter().map(|(_, area)| area.size);
        let pixels: u32 = sizes.map(|size| size.width * size.height).sum();
        f64::from(pixels) / f64::from(QVGA.width * QVGA.height)
    }

    pub fn last_power(&self) -> f64 {
        *self.power.last().unwrap()
    }

    /// Draws all that `area` shows.
    pub fn paint(&mut self, area: Rectangle) {
        let area = area.intersection(&WHOLE);
        let height = match self.way {
            Way::Layers => {
                let mut display = self.screen.watch(&mut self.display);
                for (shape, color) in &self.shapes {
                    display.clipped(&area).fill_solid(shape, *color).unwrap();
                }
                return;
            }
            Way::Lines => 1,
            Way::Strips => 16,
        };
        for y in area.rows().step_by(height) {
            let strip = rectangle(0, y, QVGA.width, height as u32).intersection(&area);
            let colors = render(&self.shapes, strip);
            if height > 1 {
                let mut display = self.screen.watch(&mut self.display);
                display.fill_contiguous(&strip, colors).unwrap();
                continue;
            }
            let mut words = Vec::from_iter(colors.into_iter().map(Rgb565::into_storage));
            let order = ByteOrder::LittleEndian;
            self.screen.add_rgb565(strip, &mut words, order).unwrap();
            let colors = words.into_iter().map(|word| RawU16::new(word).into());
            self.display.fill_contiguous(&strip, colors).unwrap();
        }
    }

    /// Takes the leftovers that are due, and repaints none.
    pub fn leftovers(&mut self) -> Vec<Rectangle> {
        from_fn(|| self.screen.next_leftover()).collect()
    }

    fn look(&mut self, eye: usize) {
        if let Some(eyes) = &mut self.eyes {
            let meant = render(&self.shapes, WHOLE);
            eyes[eye].look(&meant, &self.display.pixels, &self.zones);
        }
    }
}

fn render(shapes: &Shapes, area: Rectangle) -> Vec<Rgb565> {
    let width = area.size.width as usize;
    let mut pixels = vec![Rgb565::BLACK; width * area.size.height as usize];
    for (shape, color) in shapes {
        let part = shape.intersection(&area).translate(-area.top_left);
        for y in part.rows() {
            let start = y as usize * width + part.top_left.x as usize;
            pixels[start..][..part.size.width as usize].fill(*color);
        }
    }
    pixels
}
