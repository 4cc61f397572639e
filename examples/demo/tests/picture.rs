//! Runs `--picture` as a user does, on generated files.

mod support;

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::{DynamicImage, GrayImage, ImageBuffer, ImageEncoder, Luma, LumaA, Rgb, RgbImage, Rgba};

use support::{demo, fails, scratch, succeeds};

fn file(name: &str, bytes: &[u8]) -> PathBuf {
    let path = scratch(name);
    fs::write(&path, bytes).unwrap();
    path
}

fn saved(name: &str, image: impl Into<DynamicImage>) -> PathBuf {
    let path = scratch(name);
    image.into().save(&path).unwrap();
    path
}

/// The CSV's rows, and what was printed.
fn dim(picture: &Path, zones: &str) -> (Vec<Vec<u16>>, String) {
    let csv = scratch(&format!("{}.csv", picture.file_name().unwrap().display()));
    let text = succeeds(
        demo()
            .arg("--picture")
            .arg(picture)
            .args(["--zones", zones, "--duties"])
            .arg(&csv),
    );
    let row = |line: &str| line.split(',').map(|duty| duty.parse().unwrap()).collect();
    (
        fs::read_to_string(csv).unwrap().lines().map(row).collect(),
        text,
    )
}

fn refusal(picture: &Path) -> String {
    let csv = scratch("refused.csv");
    let error = fails(
        demo()
            .arg("--picture")
            .arg(picture)
            .arg("--duties")
            .arg(&csv),
        1,
    );
    assert!(!csv.exists() && error.lines().count() == 1, "{error}");
    error
}

/// The linear light of an sRGB code above 10.
fn light(code: u8) -> f64 {
    ((f64::from(code) / 255.0 + 0.055) / 1.055).powf(2.4)
}

fn pattern(width: u32, height: u32) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| {
        let spark = if (7 * x + 13 * y) % 997 == 0 { 110 } else { 0 };
        Rgb([11 + x / 3, 11 + spark + y / 2, 11 + x * y % 40].map(|value| value as u8))
    })
}

#[test]
fn the_duties_light_every_pixel_and_give_the_power_that_is_printed() {
    let picture = pattern(101, 67);
    let (duties, text) = dim(&saved("pattern.png", picture.clone()), "5x3");
    assert_eq!(duties.iter().map(Vec::len).collect::<Vec<_>>(), [5; 3]);

    for (x, y, Rgb(pixel)) in picture.enumerate_pixels() {
        let across = ((f64::from(x) + 0.5) * 5.0 / 101.0 - 0.5).clamp(0.0, 4.0);
        let down = ((f64::from(y) + 0.5) * 3.0 / 67.0 - 0.5).clamp(0.0, 2.0);
        let share = |place: f64, zone: u8| (1.0 - (place - f64::from(zone)).abs()).max(0.0);
        let behind: f64 = (0..)
            .zip(duties.concat())
            .map(|(zone, duty)| share(across, zone % 5) * share(down, zone / 5) * f64::from(duty))
            .sum();
        assert!(
            behind / 1024.0 >= light(*pixel.iter().max().unwrap()),
            "{x}, {y}"
        );
    }
    let saved = 100.0 - f64::from(duties.concat().iter().sum::<u16>()) / 15.0 / 10.24;
    assert!(
        saved > 50.0 && text.contains(&format!(" {saved:.1} %")),
        "{text}"
    );
}

#[test]
fn the_frames_are_those_of_the_bytes_that_change() {
    // Duty 222 has only a low byte, so each zone takes one frame.
    let (duties, text) = dim(
        &saved("flat.png", GrayImage::from_pixel(9, 9, Luma([128]))),
        "3x3",
    );
    assert_eq!(duties, [[222; 3]; 3]);
    assert!(
        text.contains("BD9202s: 2\n") && text.contains("sent:  9,"),
        "{text}"
    );
}

