//! Skipping writes that would change nothing.

/// The duty or voltage that an output is known to hold.
#[derive(Clone, Copy, Debug)]
pub struct Sent(Option<u16>);

impl Sent {
    /// Before the first write, after a failed one, and whenever the output may have been reset.
    pub const UNKNOWN: Self = Self(None);

    /// The value, if it is known.
    pub const fn get(self) -> Option<u16> {
        self.0
    }

    /// Calls `write`, unless the output is known to hold `value`.
    pub fn update<E>(
        &mut self,
        value: u16,
        write: impl FnOnce(u16) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.0 != Some(value) {
            self.0 = None;
            write(value)?;
            self.0 = Some(value);
        }
        Ok(())
    }
}
