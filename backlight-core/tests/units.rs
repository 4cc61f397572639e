//! Units, and how values and errors read.

use backlight_core::{Hertz, Instant, Micros, Millis, Ohms, Picofarads, RecoveryError};

#[test]
fn multiples_scale_without_overflow() {
    assert_eq!(Ohms::from_kilohms(u16::MAX).get(), 65_535_000);
    assert_eq!(Picofarads::from_nanofarads(100).get(), 100_000);
    assert_eq!(Picofarads::from_microfarads(u8::MAX).get(), 255_000_000);
    assert_eq!(Hertz::from_kilohertz(30).to_string(), "30000 Hz");
    assert_eq!(Micros::from_millis(100).get(), 100_000);
    assert_eq!(Millis::from_secs(2).get(), 2_000);
    assert_eq!(Instant::from_millis(7).as_millis(), 7);
}

#[test]
fn a_range_error_quotes_its_rule() {
    let within = |value| backlight_core::internal::within(value, 2..=3, "two or three");
    assert_eq!(
        [1, 2, 3, 4, 2 + (1 << 32)].map(|value| within(value).ok()),
        [None, Some(2), Some(3), None, None]
    );
    let error = within(4).unwrap_err();
    assert_eq!(
        (error.rule(), error.to_string().as_str()),
        ("two or three", "two or three")
    );
}

#[test]
fn a_recovery_error_says_whether_the_chip_restarted() {
    let text = |error: RecoveryError<&str, &str>| error.to_string();
    assert_eq!(text(RecoveryError::Driver("EN")), "restart failed: EN");
    assert_eq!(
        text(RecoveryError::FaultPins("RT")),
        "restarted, outcome unknown: RT"
    );
}