#[test]
fn every_kind_of_file_needs_the_light_of_what_it_shows() {
    let palette = scratch("palette.png");
    let mut encoder = png::Encoder::new(File::create(&palette).unwrap(), 2, 1);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(png::BitDepth::Four);
    encoder.set_palette(&[255, 255, 255, 9, 20, 128][..]);
    encoder.set_trns(&[0][..]);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&[0x01])
        .unwrap();

    let grey = GrayImage::from_pixel(8, 8, Luma([128]));
    let misnamed = fs::read(saved("grey.jpg", grey.clone())).unwrap();
    // Zeros before the frame header, as some cameras write them.
    let mut padded = misnamed.clone();
    let frame = padded.windows(2).position(|marker| marker == [0xFF, 0xC0]);
    padded.splice(frame.unwrap()..frame.unwrap(), [0; 16]);
    for path in [
        palette,
        saved("grey.png", grey),
        file("jpeg-named.png", &misnamed),
        saved("colour.jpg", RgbImage::from_pixel(8, 8, Rgb([128; 3]))),
        file("padded.jpg", &padded),
        saved("grey.bmp", RgbImage::from_pixel(3, 2, Rgb([128; 3]))),
        saved("blue.png", RgbImage::from_pixel(1, 1, Rgb([0, 0, 128]))),
        saved(
            "grey16.png",
            ImageBuffer::from_pixel(1, 1, Luma([128 * 257_u16])),
        ),
        // A little above code 127, whose light would be short.
        saved(
            "red16.png",
            ImageBuffer::from_pixel(1, 1, Rgb([127 * 257 + 99_u16, 0, 0])),
        ),
        saved(
            "veiled.png",
            ImageBuffer::from_pixel(1, 1, Rgba([0, 255, 0, 128_u8])),
        ),
        saved(
            "veiled-grey.png",
            ImageBuffer::from_pixel(1, 1, LumaA([255, 128_u8])),
        ),
    ] {
        let expected = (1024.0 * light(128)).ceil() as u16;
        assert_eq!(dim(&path, "1x1").0, [[expected]], "{path:?}");
    }
    let clear = saved(
        "clear.png",
        ImageBuffer::from_pixel(1, 1, Rgba([255, 255, 255, 0_u8])),
    );
    assert_eq!(dim(&clear, "1x1").0, [[0]]);
}

#[test]
fn a_picture_is_turned_as_its_exif_says() {
    fn encode(mut encoder: impl ImageEncoder, orientation: u8) {
        // A TIFF header, and one entry: tag 0x0112, a single 16-bit value.
        let head = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0";
        encoder
            .set_exif_metadata([&head[..], &[orientation], &[0; 7]].concat())
            .unwrap();
        let top_left =
            GrayImage::from_fn(64, 32, |x, y| Luma([if x < 8 && y < 8 { 200 } else { 0 }]));
        DynamicImage::from(top_left)
            .write_with_encoder(encoder)
            .unwrap();
    }
    for (orientation, size, lit) in [
        (1, "64x32", 0),
        (2, "64x32", 1),
        (3, "64x32", 3),
        (6, "32x64", 1),
        (8, "32x64", 2),
    ] {
        let (mut jpeg, mut png) = (Vec::new(), Vec::new());
        encode(JpegEncoder::new(&mut jpeg), orientation);
        encode(PngEncoder::new(&mut png), orientation);
        for bytes in [jpeg, png] {
            let (duties, text) = dim(&file("turned", &bytes), "2x2");
            let brightest = (0..4).max_by_key(|&zone| duties.concat()[zone]);
            assert!(
                brightest == Some(lit) && text.contains(size),
                "{orientation}: {duties:?}"
            );
        }
    }
}

#[test]
fn the_drawing_has_the_original_the_backlight_and_a_result_that_looks_the_same() {
    let (picture, out) = (pattern(100, 60), scratch("drawing"));
    let path = saved("drawn.png", picture.clone());
    succeeds(demo().arg("--picture").arg(&path).arg("--out").arg(&out));
    let drawing = image::load_from_memory(&fs::read(out).unwrap())
        .unwrap()
        .into_rgb8();
    assert_eq!(drawing.dimensions(), (300, 60));
    for (x, y, original) in picture.enumerate_pixels() {
        assert_eq!(drawing[(x, y)], *original);
        let (backlight, result) = (drawing[(100 + x, y)], drawing[(200 + x, y)]);
        for i in 0..3 {
            assert!(backlight[i] >= original[i] && result[i].abs_diff(original[i]) <= 2);
        }
    }
    let corner = f64::from(dim(&path, "8x4").0[3][7]) / 1024.0;
    assert!((light(drawing[(199, 59)][0]) - corner).abs() < 0.005);
}

