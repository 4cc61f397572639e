//! What a service command needs: a look inside a running light, and words for its log. `suite` is
//! compiled once for each flavour.

#[path = "../supervisor/adc.rs"]
mod adc;
mod dropped;
mod factory;
#[allow(dead_code, reason = "the supervisor's tests use the rest")]
#[path = "../supervisor/noise.rs"]
mod noise;
mod words;

#[path = "."]
mod blocking {
    use backlight_core::{Supervised, Supervisor};
    use backlight_tests::flavour::Blocking as Flavour;
    use bd9202::{Bd9202, Panel, SupervisedPanel};
    use {bd9420_ctl::Bd9420, m62295_ctl::M62295, ml4876_ctl::Ml4876, tb62771_ctl::Tb62771};

    mod suite;
}

#[path = "."]
mod asynch {
    use backlight_core::asynch::{Supervised, Supervisor};
    use backlight_tests::flavour::Async as Flavour;
    use bd9202::asynch::{Bd9202, Panel, SupervisedPanel};
    use bd9420_ctl::asynch::Bd9420;
    use {m62295_ctl::asynch::M62295, ml4876_ctl::asynch::Ml4876, tb62771_ctl::asynch::Tb62771};

    mod suite;
}
