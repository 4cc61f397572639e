//! Shared by this workspace's drivers, which pin core's exact version. Not public API.

mod arithmetic;
mod sent;
mod steps;
mod switch;

pub use arithmetic::{Pulse, covers, divider_input, ratio, scale, within};
pub use sent::Sent;
pub use steps::fade_steps;
pub use switch::{Power, Switch, SwitchTiming};

/// `?` for a `const fn`.
#[doc(hidden)]
#[macro_export]
macro_rules! const_try {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}
