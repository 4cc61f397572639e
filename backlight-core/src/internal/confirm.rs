//! Beside a switching converter a reading is sometimes wrong, so a supervisor acts on none alone.

/// What `read` gives, even if one reading is wrong. The first is enough if it `is_usual`, which means
/// that nothing follows from it.
pub fn confirmed<T: PartialEq, E>(
    mut read: impl FnMut() -> Result<T, E>,
    is_usual: impl FnOnce(&T) -> bool,
) -> Result<T, E> {
    let first = read()?;
    if is_usual(&first) || read()? == first {
        return Ok(first);
    }
    // One of those two was the wrong one.
    read()
}
