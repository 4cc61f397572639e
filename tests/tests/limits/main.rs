//! The pin drivers after a sleep, on odd outputs, and at the datasheets' limits. `suite` is compiled
//! once for each flavour.

mod pwm;

#[path = "."]
mod blocking {
    use backlight_core::Backlight;
    use backlight_tests::flavour::Blocking as Flavour;
    use {bd9420_ctl::Bd9420, m62295_ctl::M62295, ml4876_ctl::Ml4876, tb62771_ctl::Tb62771};

    mod suite;
}

#[path = "."]
mod asynch {
    use backlight_core::asynch::Backlight;
    use backlight_tests::flavour::Async as Flavour;
    use bd9420_ctl::asynch::Bd9420;
    use {m62295_ctl::asynch::M62295, ml4876_ctl::asynch::Ml4876, tb62771_ctl::asynch::Tb62771};

    #[allow(clippy::duplicate_mod, reason = "one suite for both flavours")]
    mod suite;
}
