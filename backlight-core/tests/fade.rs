//! Fades, and the helpers that run them.

use backlight_core::{Backlight, Brightness, Fade, Millis};
use embedded_hal_mock::eh1::delay::{CheckedDelay, Transaction};

const ENDS: [u16; 8] = [0, 1, 2, 580, 12_345, 65_533, 65_534, 65_535];

fn ms(value: u32) -> Millis {
    Millis::new(value)
}

/// CIE lightness, 0 to 100.
fn lightness(brightness: Brightness) -> f64 {
    let y = f64::from(brightness.to_linear()) / 65535.0;
    if y <= 216.0 / 24389.0 {
        y * 24389.0 / 27.0
    } else {
        116.0 * y.cbrt() - 16.0
    }
}

#[test]
fn every_fade_is_exact_at_both_ends_monotonic_and_even() {
    for from in ENDS.map(Brightness::linear) {
        for to in ENDS.map(Brightness::linear) {
            for duration in [1, 7, 1000, 65_535, 65_536, 3_600_000, u32::MAX] {
                let fade = Fade::new(from, to, ms(duration));
                assert_eq!(fade.at(ms(0)), from);
                assert_eq!(fade.at(ms(duration)), to);
                assert_eq!(fade.at(ms(u32::MAX)), to);
                assert!(fade.is_done(ms(duration)) && !fade.is_done(ms(duration - 1)));
                let mut before = from;
                let times = (0..200).map(|step| (u64::from(duration) * step / 200) as u32);
                for elapsed in times.chain([duration - 1]) {
                    let now = fade.at(ms(elapsed));
                    assert!(before.min(to) <= now && now <= before.max(to));
                    let share = f64::from(elapsed) / f64::from(duration);
                    let even = lightness(from) + (lightness(to) - lightness(from)) * share;
                    // One count of light is 0.014 of lightness at the dark end.
                    assert!(
                        (lightness(now) - even).abs() < 0.03,
                        "{fade:?} at {elapsed}"
                    );
                    before = now;
                }
            }
        }
    }
}

#[test]
fn a_fade_of_no_length_is_at_its_target() {
    let fade = Fade::new(Brightness::FULL, Brightness::linear(7), ms(0));
    assert!(fade.is_done(ms(0)));
    assert_eq!(fade.at(ms(0)), Brightness::linear(7));
}

#[test]
fn retargeting_does_not_jump() {
    let fade = Fade::new(Brightness::OFF, Brightness::FULL, ms(1000));
    for elapsed in (0..1100).map(ms) {
        let next = fade.retarget(elapsed, Brightness::linear(9000), ms(500));
        assert_eq!(next.at(ms(0)), fade.at(elapsed));
        assert!((lightness(next.at(ms(1))) - lightness(fade.at(elapsed))).abs() < 0.2);
        assert_eq!(next.at(ms(500)), Brightness::linear(9000));
    }
}

/// Records what it is given, and fails once it holds `limit` entries.
struct Recorder {
    seen: Vec<Brightness>,
    limit: usize,
}

impl Backlight for Recorder {
    type Error = std::fmt::Error;

    fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.seen.push(brightness);
        if self.seen.len() == self.limit {
            Err(std::fmt::Error)
        } else {
            Ok(())
        }
    }

    fn brightness(&self) -> Brightness {
        self.seen[self.seen.len() - 1]
    }
}

#[cfg(feature = "async")]
impl backlight_core::asynch::Backlight for Recorder {
    type Error = std::fmt::Error;

    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        Backlight::set_brightness(self, brightness)
    }

    fn brightness(&self) -> Brightness {
        Backlight::brightness(self)
    }
}

type Runner = fn(&mut Recorder, Millis, &mut CheckedDelay) -> Result<(), std::fmt::Error>;

/// Both helpers, through the implementations for `&mut T`.
const RUNNERS: &[Runner] = &[
    |mut light, time, delay| Backlight::fade_to(&mut light, Brightness::OFF, time, delay),
    #[cfg(feature = "async")]
    |mut light, time, delay| {
        use backlight_core::asynch::Backlight;
        embassy_futures::block_on(Backlight::fade_to(&mut light, Brightness::OFF, time, delay))
    },
];

#[test]
fn the_helpers_step_every_10_ms_and_stop_at_an_error() {
    type Case = (u32, usize, &'static [u32], &'static [f64]);
    let cases: [Case; 3] = [
        (25, 0, &[10, 10, 5], &[100.0, 60.0, 20.0, 0.0]),
        (0, 0, &[], &[100.0, 0.0]),
        (100, 3, &[10, 10], &[100.0, 90.0, 80.0]),
    ];
    for run in RUNNERS {
        for (duration, limit, waits, expected) in cases {
            let waits: Vec<_> = waits.iter().copied().map(Transaction::delay_ms).collect();
            let mut delay = CheckedDelay::new(&waits);
            let mut light = Recorder {
                seen: vec![Brightness::FULL],
                limit,
            };
            let result = run(&mut light, ms(duration), &mut delay);
            assert_eq!(result.is_ok(), limit == 0);
            let seen: Vec<_> = light
                .seen
                .into_iter()
                .map(|b| lightness(b).round())
                .collect();
            assert_eq!(seen, expected);
            delay.done();
        }
    }
}

#[test]
fn a_borrowed_backlight_is_one_too() {
    let mut light = Recorder {
        seen: Vec::new(),
        limit: 0,
    };
    Backlight::set_brightness(&mut &mut light, Brightness::FULL).unwrap();
    assert_eq!(Backlight::brightness(&&mut light), Brightness::FULL);

    #[cfg(feature = "async")]
    {
        use backlight_core::asynch::Backlight;
        let dim = Brightness::linear(7);
        embassy_futures::block_on(Backlight::set_brightness(&mut &mut light, dim)).unwrap();
        assert_eq!(Backlight::brightness(&&mut light), dim);
    }
}
