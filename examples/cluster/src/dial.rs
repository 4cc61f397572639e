//! The speedometer.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_6X10;
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, Line, PrimitiveStyle};
use embedded_graphics::text::{Alignment, Text};

use crate::GREY;

/// In km/h, each of which is one and a half degrees.
pub const TOP_SPEED: u32 = 160;
const CENTRE: Point = Point::new(90, 120);
pub const NEEDLE: Rgb565 = Rgb565::new(31, 16, 4);

pub fn draw_face<D: DrawTarget<Color = Rgb565>>(display: &mut D) -> Result<(), D::Error> {
    Circle::with_center(CENTRE, 164)
        .into_styled(PrimitiveStyle::with_stroke(Rgb565::new(4, 24, 18), 2))
        .draw(display)?;
    Circle::with_center(CENTRE, 11)
        .into_styled(PrimitiveStyle::with_fill(GREY))
        .draw(display)?;
    for speed in (0..=TOP_SPEED).step_by(20) {
        Line::new(place(speed, 72), place(speed, 79))
            .into_styled(PrimitiveStyle::with_stroke(Rgb565::new(24, 48, 24), 2))
            .draw(display)?;
    }
    let style = MonoTextStyle::new(&FONT_6X10, GREY);
    for (speed, label) in [(0, "0"), (40, "40"), (80, "80"), (120, "120"), (160, "160")] {
        let at = place(speed, 60) + Point::new(0, 3);
        Text::with_alignment(label, at, style, Alignment::Center).draw(display)?;
    }
    Ok(())
}

/// The needle touches nothing else, so drawing it in the background's `color` erases it.
pub fn draw_needle<D>(speed: u32, color: Rgb565, display: &mut D) -> Result<(), D::Error>
where
    D: DrawTarget<Color = Rgb565>,
{
    Line::new(place(speed, 10), place(speed, 46))
        .into_styled(PrimitiveStyle::with_stroke(color, 3))
        .draw(display)
}

/// The point for `speed` that lies `radius` pixels from the centre.
fn place(speed: u32, radius: i32) -> Point {
    let from_top = 3 * speed as i32 / 2 - 120;
    CENTRE
        + Point::new(
            times_sine(radius, from_top),
            -times_sine(radius, 90 - from_top.abs()),
        )
}

/// `length` times the sine of -180 to 180 `degrees`, by Bhaskara's approximation.
fn times_sine(length: i32, degrees: i32) -> i32 {
    let product = degrees.abs() * (180 - degrees.abs());
    degrees.signum() * length * 4 * product / (40_500 - product)
}
