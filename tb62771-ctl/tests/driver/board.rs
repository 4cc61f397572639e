//! Board arithmetic, against the datasheet's worked values and ranges.

use tb62771_ctl::board::*;
use tb62771_ctl::{Config, Hertz, Microamps, Millivolts, Ohms};

#[test]
fn worked_values() {
    let (k, mv) = (Ohms::from_kilohms, Millivolts::new);
    assert_eq!(
        switching_frequency(Ohms::new(7_350)),
        Ok(Hertz::new(1_000_000))
    );
    assert_eq!(rt_for(Hertz::new(200_000)), Ok(Ohms::new(36_750)));
    assert_eq!(rt_for(Hertz::new(2_000_000)), Ok(Ohms::new(3_675)));
    assert_eq!(led_current(k(15)), Ok(Microamps::new(123_000)));
    assert_eq!(led_current_by_table(k(15)), Ok(Microamps::new(100_000)));
    assert_eq!(short_threshold(mv(1_000)), Ok(mv(3_500)));
    assert_eq!(ovp_threshold(k(0), k(10)), Ok(mv(1_228)));
    assert_eq!(ovp_threshold(k(290), k(10)), Ok(mv(36_840)));
}

#[test]
fn ranges_are_enforced() {
    fn check(accepts: impl Fn(u32) -> bool, least: u32, most: u32) {
        let values = [0, least - 1, least, most, most + 1, u32::MAX];
        assert_eq!(
            values.map(accepts),
            [false, false, true, true, false, false],
            "{values:?}"
        );
    }
    let (khz, mhz) = (Hertz::new(1_000), Hertz::new(1_000_000));
    check(|rt| Config::new(Ohms::new(rt), khz).is_ok(), 3_675, 36_750);
    check(|hz| rt_for(Hertz::new(hz)).is_ok(), 200_000, 2_000_000);
    check(
        |hz| Config::synchronized(Hertz::new(hz), khz).is_ok(),
        200_000,
        2_000_000,
    );
    check(
        |hz| Config::synchronized(mhz, Hertz::new(hz)).is_ok(),
        100,
        30_000,
    );
    check(
        |rseti| led_current(Ohms::new(rseti)).is_ok(),
        12_300,
        92_252,
    );
    check(|mv| short_threshold(Millivolts::new(mv)).is_ok(), 1, 4_749);
    assert!(ovp_threshold(Ohms::new(1), Ohms::new(0)).is_err());
    assert!(ovp_threshold(Ohms::new(u32::MAX), Ohms::new(1)).is_err());

    let error = Config::synchronized(mhz, Hertz::new(50)).unwrap_err();
    assert_eq!(error.to_string(), "DIM must be 100 Hz to 30 kHz");
}
