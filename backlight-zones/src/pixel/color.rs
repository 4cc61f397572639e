//! The pixel formats.

use embedded_graphics_core::pixelcolor::raw::RawU16;
use embedded_graphics_core::pixelcolor::{
    Bgr555, Bgr565, Bgr666, Bgr888, BinaryColor, Gray2, Gray4, Gray8, GrayColor, IntoStorage,
    PixelColor, Rgb555, Rgb565, Rgb666, Rgb888, RgbColor,
};

use super::gain::Gain;
use super::rgb565;

/// A pixel format that can be dimmed, as all of embedded-graphics' can. Its components are taken to
/// be sRGB, and `BinaryColor::On` to be white.
///
/// A pixel needs the linear light of its largest component. This trait is sealed.
pub trait Color: PixelColor + sealed::Pixel {}

pub(crate) mod sealed {
    pub trait Pixel: Copy {
        /// The largest component, as an 8-bit code.
        fn code(self) -> u8;

        /// Raises `peak` to the largest code of `pixels`.
        fn raise(peak: &mut u8, pixels: &[Self]) {
            *peak = pixels
                .iter()
                .fold(*peak, |peak, pixel| peak.max(pixel.code()));
        }

        /// The colour that looks like this one with a backlight of `light` / 65535.
        fn brighten(self, light: u16) -> Self;
    }
}

impl Color for Gray8 {}

impl sealed::Pixel for Gray8 {
    fn code(self) -> u8 {
        self.luma()
    }

    fn brighten(self, light: u16) -> Self {
        Self::new(Gain::behind(light).apply(self.luma()))
    }
}

macro_rules! color_888 {
    ($($color:ty),+) => {$(
        impl Color for $color {}

        impl sealed::Pixel for $color {
            #[inline]
            fn code(self) -> u8 {
                self.r().max(self.g()).max(self.b())
            }

            #[inline]
            fn brighten(self, light: u16) -> Self {
                let gain = Gain::behind(light);
                Self::new(gain.apply(self.r()), gain.apply(self.g()), gain.apply(self.b()))
            }
        }
    )+};
}
color_888!(Rgb888, Bgr888);

macro_rules! color_565 {
    ($($color:ty),+) => {$(
        impl Color for $color {}

        impl sealed::Pixel for $color {
            #[inline]
            fn code(self) -> u8 {
                rgb565::code(self.into_storage())
            }

            #[inline]
            fn raise(peak: &mut u8, pixels: &[Self]) {
                rgb565::raise(peak, pixels, Self::into_storage);
            }

            #[inline]
            fn brighten(self, light: u16) -> Self {
                RawU16::new(rgb565::brighten(self.into_storage(), light)).into()
            }
        }
    )+};
}
color_565!(Rgb565, Bgr565);

/// The rarer formats, by way of one with 8 bits.
macro_rules! color_through {
    ($wide:ty: $($color:ty),+) => {$(
        impl Color for $color {}

        impl sealed::Pixel for $color {
            fn code(self) -> u8 {
                // Widening may round down, and the light must be enough.
                match <$wide>::from(self).code() {
                    0 => 0,
                    code => code.saturating_add(1),
                }
            }

            fn brighten(self, light: u16) -> Self {
                <$wide>::from(self).brighten(light).into()
            }
        }
    )+};
}
color_through!(Rgb888: Rgb555, Bgr555, Rgb666, Bgr666);
color_through!(Gray8: Gray2, Gray4, BinaryColor);
