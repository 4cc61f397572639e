//! What a viewer sees of an RGB565 picture in front of zones, from the definitions of sRGB and of
//! CIE lightness. It shares nothing with backlight-zones. The test of examples/slint uses it too.

use std::array::from_fn;

/// The shift and the largest value of red, green and blue.
const COMPONENTS: [(u16, u16); 3] = [(11, 31), (5, 63), (0, 31)];

/// The light is bilinear between the centres of the zones, and constant beyond the outermost.
pub struct Eye {
    across: Vec<Between>,
    down: Vec<Between>,
    columns: usize,
    /// The share of the light that each value of each component lets pass.
    passed: [[f64; 64]; 3],
}

/// A number of pixels or of zones each way.
#[derive(Clone, Copy)]
pub struct Extent {
    pub across: usize,
    pub down: usize,
}

/// The most by which a component of any pixel is off, in L*.
#[derive(Clone, Copy, Debug, Default)]
pub struct Errors {
    pub too_dark: f64,
    pub too_bright: f64,
}

/// The two zones between whose centres a pixel lies, along one axis.
#[derive(Clone, Copy)]
struct Between {
    zones: [usize; 2],
    share_of_second: f64,
}

impl Eye {
    pub fn new(pixels: Extent, zones: Extent) -> Self {
        Self {
            across: Between::each(pixels.across, zones.across),
            down: Between::each(pixels.down, zones.down),
            columns: zones.across,
            passed: COMPONENTS
                .map(|(_, max)| from_fn(|value| linear(value as f64 / f64::from(max)))),
        }
    }

    /// Compares `shown` under the light of `zones` with `meant` under full light. All three are in
    /// reading order.
    pub fn judge(&self, meant: &[u16], shown: &[u16], zones: &[f64]) -> Errors {
        let width = self.across.len();
        assert_eq!([meant.len(), shown.len()], [width * self.down.len(); 2]);
        // The least and the most light that is seen for each value that is meant.
        let mut seen = self.passed.map(|values| values.map(|light| (light, light)));
        for (index, (&meant, &shown)) in meant.iter().zip(shown).enumerate() {
            if meant == 0 && shown == 0 {
                continue;
            }
            let (across, down) = (self.across[index % width], self.down[index / width]);
            let behind = down.mix(|row| across.mix(|column| zones[row * self.columns + column]));
            for (component, (shift, max)) in COMPONENTS.into_iter().enumerate() {
                let light = behind * self.passed[component][usize::from(shown >> shift & max)];
                let (least, most) = &mut seen[component][usize::from(meant >> shift & max)];
                (*least, *most) = (least.min(light), most.max(light));
            }
        }
        let both = self.passed.as_flattened().iter().zip(seen.as_flattened());
        let errors = both.map(|(&meant, &(least, most))| Errors {
            too_dark: lightness(meant) - lightness(least),
            too_bright: lightness(most) - lightness(meant),
        });
        errors.fold(Errors::default(), Errors::max)
    }
}

impl Errors {
    pub fn max(self, other: Self) -> Self {
        Self {
            too_dark: self.too_dark.max(other.too_dark),
            too_bright: self.too_bright.max(other.too_bright),
        }
    }

    pub fn either_way(self) -> f64 {
        self.too_dark.max(self.too_bright)
    }
}

impl Between {
    fn each(pixels: usize, zones: usize) -> Vec<Self> {
        let last = zones - 1;
        let between = |pixel| {
            let place = (pixel as f64 + 0.5) * zones as f64 / pixels as f64 - 0.5;
            let place = place.clamp(0.0, last as f64);
            Self {
                zones: [place as usize, last.min(place as usize + 1)],
                share_of_second: place.fract(),
            }
        };
        (0..pixels).map(between).collect()
    }

    fn mix(self, light: impl Fn(usize) -> f64) -> f64 {
        let (first, second) = (light(self.zones[0]), light(self.zones[1]));
        first + (second - first) * self.share_of_second
    }
}

/// CIE 1931 lightness, L*, which is 100 for a light of 1.
pub fn lightness(light: f64) -> f64 {
    if light <= 0.008_856 {
        903.3 * light
    } else {
        116.0 * light.cbrt() - 16.0
    }
}

/// The light of an sRGB value from 0 to 1.
fn linear(value: f64) -> f64 {
    if value <= 0.040_45 {
        value / 12.92
    } else {
        ((value + 0.055) / 1.055).powf(2.4)
    }
}
