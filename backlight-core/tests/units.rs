//! Units, and how values and errors read.

use backlight_core::{Hertz, Instant, Micros, Millis, Ohms, Percent, Picofarads, RecoveryError};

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
fn a_percentage_ends_at_100() {
    let all = Percent::new(100).unwrap();
    assert_eq!(all.of(u16::MAX), u16::MAX);
    assert_eq!(Percent::new(40).unwrap().of(1024), 409);
    assert_eq!(all.to_string(), "100 %");
    let error = Percent::new(101).unwrap_err();
    assert_eq!(error.to_string(), "a percentage must be 0 to 100");
    assert_eq!(error.rule(), error.to_string());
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
