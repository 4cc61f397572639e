//! The driver on mocks and on the model. `suite` is compiled once for each flavour.

mod board;

#[path = "."]
mod blocking {
    use backlight_tests::flavour::Blocking as Flavour;
    use m62295_ctl::M62295;

    pub mod suite;
}

#[path = "."]
mod asynch {
    use backlight_tests::flavour::Async as Flavour;
    use m62295_ctl::asynch::M62295;

    #[allow(clippy::duplicate_mod, reason = "one suite for both flavours")]
    pub mod suite;
}

#[test]
fn both_flavours_leave_the_same_trace_in_random_mixes() {
    backlight_tests::mix::flavours_agree::<blocking::suite::ChipRig, asynch::suite::ChipRig>();
}

#[test]
fn random_mixes_survive_dropped_futures() {
    backlight_tests::mix::with_dropped_futures::<asynch::suite::ChipRig>();
}

#[test]
fn the_next_call_mends_a_future_dropped_at_any_await() {
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::ChipRig>();
}
