//! Board arithmetic, against the datasheet's worked values and ranges.

use bd9202::board::*;
use bd9202::{Hertz, Microamps, Micros, Millivolts, Ohms, Picofarads};

const fn k(kilohms: u16) -> Ohms {
    Ohms::from_kilohms(kilohms)
}

#[test]
fn worked_values() {
    let mv = Millivolts::new;
    assert_eq!(pwm_clock(k(51)), Ok(Hertz::new(596_078)));
    assert_eq!(switching_frequency(k(51)), Ok(Hertz::new(596_078)));
    assert_eq!(pwm_frequency(k(51)), Ok(Hertz::new(582)));
    assert_eq!(led_current(mv(1650), k(130)), Ok(Microamps::new(79_780)));
    assert_eq!(ovp_threshold(k(560), k(20)), Ok(mv(58_000)));
    assert_eq!(filter_time(Picofarads::new(27)), Ok(Micros::new(54)));
}

#[test]
fn vset_clamps_at_2_v_and_has_two_ranges() {
    let narrow = |mv, rset| {
        led_current(Millivolts::new(mv), rset)
            .ok()
            .map(Microamps::get)
    };
    let wide = |mv| {
        led_current_from_0v6(Millivolts::new(mv), k(130))
            .ok()
            .map(Microamps::get)
    };
    let expected = [None, Some(39_880), Some(98_400), Some(98_400), None];
    assert_eq!(
        [899, 900, 2000, 2400, 2401].map(|mv| narrow(mv, k(130))),
        expected
    );
    assert_eq!(
        [0, 599, 600, 2401, u32::MAX].map(wide),
        [None, None, Some(23_920), None, None]
    );
    // 150 mA needs 81.01 kΩ at 2 V, and the formula reaches zero at 1975 kΩ.
    let rsets = [Ohms::new(0), k(81), k(82), k(1975), Ohms::new(u32::MAX)];
    assert_eq!(
        rsets.map(|rset| narrow(2000, rset)),
        [None, None, Some(148_471), None, None]
    );
}

#[test]
fn ranges_are_enforced() {
    let inside = [false, false, true, true, false, false];
    let ohms = [0, 37_999, 38_000, 101_333, 101_334, u32::MAX].map(Ohms::new);
    assert_eq!(ohms.map(|rt| switching_frequency(rt).is_ok()), inside);
    let ohms = [0, 30_399, 30_400, 300_000, 300_001, u32::MAX].map(Ohms::new);
    assert_eq!(ohms.map(|brt| pwm_frequency(brt).is_ok()), inside);

    assert!(ovp_threshold(k(580), k(20)).is_ok());
    for (top, bottom) in [(581_000, 20_000), (0, 0), (u32::MAX, 1)] {
        assert!(ovp_threshold(Ohms::new(top), Ohms::new(bottom)).is_err());
    }
    assert!(filter_time(Picofarads::new(0)).is_err());
    assert!(filter_time(Picofarads::new(u32::MAX)).is_err());
}
