//! Holds the tables of `docs/testing.md` to what the drivers do. `suite` is compiled once for each flavour.

mod spy;
mod table;

#[path = "."]
mod blocking {
    use backlight_tests::flavour::Blocking as Flavour;
    use {bd9202::Bd9202, bd9420_ctl::Bd9420, tb62771_ctl::Tb62771};

    mod suite;
}

#[path = "."]
mod asynch {
    use backlight_tests::flavour::Async as Flavour;
    use {bd9202::asynch::Bd9202, bd9420_ctl::asynch::Bd9420, tb62771_ctl::asynch::Tb62771};

    #[allow(clippy::duplicate_mod, reason = "one suite for both flavours")]
    mod suite;
}
