//! The steps that the scenes share, whatever the chip.

use anyhow::{Result, ensure};
use backlight_core::{Brightness, Millis, State, Supervised};

use crate::firmware::Firmware;
use crate::recording::{Kind, Light};

pub const FADE: Millis = Millis::new(400);

impl<C: Supervised<P>, P> Firmware<C, P> {
    pub fn fade_to(&mut self, target: Brightness) -> Result<State> {
        self.light.fade_to(target, FADE);
        self.reach(State::On)
    }

    pub fn switch_on(&mut self, text: &str) -> Result<()> {
        self.light.power_up();
        self.fade_to(Brightness::FULL)?;
        self.stage.note(Kind::Action, text);
        Ok(())
    }

    pub fn switch_off(&mut self, text: &str) -> Result<()> {
        self.light.power_down();
        self.reach(State::Off)?;
        self.stage.note(Kind::Action, text);
        Ok(())
    }

    /// Waits for a recovery, and notes it if every output is exactly as it was `before`.
    pub fn recover(
        &mut self,
        before: &[Light],
        caption: Option<&'static str>,
        text: impl Into<String>,
    ) -> Result<()> {
        self.reach(State::On)?;
        // A BD9202 shows new duties only from its next PWM period.
        self.run_ms(10);
        let (light, text) = (self.stage.light(), text.into());
        ensure!(light == before, "{text}: light {light:?}, not {before:?}");
        self.stage.push_note(Kind::Recovery, caption, text);
        self.run_ms(300);
        Ok(())
    }
}
