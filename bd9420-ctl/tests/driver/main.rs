//! The driver on mocks and on the model. `suite` is compiled once for each flavour.

mod adc;
mod board;
mod fault_pins;

#[path = "."]
mod blocking {
    use backlight_tests::flavour::Blocking as Flavour;
    use bd9420_ctl::{Backlight, Bd9420, Supervisor};

    pub mod suite;
}

#[path = "."]
mod asynch {
    use backlight_tests::flavour::Async as Flavour;
    use bd9420_ctl::asynch::{Backlight, Bd9420, Supervisor};

    #[allow(clippy::duplicate_mod, reason = "one suite for both flavours")]
    pub mod suite;
}

#[test]
fn both_flavours_leave_the_same_trace_in_random_mixes() {
    backlight_tests::mix::flavours_agree::<blocking::suite::PwmRig, asynch::suite::PwmRig>();
    backlight_tests::mix::flavours_agree::<blocking::suite::AnalogRig, asynch::suite::AnalogRig>();
    backlight_tests::mix::flavours_agree::<blocking::suite::HybridRig, asynch::suite::HybridRig>();
}

#[test]
fn random_mixes_survive_dropped_futures() {
    backlight_tests::mix::with_dropped_futures::<asynch::suite::PwmRig>();
    backlight_tests::mix::with_dropped_futures::<asynch::suite::AnalogRig>();
    backlight_tests::mix::with_dropped_futures::<asynch::suite::HybridRig>();
}

#[test]
fn the_next_call_mends_a_future_dropped_at_any_await() {
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::PwmRig>();
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::AnalogRig>();
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::HybridRig>();
}
