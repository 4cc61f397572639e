//! Board arithmetic, against the datasheet's worked values and ranges.

use bd9420_ctl::board::*;
use bd9420_ctl::table::Fault;
use bd9420_ctl::{Config, Hertz, Microamps, Micros, Milliohms, Millivolts, Ohms, Picofarads, Vref};

const RT: Ohms = Ohms::from_kilohms(100);
const CREG: Picofarads = Picofarads::from_microfarads(1);

#[test]
fn worked_values() {
    let (k, mv) = (Ohms::from_kilohms, Millivolts::new);
    assert_eq!(switching_frequency(RT), Ok(Hertz::new(150_000)));
    assert_eq!(rt_for(Hertz::new(200_000)), Ok(k(75)));
    assert_eq!(soft_start_time(RT), Ok(Micros::new(83_200)));
    assert_eq!(discharge_time(CREG), Ok(Micros::new(628_600)));
    assert_eq!(short_threshold(k(51), Ohms::new(3_600)), Ok(mv(4_984)));
    // With LSP all but open, the chip's own divider gives the datasheet's 9 V.
    let open = short_threshold(Ohms::new(u32::MAX), Ohms::new(u32::MAX)).unwrap();
    assert_eq!(open.get() / 10, 900);

    let vref = Vref::new(mv(900)).unwrap();
    assert_eq!(
        led_current(vref, Milliohms::new(2_500)),
        Ok(Microamps::new(120_000))
    );
    assert_eq!(ovp_threshold(k(150), k(10)), Ok(mv(48_000)));
    assert_eq!(ovp_release(k(150), k(10)), Ok(mv(44_800)));
    assert_eq!(scp_threshold(k(150), k(10)), Ok(mv(1_600)));
}

#[test]
fn latch_times_at_150_khz() {
    let tenths_of_ms = |fault: Fault| {
        fault
            .latch_time(RT)
            .unwrap()
            .map(|time| (time.get() + 50) / 100)
    };
    let (short, ground, ovp) = (Some(2_185), Some(2_193), Some(17_476));
    let times: Vec<_> = Fault::ALL.iter().copied().map(tenths_of_ms).collect();
    assert_eq!(
        times,
        [short, short, ground, None, None, None, ovp, short, None]
    );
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
    let pwm = Hertz::new(150);
    check(
        |rt| Config::new(Ohms::new(rt), CREG, pwm).is_ok(),
        18_750,
        150_000,
    );
    check(
        |rt| Fault::Ovp.latch_time(Ohms::new(rt)).is_ok(),
        18_750,
        150_000,
    );
    check(
        |pf| Config::new(RT, Picofarads::new(pf), pwm).is_ok(),
        1_000_000,
        10_000_000,
    );
    check(|hz| rt_for(Hertz::new(hz)).is_ok(), 100_000, 800_000);
    check(|mv| Vref::new(Millivolts::new(mv)).is_ok(), 600, 3_000);
    assert_eq!(
        [0, 1, u32::MAX].map(|hz| Config::new(RT, CREG, Hertz::new(hz)).is_ok()),
        [false, true, true]
    );

    let current = |milliohms| led_current(Vref::MAX, Milliohms::new(milliohms)).is_ok();
    assert_eq!([0, 1_999, 2_000].map(current), [false, false, true]);
    for (top, bottom) in [
        (0, 0),
        (0, u32::MAX),
        (u32::MAX, 0),
        (51_000, 2_000),
        (10_000, 5_100),
    ] {
        assert!(
            short_threshold(Ohms::new(top), Ohms::new(bottom)).is_err(),
            "{top}, {bottom}"
        );
    }
    assert!(ovp_threshold(Ohms::new(1), Ohms::new(0)).is_err());
}
