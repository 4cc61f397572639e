//! The pixel formats.

use embedded_graphics_core::pixelcolor::raw::RawU16;
use embedded_graphics_core::pixelcolor::{
    Bgr565, Bgr888, Gray8, GrayColor, IntoStorage, PixelColor, Rgb565, Rgb888, RgbColor,
};

use crate::gain::Gain;
use crate::rgb565;

/// A pixel format that can be dimmed. Its components are taken to be sRGB.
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
