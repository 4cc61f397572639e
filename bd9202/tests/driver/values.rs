//! Duties, and how errors read.

use bd9202::{Bd9202, Brightness, Duty, Error, FaultPinError, LinkFault, Protection, PwmError};

#[test]
fn a_duty_is_0_to_1024() {
    for clocks in 0..=u16::MAX {
        assert_eq!(
            Duty::new(clocks).map(Duty::get),
            (clocks <= 1024).then_some(clocks)
        );
    }
    for duty in (0..=1024).filter_map(Duty::new) {
        assert_eq!(Duty::from(duty.to_brightness()), duty);
        assert!(duty <= Duty::FULL);
    }
    assert_eq!(Duty::FULL.to_brightness(), Brightness::FULL);
    assert_eq!(format!("{:?}", Duty::FULL), "Duty(1024)");
}

#[test]
fn percentages_round_down_as_in_the_datasheet() {
    let clocks = |percent| Duty::from_percent(percent).unwrap().get();
    assert_eq!([101, 255].map(Duty::from_percent), [None; 2]);
    assert_eq!(
        [0, 1, 40, 80, 99, 100].map(clocks),
        [0, 10, 409, 819, 1013, 1024]
    );
}

#[test]
fn the_default_layout_takes_no_ram() {
    assert!(size_of::<Bd9202<()>>() <= 32);
    assert!(size_of::<bd9202::asynch::Bd9202<()>>() <= 48);
    assert_eq!(size_of::<bd9202::layout::DefaultLayout>(), 0);
}

#[test]
fn only_a_low_pin_is_a_fault() {
    assert!(!Protection::Normal.is_fault() && !Protection::NotObservable.is_fault());
}

#[test]
fn errors_name_the_part_or_say_what_to_try() {
    for (error, words) in [
        (Error::Spi(7), "SPI failed: 7"),
        (Error::En(8), "EN failed: 8"),
        (Error::Link(LinkFault::ReadsLow), "all zeros: check VCC"),
        (Error::Link(LinkFault::ReadsHigh), "all ones: check VCC"),
        (Error::Link(LinkFault::Garbled), "try `probe`"),
        (Error::NoKnownLayout, "SPI modes"),
        (Error::NotRestored, "too hot"),
        (Error::NotRunning, "call `init`"),
        (Error::NotAdopted, "call it again"),
        (Error::PoweredDown, "call `power_up`"),
        (Error::WrongPairing, "see `paired`"),
    ] {
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(PwmError::Driver(error).to_string(), error.to_string());
    }
    assert_eq!(
        FaultPinError::<u8, u8>::Fail1(1).to_string(),
        "FAIL1 failed: 1"
    );
    assert_eq!(
        FaultPinError::<u8, u8>::Fail2(2).to_string(),
        "FAIL2 failed: 2"
    );
}