#[test]
fn a_file_that_is_no_whole_picture_is_refused() {
    let [png, jpeg, bmp] = ["whole.png", "whole.jpg", "whole.bmp"]
        .map(|name| fs::read(saved(name, pattern(200, 200))).unwrap());
    let mut damaged = png.clone();
    damaged[png.len() / 2] ^= 0x55;
    for (path, words) in [
        (scratch("absent.png"), "cannot read"),
        (PathBuf::from(env!("CARGO_TARGET_TMPDIR")), "not a file"),
        (file("empty.png", b""), "is empty"),
        (file("text.png", b"1,2,3\n"), "not a PNG or JPEG"),
        (
            file("other.gif", b"GIF89a\x01\0\x01\0"),
            "not a PNG or JPEG",
        ),
        (file("head.png", &png[..20]), "broken"),
        (file("cut.png", &png[..png.len() / 2]), "broken"),
        (file("damaged.png", &damaged), "broken"),
        (file("head.jpg", &jpeg[..20]), "broken"),
        (file("cut.jpg", &jpeg[..jpeg.len() / 2]), "broken"),
        (file("cut.bmp", &bmp[..bmp.len() / 2]), "broken"),
    ] {
        let error = refusal(&path);
        assert!(
            error.contains(words) && error.contains(path.to_str().unwrap()),
            "{error}"
        );
    }
}

#[test]
fn a_huge_picture_is_refused_before_it_is_decoded() {
    // Headers with next to no pixels behind them, which decoding would call broken.
    let mut png = Vec::new();
    let mut writer = png::Encoder::new(&mut png, 5_001, 5_000)
        .write_header()
        .unwrap();
    writer.write_chunk(png::chunk::IDAT, &[0]).unwrap();
    drop(writer);
    let mut jpeg = fs::read(saved("small.jpg", pattern(8, 8))).unwrap();
    let frame = jpeg
        .windows(2)
        .position(|marker| marker == [0xFF, 0xC0])
        .unwrap();
    jpeg[frame + 5..frame + 9].fill(0xF0);
    for path in [file("huge.png", &png), file("huge.jpg", &jpeg)] {
        let error = refusal(&path);
        assert!(error.contains("the most is 25 million"), "{error}");
    }

    let long = scratch("long.png");
    File::create(&long).unwrap().set_len(250_000_001).unwrap();
    assert!(refusal(&long).contains("larger than 250 MB"));
    fs::remove_file(long).unwrap();
    assert!(refusal(&saved("wide.png", GrayImage::new(65_536, 4))).contains("at most 65535"));
}

#[test]
fn a_bad_grid_is_refused() {
    for grid in [
        "", "8", "8x", "x4", "0x4", "8x0", "8x4x2", "8.5x4", "-8x4", "256x1", "8*4",
    ] {
        let error = fails(demo().arg("--sample").arg(format!("--zones={grid}")), 2);
        assert!(error.contains("such as 8x4"), "{error}");
    }
    let error = fails(demo().args(["--sample", "--zones", "41x25"]), 2);
    assert!(
        error.contains("1025 zones, and the most is 1024"),
        "{error}"
    );
    let error = refusal(&saved("tiny.png", GrayImage::new(7, 4)));
    assert!(
        error.contains("7x4 pixels in 8x4 zones: a zone must be"),
        "{error}"
    );
}

#[test]
fn the_largest_grid_works() {
    let white = saved("white.png", GrayImage::from_pixel(40, 40, Luma([255])));
    assert_eq!(dim(&white, "32x32").0, [[1024; 32]; 32]);
}

