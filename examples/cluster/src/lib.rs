//! An instrument cluster that redraws only what moves, as small GUIs do. It knows nothing of the
//! backlight.

#![no_std]

mod canvas;
mod dial;

use embedded_graphics::mono_font::ascii::{FONT_6X10, FONT_10X20};
use embedded_graphics::mono_font::{MonoTextStyle, MonoTextStyleBuilder};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::Text;

pub use canvas::{Canvas, pixels};

/// The size of the picture.
pub const SIZE: Size = Size::new(320, 240);
/// The milliseconds from one frame to the next.
pub const FRAME_MS: u32 = 16;

const DARK_GREY: Rgb565 = Rgb565::new(7, 14, 7);
const NAVY: Rgb565 = Rgb565::new(1, 4, 6);
const GREY: Rgb565 = Rgb565::new(17, 34, 17);
const AMBER: Rgb565 = Rgb565::new(26, 36, 0);
const PAPER: Rgb565 = Rgb565::new(28, 57, 29);
const DIALOG: Rectangle = Rectangle::new(Point::new(178, 114), Size::new(134, 110));

/// What the cluster looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scene {
    /// Instruments on black.
    Black,
    /// Instruments on dark grey.
    DarkGrey,
    /// Instruments on dark blue, and a bright dialog that comes and goes every 60 frames.
    Dialog,
    /// Instruments on black, and the dialog for a moment each time that the needle goes up.
    Warning,
}

impl Scene {
    /// The scenes for which the manual gives the figures of local dimming.
    pub const ALL: [Self; 3] = [Self::Black, Self::DarkGrey, Self::Dialog];
}

/// The GUI.
#[derive(Clone, Copy, Debug)]
pub struct Cluster {
    scene: Scene,
    /// The one on the display, if any is.
    frame: Option<u32>,
}

impl Cluster {
    /// A cluster that has drawn nothing yet.
    pub const fn new(scene: Scene) -> Self {
        Self { scene, frame: None }
    }

    /// Goes on to the next frame, and draws what differs from the last.
    pub fn draw_changes<D>(&mut self, display: &mut D) -> Result<(), D::Error>
    where
        D: DrawTarget<Color = Rgb565>,
    {
        let before = *self;
        self.frame = Some(self.frame.map_or(0, |frame| frame + 1));
        if before.frame.is_none() {
            return self.draw_all(display);
        }
        dial::draw_needle(before.speed(), self.background(), display)?;
        dial::draw_needle(self.speed(), dial::NEEDLE, display)?;
        self.draw_speed(display)?;
        match (before.has_dialog(), self.has_dialog()) {
            (false, true) => draw_dialog(display),
            (true, false) => self.draw_all(&mut display.clipped(&DIALOG)),
            _ => Ok(()),
        }
    }

    /// Draws the whole of the present frame.
    pub fn draw_all<D: DrawTarget<Color = Rgb565>>(&self, display: &mut D) -> Result<(), D::Error> {
        display.clear(self.background())?;
        dial::draw_face(display)?;
        dial::draw_needle(self.speed(), dial::NEEDLE, display)?;
        self.draw_speed(display)?;
        draw_trip(display)?;
        if self.has_dialog() {
            draw_dialog(display)?;
        }
        Ok(())
    }

    fn draw_speed<D: DrawTarget<Color = Rgb565>>(&self, display: &mut D) -> Result<(), D::Error> {
        let digits = [100, 10, 1].map(|place| b'0' + (self.speed() / place % 10) as u8);
        let style = MonoTextStyleBuilder::new()
            .font(&FONT_10X20)
            .text_color(Rgb565::WHITE)
            .background_color(self.background())
            .build();
        let text = core::str::from_utf8(&digits).unwrap_or_default();
        Text::new(text, Point::new(196, 106), style).draw(display)?;
        Ok(())
    }

    fn background(&self) -> Rgb565 {
        match self.scene {
            Scene::Black | Scene::Warning => Rgb565::BLACK,
            Scene::DarkGrey => DARK_GREY,
            Scene::Dialog => NAVY,
        }
    }

    /// Up to the end of the dial and down again, by 1 km/h a frame.
    fn speed(&self) -> u32 {
        let since_rest = self.frame.unwrap_or(0) % (2 * dial::TOP_SPEED);
        dial::TOP_SPEED - since_rest.abs_diff(dial::TOP_SPEED)
    }

    fn has_dialog(&self) -> bool {
        let frame = self.frame.unwrap_or(0);
        match self.scene {
            Scene::Black | Scene::DarkGrey => false,
            Scene::Dialog => frame / 60 % 2 == 1,
            Scene::Warning => (30..70).contains(&(frame % (2 * dial::TOP_SPEED))),
        }
    }
}

/// The texts and the fuel gauge, which never change.
fn draw_trip<D: DrawTarget<Color = Rgb565>>(display: &mut D) -> Result<(), D::Error> {
    let style = MonoTextStyle::new(&FONT_6X10, GREY);
    for (text, x, y) in [
        ("km/h", 232, 106),
        ("214.6 km", 196, 126),
        ("Fuel", 196, 144),
    ] {
        Text::new(text, Point::new(x, y), style).draw(display)?;
    }
    let bar = |width| Rectangle::new(Point::new(224, 138), Size::new(width, 7));
    display.fill_solid(&bar(36), Rgb565::new(10, 20, 10))?;
    display.fill_solid(&bar(7), AMBER)
}

fn draw_dialog<D: DrawTarget<Color = Rgb565>>(display: &mut D) -> Result<(), D::Error> {
    display.fill_solid(&DIALOG, PAPER)?;
    display.fill_solid(&Rectangle::new(DIALOG.top_left, Size::new(134, 28)), AMBER)?;
    let title = MonoTextStyle::new(&FONT_10X20, Rgb565::BLACK);
    Text::new("Low fuel", DIALOG.top_left + Point::new(8, 20), title).draw(display)?;
    let (text, style) = (
        "Range is 38 km.\nFind a station?",
        MonoTextStyle::new(&FONT_6X10, Rgb565::BLACK),
    );
    Text::new(text, DIALOG.top_left + Point::new(8, 56), style).draw(display)?;
    Ok(())
}
