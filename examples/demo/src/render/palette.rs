//! How light and notes look.

use anstyle::{Ansi256Color, AnsiColor, Color, RgbColor, Style};

use crate::recording::{Kind, Light};

/// What the output can show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Palette {
    /// ASCII, with no escapes.
    Plain,
    Ansi256,
    Rgb,
}

impl Palette {
    pub fn from_environment() -> Self {
        if anstyle_query::no_color() {
            Self::Plain
        } else if anstyle_query::truecolor() {
            Self::Rgb
        } else {
            Self::Ansi256
        }
    }

    /// `width` characters that look as bright as `light`.
    pub fn patch(self, light: Light, width: usize) -> String {
        let colour: Color = match self {
            Self::Plain => {
                return pick(b" .:-=+*#%@".map(char::from), light)
                    .to_string()
                    .repeat(width);
            }
            Self::Ansi256 => {
                let ramp = [232, 236, 238, 94, 130, 172, 214, 220, 222, 230];
                Ansi256Color(pick(ramp, light)).into()
            }
            Self::Rgb => glow(light).into(),
        };
        self.paint(colour.on_default(), &"▇".repeat(width))
    }

    pub fn heading(self, text: &str) -> String {
        self.paint(Style::new().bold(), text)
    }

    pub fn tag(self, kind: Kind) -> String {
        let (colour, word) = match kind {
            Kind::Action => (AnsiColor::Cyan, "does "),
            Kind::Fault => (AnsiColor::Red, "FAULT"),
            Kind::Reading => (AnsiColor::Yellow, "sees "),
            Kind::Recovery => (AnsiColor::Green, "OK   "),
        };
        self.paint(colour.on_default(), word)
    }

    fn paint(self, style: Style, text: &str) -> String {
        match self {
            Self::Plain => text.into(),
            Self::Ansi256 | Self::Rgb => format!("{style}{text}{style:#}"),
        }
    }
}

/// The colour of a light: from black, through amber, to a warm white.
pub fn glow(light: Light) -> RgbColor {
    const STOPS: [[u8; 3]; 5] = [
        [5, 7, 10],
        [66, 48, 38],
        [184, 104, 30],
        [252, 186, 66],
        [255, 247, 220],
    ];
    let place = light.lightness() * (STOPS.len() - 1) as f64;
    let below = (place as usize).min(STOPS.len() - 2);
    let [red, green, blue] = [0, 1, 2].map(|primary| {
        let [from, to] = [below, below + 1].map(|stop| f64::from(STOPS[stop][primary]));
        (from + (to - from) * (place - below as f64)).round() as u8
    });
    RgbColor(red, green, blue)
}

/// Only darkness gets the ramp's first step.
fn pick<T: Copy, const N: usize>(ramp: [T; N], light: Light) -> T {
    ramp[(light.lightness() * (N - 1) as f64).ceil() as usize]
}
