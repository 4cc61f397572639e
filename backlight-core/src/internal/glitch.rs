//! Telling a glitch from a dead output.

/// Gives a `write` two tries. An output that fails both is taken for dead, and only then may a driver
/// give up light or order for it.
pub fn twice<T, E>(mut write: impl FnMut() -> Result<T, E>) -> Result<T, E> {
    let mut is_first = true;
    loop {
        match write() {
            Err(_) if is_first => is_first = false,
            result => return result,
        }
    }
}
