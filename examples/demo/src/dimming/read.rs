//! Reads a PNG, JPEG or BMP as a screen shows it: upright, and over black.

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use backlight_zones::Size;
use backlight_zones::pixelcolor::Rgb888;
use image::{ColorType, DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbImage};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

const MOST_PIXELS: u64 = 25_000_000;
/// From here on the user is told to wait.
const SLOW_PIXELS: u64 = 4_000_000;
/// More than the largest picture takes uncompressed, with four 16-bit components.
const MOST_MEGABYTES: u64 = 250;

pub fn picture(path: &Path) -> Result<(Size, Vec<Rgb888>)> {
    let file = fs::metadata(path)?;
    ensure!(file.is_file(), "it is not a file");
    ensure!(file.len() > 0, "the file is empty");
    ensure!(
        file.len() <= MOST_MEGABYTES * 1_000_000,
        "the file is larger than {MOST_MEGABYTES} MB"
    );
    let bytes = fs::read(path)?;
    let format = image::guess_format(&bytes);
    let Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Bmp)) = format else {
        bail!("it is not a PNG or JPEG picture, nor a BMP");
    };

    let mut decoder = ImageReader::with_format(Cursor::new(&bytes), format)
        .into_decoder()
        .map_err(broken)?;
    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    ensure!(
        pixels <= MOST_PIXELS,
        "it has {width}x{height} pixels, and the most is {} million",
        MOST_PIXELS / 1_000_000
    );
    if pixels >= SLOW_PIXELS {
        announce(width, height);
    }
    let orientation = decoder.orientation().map_err(broken)?;
    let mut image = match format {
        ImageFormat::Jpeg => decode_jpeg(&bytes, width, height)?,
        _ => DynamicImage::from_decoder(decoder).map_err(broken)?,
    };
    image.apply_orientation(orientation);
    Ok((Size::new(image.width(), image.height()), flatten(image)))
}

fn announce(width: u32, height: u32) {
    let advice = if cfg!(debug_assertions) {
        ", which is much faster with `cargo run --release`"
    } else {
        ""
    };
    // `eprintln!` would panic on a closed pipe.
    let _ = writeln!(io::stderr(), "Dimming {width}x{height} pixels{advice}.");
}

/// Calls the JPEG decoder itself, since `image` would paint the rest of a cut file grey.
fn decode_jpeg(bytes: &[u8], width: u32, height: u32) -> Result<DynamicImage> {
    let options = DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    // Padding between the headers harms nothing, so only the pixels are read strictly.
    decoder.decode_headers().map_err(broken)?;
    decoder.set_options(decoder.options().set_strict_mode(true));
    let image = RgbImage::from_raw(width, height, decoder.decode().map_err(broken)?);
    Ok(image.ok_or_else(|| broken("pixels are missing"))?.into())
}

fn broken(error: impl std::fmt::Display) -> anyhow::Error {
    anyhow::anyhow!(
        "the picture is broken or unsupported: {}",
        error.to_string().trim()
    )
}

/// Rounds up to 8 bits, so that the light is enough for the picture as it is in the file.
fn flatten(image: DynamicImage) -> Vec<Rgb888> {
    if matches!(image.color(), ColorType::Rgb8 | ColorType::L8) {
        let image = image.into_rgb8();
        let (pixels, _) = image.as_chunks();
        return pixels
            .iter()
            .map(|&[r, g, b]| Rgb888::new(r, g, b))
            .collect();
    }
    let over_black = |&[r, g, b, alpha]: &[u16; 4]| {
        let code = |value| (u32::from(value) * u32::from(alpha)).div_ceil(65_535 * 257) as u8;
        Rgb888::new(code(r), code(g), code(b))
    };
    image
        .into_rgba16()
        .as_chunks()
        .0
        .iter()
        .map(over_black)
        .collect()
}
