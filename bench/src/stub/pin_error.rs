//! The error of the pins, PWMs and DACs. With the feature `infallible` they have none.

#[cfg(not(feature = "infallible"))]
pub type PinError = super::Error;
#[cfg(feature = "infallible")]
pub type PinError = core::convert::Infallible;

/// What a pin makes of an access that gave `result`.
#[inline(always)]
pub fn of_a_pin<T: Default>(result: Result<T, super::Error>) -> Result<T, PinError> {
    #[cfg(feature = "infallible")]
    let result = Ok(result.unwrap_or_default());
    result
}
