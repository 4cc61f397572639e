//! A driver on its model, with a record of what it was asked that owes nothing to the driver.

use std::fmt::Debug;

use backlight_sim::{ChipId, Pin, Sim};
pub use fastrand::Rng;

use crate::flavour::Async;

/// An output of the MCU, named by a chip's input that it drives.
pub type Output = (ChipId, Pin);

/// See the module.
#[allow(async_fn_in_trait, reason = "nothing here is sent to another thread")]
pub trait Rig {
    /// A public operation with its arguments.
    type Op: Copy + Debug + 'static;

    /// Every public operation that does I/O.
    const OPS: &[Self::Op];
    /// Calls that lead to each of the states from which the operations are swept.
    const SET_UPS: &[&[Self::Op]];
    /// Calls that bring the chip back once every injected fault is gone.
    const RECOVERY: &[Self::Op];
    /// How many different next calls are tried after each failure, taken in rotation.
    const NEXT_CALLS: usize = usize::MAX;

    /// Wires a new driver to a new model.
    fn new(sim: &Sim) -> Self;

    /// Notes the request, then makes the call. The error is for printing.
    async fn call(&mut self, op: Self::Op) -> Result<(), String>;

    /// Whether a successful `op` leaves the chip as requested; a mere read of a pin does not.
    fn settles(_op: Self::Op) -> bool {
        true
    }

    /// Compares the model with the request.
    fn compare(&self) -> Result<(), String>;

    /// Every output that the driver writes.
    fn outputs(&self) -> Vec<Output>;

    /// Checks that no more light shows than was asked for, after a call in which `dead` never worked.
    /// It excuses only what docs/failing-outputs.md lists.
    fn compare_without(&self, dead: Output) -> Result<(), String>;

    /// `op` with random arguments.
    fn randomize(op: Self::Op, rng: &mut Rng) -> Self::Op;

    /// Injects a random fault into the model.
    fn inject(&mut self, rng: &mut Rng);

    /// Removes every injected fault.
    fn heal(&mut self);
}

/// A driver's result, as [`Rig::call`] returns it.
pub fn told<T>(result: Result<T, impl std::error::Error>) -> Result<(), String> {
    result.map(drop).map_err(|error| error.to_string())
}

/// `Ok` if the model's `actual` state is the `expected` one.
pub fn same<T: PartialEq + Debug>(what: &str, actual: T, expected: T) -> Result<(), String> {
    if actual == expected {
        Ok(())
    } else {
        Err(format!("{what} is {actual:?}, not {expected:?}"))
    }
}

/// `Ok` if the model's light is `level` / 65535 within `tolerance`, and dark only for 0.
pub fn lit(light: f64, level: u16, tolerance: f64) -> Result<(), String> {
    let expected = f64::from(level) / 65535.0;
    if (light - expected).abs() <= tolerance && (light == 0.0) == (level == 0) {
        Ok(())
    } else {
        Err(format!("the light is {light}, not {expected}"))
    }
}

/// `Ok` if the model's light is no more than `level` / 65535 within `tolerance`, and dark for 0.
pub fn at_most(light: f64, level: u16, tolerance: f64) -> Result<(), String> {
    let most = f64::from(level) / 65535.0;
    if light == 0.0 || level != 0 && light <= most + tolerance {
        Ok(())
    } else {
        Err(format!("the light is {light}, above {most}"))
    }
}

/// A 16-bit level that is often at or near an end.
pub fn random_level(rng: &mut Rng) -> u16 {
    [0, rng.u16(1..200), rng.u16(..), rng.u16(..), u16::MAX][rng.usize(..5)]
}

/// Panics with `story` unless the chip is as requested and no rule was broken.
pub(crate) fn verify(rig: &impl Rig, sim: &Sim, story: &dyn Debug) {
    if let Err(difference) = rig.compare() {
        panic!("{difference}, after {story:?}");
    }
    assert_eq!(sim.breaches(), [], "after {story:?}");
}

/// Makes a call while `dead` fails, and panics with `story` if it leaves too much light or a wrong `Ok`.
pub(crate) fn call_without<R: Rig>(rig: &mut R, dead: Output, op: R::Op, story: &dyn Debug) {
    let checked = match rig.call(op).wait() {
        Ok(()) => rig.compare(),
        Err(_) => rig.compare_without(dead),
    };
    if let Err(difference) = checked {
        panic!("{difference}, after {op:?} without {dead:?}, after {story:?}");
    }
}

/// The operations that leave the chip as requested.
pub(crate) fn settling<R: Rig>() -> Vec<R::Op> {
    Vec::from_iter(R::OPS.iter().copied().filter(|&op| R::settles(op)))
}
