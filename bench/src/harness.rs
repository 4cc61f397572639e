//! Input and error handling, the same for every program.

use crate::port::Register;

/// A value in memory that the optimiser knows nothing about.
///
/// Only for the programs that are linked to be weighed, and never run.
#[inline(always)]
pub fn input<T>() -> &'static T {
    // SAFETY: never executed.
    unsafe { &*(Register::Input.read() as *const T) }
}

/// Reports whether a call failed, and carries on.
#[inline(always)]
pub fn note<T, E>(result: Result<T, E>) -> Option<T> {
    Register::Outcome.write(result.is_err().into());
    result.ok()
}

/// Halts if a call failed.
#[inline(always)]
pub fn require<T, E>(result: Result<T, E>) -> T {
    result.unwrap_or_else(|_| halt())
}

/// Reports a named number.
#[inline(never)]
pub fn figure(name: &str, value: usize) {
    for byte in name.bytes() {
        Register::Name.write(byte.into());
    }
    Register::Figure.write(value);
}

/// Ends the run.
#[inline(never)]
pub fn halt() -> ! {
    loop {
        Register::Halt.write(0);
    }
}
