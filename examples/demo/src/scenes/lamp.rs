//! What both CCFL chips play: a lamp fault that no pin shows, so only the user can end it.

use anyhow::Result;
use backlight_core::{NoPin, State, Supervised};

use crate::firmware::Firmware;
use crate::recording::Kind;

#[derive(Clone, Copy)]
pub enum Lamp {
    Loose,
    Fitted,
}

/// `restart_pin` is the pin that clears the chip's latch.
pub fn play(
    app: &mut Firmware<impl Supervised<NoPin>, NoPin>,
    restart_pin: &str,
    set_lamp: impl Fn(Lamp),
) -> Result<()> {
    let before = app.stage.light();
    app.run_ms(300);

    set_lamp(Lamp::Loose);
    app.stage
        .milestone(Kind::Fault, "lamp out", "the lamp comes loose");
    app.run_ms(200);
    set_lamp(Lamp::Fitted);
    app.run_ms(200);
    app.stage.ensure_dark()?;
    let state = app.reach(State::On)?;
    let text = format!("refitted but latched off, and no pin can tell: {state:?}");
    app.stage.note(Kind::Reading, text);

    app.light.try_again();
    let text = format!("the user asks; try_again() cycles {restart_pin}");
    app.recover(&before, Some("recovered"), text)
}
