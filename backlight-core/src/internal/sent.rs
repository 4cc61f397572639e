//! Skipping writes that would change nothing.

/// The duty or voltage that an output is known to hold. After a failed write nothing is known.
// Not an `Option`, whose padding makes the compiler initialise drivers with `memcpy`.
#[derive(Clone, Copy, Debug)]
pub struct Sent(u32);

impl Sent {
    /// Nothing was written yet.
    pub const UNKNOWN: Self = Self(u32::MAX);

    /// The value, if it is known.
    pub fn get(self) -> Option<u16> {
        self.0.try_into().ok()
    }

    /// Calls `write`, unless the output is known to hold `value`.
    pub fn update<E>(
        &mut self,
        value: u16,
        write: impl FnOnce(u16) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.0 != value.into() {
            *self = Self::UNKNOWN;
            write(value)?;
            self.0 = value.into();
        }
        Ok(())
    }
}
