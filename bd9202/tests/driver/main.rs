//! The driver on mocks and on the model. `suite` is compiled once for each flavour.

mod board;
mod channel_pwm;
mod fault_pins;
mod in_flight;
mod values;

#[path = "."]
mod blocking {
    use backlight_tests::flavour::Blocking as Flavour;
    use bd9202::{Backlight, Bd9202, Panel, Supervised, SupervisedPanel, Supervisor};

    pub mod suite;
}

#[path = "."]
mod asynch {
    use backlight_tests::flavour::Async as Flavour;
    use bd9202::asynch::{Backlight, Bd9202, Panel, Supervised, SupervisedPanel, Supervisor};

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
    backlight_tests::mix::flavours_agree::<blocking::suite::SceneRig, asynch::suite::SceneRig>();
}

#[test]
fn random_mixes_survive_dropped_futures() {
    backlight_tests::mix::with_dropped_futures::<asynch::suite::DeviceRig>();
    backlight_tests::mix::with_dropped_futures::<asynch::suite::ExclusiveDeviceRig>();
    backlight_tests::mix::with_dropped_futures::<asynch::suite::PanelRig>();
    backlight_tests::mix::with_dropped_futures::<asynch::suite::SceneRig>();
}

#[test]
fn the_next_call_mends_a_future_dropped_at_any_await() {
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::DeviceRig>();
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::ExclusiveDeviceRig>();
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::PanelRig>();
    backlight_tests::sweep::drop_at_every_await::<asynch::suite::SceneRig>();
}

#[test]
fn futures_can_move_between_threads() {
    fn finish(future: impl Future<Output = bool> + Send) -> bool {
        embassy_futures::block_on(future)
    }
    let model = backlight_sim::bd9202::Bd9202::new(&backlight_sim::Sim::new(), Default::default());
    let mut panel = bd9202::asynch::Panel::new([bd9202::asynch::Bd9202::new(model.spi())]);
    assert!(finish(async {
        panel.init().await.is_ok() && panel.check().await.is_ok()
    }));
}
