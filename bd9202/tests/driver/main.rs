//! The driver on mocks and on the model. `suite` is compiled once for each flavour.

mod board;
mod channel_pwm;
mod fault_pins;
mod values;

#[path = "."]
mod blocking {
    use backlight_tests::flavour::Blocking as Flavour;
    use bd9202::{Backlight, Bd9202, Panel};

    pub mod suite;
}

#[path = "."]
mod asynch {
    use backlight_tests::flavour::Async as Flavour;
    use bd9202::asynch::{Backlight, Bd9202, Panel};

    #[allow(clippy::duplicate_mod, reason = "one suite for both flavours")]
    pub mod suite;
}

#[test]
fn both_flavours_leave_the_same_trace_in_random_mixes() {
    backlight_tests::mix::flavours_agree::<blocking::suite::DeviceRig, asynch::suite::DeviceRig>();
    backlight_tests::mix::flavours_agree::<
        blocking::suite::ExclusiveDeviceRig,
        asynch::suite::ExclusiveDeviceRig,
    >();
    backlight_tests::mix::flavours_agree::<blocking::suite::PanelRig, asynch::suite::PanelRig>();
}

#[test]
fn random_mixes_survive_dropped_futures() {
    backlight_tests::mix::with_dropped_futures::<asynch::suite::DeviceRig>();
    backlight_tests::mix::with_dropped_futures::<asynch::suite::ExclusiveDeviceRig>();
    backlight_tests::mix::with_dropped_futures::<asynch::suite::PanelRig>();
}

#[test]
fn the_next_call_mends_a_future_dropped_at_any_await() {
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::DeviceRig>();
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::ExclusiveDeviceRig>();
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::PanelRig>();
}
