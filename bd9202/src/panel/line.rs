//! Which EN powers a panel's chip: one that all share, or its own.

use core::fmt::Debug;

use backlight_core::NoPin;
use embedded_hal::digital::OutputPin;

use crate::chip::enable::{Enable, Supply};

/// A panel's own EN line, or [`NoPin`] where each chip has an `EN` of its own.
pub trait Line<EN> {
    type Error: Debug;
    type Enable: Supply<Error = Self::Error>;
    const IS_SHARED: bool;

    /// What powers the chip that has `own`.
    fn of<'a>(&'a self, own: &'a EN) -> &'a Self::Enable;
    fn of_mut<'a>(&'a mut self, own: &'a mut EN) -> &'a mut Self::Enable;
}

impl<EN: Supply> Line<EN> for NoPin {
    type Error = EN::Error;
    type Enable = EN;
    const IS_SHARED: bool = false;

    fn of<'a>(&'a self, own: &'a EN) -> &'a EN {
        own
    }

    fn of_mut<'a>(&'a mut self, own: &'a mut EN) -> &'a mut EN {
        own
    }
}

impl<P: OutputPin, D> Line<NoPin> for Enable<P, D> {
    type Error = P::Error;
    type Enable = Self;
    const IS_SHARED: bool = true;

    fn of<'a>(&'a self, _: &'a NoPin) -> &'a Self {
        self
    }

    fn of_mut<'a>(&'a mut self, _: &'a mut NoPin) -> &'a mut Self {
        self
    }
}