#[test]
fn options_that_do_not_go_together_are_named() {
    let cases: [(&[&str], &str); 6] = [
        (&["--picture"], "--picture needs a file name"),
        (&["--duties", "a"], "need --picture or --sample"),
        (&["--sample", "--picture", "a"], "not both"),
        (&["--sample", "--gui"], "--gui does not go with"),
        (&["--sample", "--svg", "a"], "do not go with"),
        (&["--zones=1x1", "--zones=1x1"], "--zones is given twice"),
    ];
    for (args, words) in cases {
        let error = fails(demo().args(args), 2);
        assert!(error.contains(words), "{error}");
    }
    for option in ["--duties", "--out"] {
        let error = fails(
            demo()
                .args(["--sample", option])
                .arg(scratch("absent").join("file")),
            1,
        );
        assert!(error.starts_with("error: cannot write "), "{error}");
    }
}

#[test]
fn a_bmp_of_rgb565_is_read_from_the_bottom_up() {
    // The file's header, then a picture's of 2 x 2 with 16 bits in fields, the fields, and the lines.
    let words = [
        74, 0, 66, 40, 2, 2, 0x10_0001, 3, 8, 0, 0, 0, 0, 0xF800, 0x7E0, 0x1F, 0x7E0, 0,
    ];
    let bytes = [b"BM", words.map(u32::to_le_bytes).as_flattened()].concat();
    let (duties, _) = dim(&file("green.bmp", &bytes), "1x2");
    assert!(duties[1] == [1024] && duties[0] < duties[1], "{duties:?}");
}

#[test]
fn no_file_is_written_over_another_that_is_named() {
    let picture = saved("precious.png", pattern(16, 16));
    let (bytes, link, new) = (fs::read(&picture).unwrap(), scratch("link"), scratch("new"));
    fs::hard_link(&picture, &link).unwrap();
    let (picture, folder) = (Path::new("demo-precious.png"), picture.parent().unwrap());
    for (first, a, second, b) in [
        ("--picture", picture, "--out", picture),
        ("--duties", &link, "--picture", picture),
        ("--duties", &new, "--out", Path::new("./demo-new")),
        ("--vcd", &new, "--svg", &new),
    ] {
        let mut demo = demo();
        let error = fails(
            demo.current_dir(folder)
                .arg(first)
                .arg(a)
                .arg(second)
                .arg(b),
            2,
        );
        assert!(
            error.contains(&format!("{first} and {second} both name")),
            "{error}"
        );
    }
    assert!(fs::read(link).unwrap() == bytes && !new.exists());
}

#[test]
fn a_large_picture_is_announced() {
    let large = saved("large.bmp", GrayImage::new(2_000, 2_000));
    let output = demo().arg("--picture").arg(large).output().unwrap();
    assert!(output.status.success() && output.stderr.starts_with(b"Dimming 2000x2000 pixels"));
}

#[test]
fn the_gui_looks_as_it_was_drawn_on_much_less_light() {
    let out = scratch("cluster.png");
    let text = succeeds(demo().args(["--gui", "--out"]).arg(&out));
    let drawing = image::open(out).unwrap().into_rgb8();
    let mut power = 0.0;
    for (x, y) in (0..320).flat_map(|x| (0..240).map(move |y| (x, y))) {
        let [drawn, backlight, result] = [0, 320, 640].map(|left| drawing[(left + x, y)]);
        // 3.5 L* is at most ten codes.
        assert!((0..3).all(|i| drawn[i].abs_diff(result[i]) <= 10));
        power += light(backlight[0].max(11)) / 76_800.0;
    }
    assert!((0.2..0.6).contains(&power) && text.contains("320x240"));
}

#[test]
fn the_committed_drawings_are_up_to_date() {
    let sample = &include_bytes!("../../../docs/local-dimming.png")[..];
    let gui = &include_bytes!("../../../docs/local-dimming-gui.png")[..];
    for (args, name, committed) in [
        ("--sample --zones 16x8", "local-dimming.png", sample),
        ("--gui --zones 16x8", "local-dimming-gui.png", gui),
    ] {
        let path = scratch(name);
        succeeds(demo().args(args.split(' ')).arg("--out").arg(&path));
        assert!(
            image::open(path).unwrap() == image::load_from_memory(committed).unwrap(),
            "run `cargo run -p backlight-demo -- {args} --out docs/{name}`"
        );
    }
}
