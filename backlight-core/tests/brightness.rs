//! The curve and the PWM mapping, against floating-point arithmetic.

use backlight_core::Brightness;

fn exact_cie(lightness: u16) -> f64 {
    let l = f64::from(lightness) * 100.0 / 65535.0;
    let y = if l <= 8.0 {
        l * 27.0 / 24389.0
    } else {
        ((l + 16.0) / 116.0).powi(3)
    };
    y * 65535.0
}

#[test]
fn the_curve_is_within_one_count_monotonic_and_dark_only_at_zero() {
    let mut before = 0;
    for lightness in 0..=u16::MAX {
        let light = Brightness::perceptual(lightness).to_linear();
        let error = (f64::from(light) - exact_cie(lightness)).abs();
        assert!(error <= 1.0, "{lightness}: off by {error}");
        assert!(light >= before, "{lightness}");
        assert_eq!(light == 0, lightness == 0);
        before = light;
    }
    assert_eq!(before, u16::MAX);
}

#[test]
fn to_perceptual_finds_the_least_lightness_that_is_bright_enough() {
    for light in (0..=u16::MAX).map(Brightness::linear) {
        let lightness = light.to_perceptual();
        assert!(Brightness::perceptual(lightness) >= light);
        assert!(lightness == 0 || Brightness::perceptual(lightness - 1) < light);
    }
}

#[test]
fn a_duty_is_the_nearest_count_but_never_below_the_minimum_pulse() {
    let pwms = [
        (1, 0),
        (1, 9),
        (2, 0),
        (255, 0),
        (1024, 1),
        (6249, 42),
        (65534, 0),
        (65535, 649),
    ];
    for (max, min) in pwms {
        assert_eq!(Brightness::OFF.to_duty(max, min), 0);
        for light in 1..=u16::MAX {
            let nearest = (f64::from(light) * f64::from(max) / 65535.0).round() as u16;
            let expected = nearest.max(min).max(1).min(max);
            assert_eq!(Brightness::linear(light).to_duty(max, min), expected);
        }
    }
}

#[test]
fn full_is_the_maximum_duty_at_every_resolution() {
    for max in 0..=u16::MAX {
        assert_eq!(Brightness::FULL.to_duty(max, 0), max);
    }
}
