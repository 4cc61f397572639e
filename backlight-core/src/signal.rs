//! Awaiting fault pins.

use core::future::pending;

use embassy_futures::select::select_array;
use embedded_hal::digital::{InputPin, PinState};
use embedded_hal_async::digital::Wait;

use crate::{NoPin, OptionalInput};

/// Fault pins that can wake a task: each driver's `FaultPins`, an array of them, or [`NoPin`].
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
pub trait FaultSignal {
    /// Waits until a pin is low. If none is wired, or a wait fails, it never ends.
    async fn signalled(&mut self);
}

impl FaultSignal for NoPin {
    async fn signalled(&mut self) {
        pending().await
    }
}

impl<T: FaultSignal, const N: usize> FaultSignal for [T; N] {
    async fn signalled(&mut self) {
        select_array(self.each_mut().map(T::signalled)).await;
    }
}

/// Any [`InputPin`] that implements [`Wait`], or [`NoPin`], which never changes.
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
pub trait OptionalWait: OptionalInput {
    #[doc(hidden)]
    async fn wait_for(pin: &mut Self, level: PinState) -> Result<(), Self::Error>;

    /// [`FaultSignal::signalled`] for one pin.
    #[doc(hidden)]
    async fn signalled(pin: &mut Self) {
        if Self::wait_for(pin, PinState::Low).await.is_err() {
            pending().await
        }
    }
}

impl<P: InputPin + Wait> OptionalWait for P {
    async fn wait_for(pin: &mut Self, level: PinState) -> Result<(), P::Error> {
        match level {
            PinState::Low => pin.wait_for_low().await,
            PinState::High => pin.wait_for_high().await,
        }
    }
}

impl OptionalWait for NoPin {
    async fn wait_for(_: &mut Self, _: PinState) -> Result<(), Self::Error> {
        pending().await
    }
}
