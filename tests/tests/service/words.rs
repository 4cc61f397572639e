//! What a service log shows.

use std::collections::BTreeSet;
use std::fmt::Display;

use bd9202::{ChipIndex, PanelError, PanelFault, State, Zone};

/// No two values read the same, and each fits into the middle of a line.
#[track_caller]
fn assert_told_apart(values: &[impl Display]) {
    let words = BTreeSet::from_iter(values.iter().map(ToString::to_string));
    assert_eq!(words.len(), values.len(), "{words:?}");
    for words in words {
        assert!(
            words.is_ascii() && (2..=60).contains(&words.len()),
            "{words}"
        );
        assert!(!words.starts_with(char::is_uppercase) && !words.ends_with('.'));
    }
}

#[test]
fn each_state_has_words_of_its_own() {
    use State::*;
    assert_told_apart(&[
        Off, Starting, On, Recovering, Degraded, GaveUp, Stopping, Derated,
    ]);
}

#[test]
fn a_bd9202s_fault_names_its_pin() {
    use bd9202::Protection::*;
    let all = [
        Normal,
        OverVoltageOrCurrent,
        LedOpenOrShort,
        Both,
        NotObservable,
    ];
    assert_told_apart(&all);
    let naming = |pin| all.map(|shown| shown.to_string().contains(pin));
    assert_eq!(naming("FAIL1"), [false, true, false, true, false]);
    assert_eq!(naming("FAIL2"), [false, false, true, true, false]);
}

#[test]
fn each_of_a_tb62771s_states_has_words_of_its_own() {
    use tb62771_ctl::{Blind as To, Protection::*};
    let blind = [To::Short, To::OpenAndShort, To::All].map(Blind);
    let faults = [Tripped, Returned, Interrupted];
    let others = [Normal, SelfReleased, ClearedByRestart, NotObservable];
    assert_told_apart(&[&blind[..], &faults, &others].concat());
}

#[test]
fn each_of_a_bd9420s_states_has_words_of_its_own() {
    use bd9420_ctl::Protection::*;
    let halted = [Halted, HaltedOverVoltage, HaltedOutputShort];
    let faults = [OverVoltage, OutputShort, Interrupted];
    assert_told_apart(&[halted, faults, [Running, OutputInRange, NotObservable]].concat());
}

#[test]
fn a_panels_fault_says_where_it_is() {
    let (chip, shown) = (ChipIndex::new(3), bd9202::Protection::OverVoltageOrCurrent);
    assert_eq!(
        PanelFault::Chip(chip, shown).to_string(),
        "chip 3: over-voltage or over-current (FAIL1)"
    );
    assert_eq!(
        PanelFault::Somewhere(shown).to_string(),
        "one or more chips: over-voltage or over-current (FAIL1)"
    );
    assert_eq!(
        PanelFault::Zone(Zone::new(18)).to_string(),
        "zone 18: an open or shorted string"
    );
    let beyond: PanelError<()> = PanelError::NoSuchChip(chip);
    assert_eq!(beyond.to_string(), "the panel has no chip 3");
}
