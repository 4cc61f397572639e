//! Clocks that step back, slow fades, floors and percentages.

use backlight_core::RetryAction::ClearLatch;
use backlight_core::{Brightness, Fade, Instant, Millis, Retry, RetryAction, RetryPolicy};

const fn ms(value: u32) -> Millis {
    Millis::new(value)
}

#[test]
fn a_step_back_of_any_size_is_no_time() {
    for start in [0, 1_000, u32::MAX] {
        let at = |offset: i32| Instant::from_millis(start.wrapping_add_signed(offset));
        let offsets = [5, 60_000, 0, -1, -60_001, -512_000, -4_294_967, i32::MIN];
        let passed = offsets.map(|offset| at(offset).saturating_since(at(0)));
        assert_eq!(passed, [5, 60_000, 0, 0, 0, 0, 0, 0].map(ms));
    }
    // A 32-bit count of 1024ths of a second wraps at 4 194 304 000 ms.
    let [before, after] = [4_194_303_999, 3].map(Instant::from_millis);
    assert_eq!(after.saturating_since(before), ms(0));
    let days_later = Instant::from_millis(3 + 24 * 86_400_000);
    assert_eq!(days_later.saturating_since(after), ms(24 * 86_400_000));
}

/// How long a retry's wait of 3 s really takes, when it is asked every 10 ms.
fn wait_on(clock: impl Fn(u32) -> u32) -> u32 {
    let mut retry = Retry::new(RetryPolicy::new(1, ms(3_000)));
    let mut is_over = |time| retry.on_fault(Instant::from_millis(clock(time))) == ClearLatch;
    (0..10_000).step_by(10).find(|&time| is_over(time)).unwrap()
}

#[test]
fn no_clock_shortens_a_retrys_wait_or_holds_it_up_for_a_second() {
    for wrap in [256, 1_000, 4_096, 65_536, 512_000, 4_294_967, 4_194_304_000] {
        let waited = wait_on(|time| (wrap - 200 + time) % wrap);
        assert!((3_000..3_200).contains(&waited), "{wrap}: {waited}");
    }
    for back in [1, 99, 101, 999, 5_000, 60_001, 86_400_000, 2_000_000_000] {
        let set_back = wait_on(|time| time.wrapping_sub(if time < 500 { 0 } else { back }));
        assert!((3_000..3_200).contains(&set_back), "{back}: {set_back}");
        // Every third reading is stale.
        let stale = wait_on(|time| time.wrapping_sub(if time % 30 == 20 { back } else { 0 }));
        assert_eq!(stale, 3_000, "{back}");
        // A stale reading comes straight after the clock is set back, or after another stale one.
        for set_back_until in [510, u32::MAX] {
            let both = wait_on(|time| match time {
                510 => time.wrapping_sub(5_010).wrapping_sub(back),
                _ if (500..set_back_until).contains(&time) => time.wrapping_sub(5_000),
                _ => time,
            });
            assert!((3_000..3_200).contains(&both), "{back}: {both}");
        }
    }
}

#[test]
fn an_old_instant_neither_ends_a_retrys_wait_nor_forgives_its_tries() {
    let at = Instant::from_millis;
    for quiet in [ms(60_000), ms(u32::MAX)] {
        let mut retry = Retry::new(RetryPolicy::new(1, ms(100)).with_forgive_after(quiet));
        assert_eq!(retry.on_fault(at(1_001)), RetryAction::Wait(ms(100)));
        assert_eq!(retry.on_fault(at(1_000)), RetryAction::Wait(ms(100)));
        assert_eq!(retry.on_fault(at(1_101)), RetryAction::ClearLatch);
        retry.on_no_fault(at(1_201));
        retry.on_no_fault(at(1_200));
        assert_eq!(retry.on_fault(at(1_200)), RetryAction::StayOff);
    }
}

#[test]
fn a_slow_fade_keeps_its_pace_however_often_it_is_retargeted() {
    // Ten seconds every 10 ms, and an hour every 50 ms.
    for (from, to, duration, every) in [
        (30_000, 30_655, 10_000, 10),
        (30_655, 30_000, 10_000, 10),
        (30_000, 30_655, 3_600_000, 50),
    ] {
        let target = Brightness::perceptual(to);
        let mut fade = Fade::new(Brightness::perceptual(from), target, ms(duration));
        for elapsed in (every..=duration / 2).step_by(every as usize) {
            fade = fade.retarget(ms(every), target, ms(duration - elapsed));
        }
        // One count of light is about 1.3 of lightness here.
        let half_way = fade.at(ms(0)).to_perceptual();
        assert!(half_way.abs_diff(30_327) <= 2, "{half_way}");
    }
}

#[test]
fn a_fade_spends_no_time_below_a_floor_that_can_be_seen() {
    // 10 % of the light is a lightness of 37.84 %, which is 24800.
    let (floor, half) = (Brightness::linear(6_554), Brightness::perceptual(32_768));
    let up = Fade::new(Brightness::OFF, half, ms(1_000)).with_floor(floor);
    let down = up.retarget(ms(1_000), Brightness::OFF, ms(1_000));
    for elapsed in 1..1_000 {
        let even = 24_800 + 7_968 * elapsed / 1_000;
        for shown in [up.at(ms(elapsed)), down.at(ms(1_000 - elapsed))] {
            assert!(
                u32::from(shown.to_perceptual()).abs_diff(even) <= 4,
                "{elapsed}"
            );
        }
    }
    assert_eq!([up.at(ms(0)), down.at(ms(1_000))], [Brightness::OFF; 2]);

    // 1 % of lightness is 73 counts of light.
    let plain = Fade::new(Brightness::OFF, half, ms(1_000));
    let at_first = |floor| plain.with_floor(Brightness::linear(floor)).at(ms(1));
    assert_eq!(at_first(72), plain.at(ms(1)));
    assert!(at_first(73) >= Brightness::linear(73));
}

#[test]
fn percentages_come_back_as_they_went_in() {
    for percent in 0..=100 {
        let exact = (f64::from(percent) * 655.35).round() as u16;
        let linear = Brightness::linear_percent(percent).unwrap();
        let perceptual = Brightness::perceptual_percent(percent).unwrap();
        assert_eq!(
            (linear.to_linear(), perceptual),
            (exact, Brightness::perceptual(exact))
        );
        assert_eq!(
            [
                linear.to_linear_percent(),
                perceptual.to_perceptual_percent()
            ],
            [percent; 2]
        );
    }
    assert_eq!(
        [
            Brightness::linear_percent(101),
            Brightness::perceptual_percent(101)
        ],
        [None; 2]
    );
    let least = Brightness::linear(1);
    assert_eq!(
        [least.to_linear_percent(), least.to_perceptual_percent()],
        [1; 2]
    );
}
