//! The parts of the public API that all five models share.

/// Builder methods that each replace one field of a config.
macro_rules! setters {
    ($($(#[$meta:meta])* $name:ident => $field:ident: $ty:ty;)*) => {$(
        $(#[$meta])*
        #[must_use]
        pub const fn $name(mut self, $field: $ty) -> Self {
            self.$field = $field;
            self
        }
    )*};
}

/// A chip's handle. Expects `Config`, `Fault` and `State` in scope; `State` has `new(config)` and
/// the sets `faults` and `latched`.
macro_rules! chip_handle {
    ($(#[$meta:meta])* $name:ident, $part:ident) => {
        $(#[$meta])*
        ///
        /// Clones are handles to the same chip.
        #[derive(Clone, Debug)]
        pub struct $name {
            sim: $crate::sim::Sim,
            id: $crate::names::ChipId,
        }

        impl $name {
            /// Adds a chip to `sim`.
            pub fn new(sim: &$crate::sim::Sim, config: Config) -> Self {
                let id = sim.world().add($crate::names::Part::$part, Box::new(State::new(config)));
                Self { sim: sim.clone(), id }
            }

            /// The name of this chip in events and breaches.
            pub fn id(&self) -> $crate::names::ChipId {
                self.id
            }

            /// Starts a fault condition, which lasts until it is [removed](Self::remove).
            pub fn inject(&self, fault: Fault) {
                self.change(|state| state.faults.insert(fault));
            }

            /// Ends a fault condition. A latch that it has set stays set.
            pub fn remove(&self, fault: Fault) {
                self.change(|state| state.faults.remove(&fault));
            }

            /// The faults that have set a latch.
            pub fn latched(&self) -> Vec<Fault> {
                self.look(|state| state.latched.iter().copied().collect())
            }

            /// Whether any latch is set.
            pub fn is_latched(&self) -> bool {
                self.look(|state| !state.latched.is_empty())
            }

            fn look<T>(&self, look: impl FnOnce(&State) -> T) -> T {
                look(self.sim.world().model(self.id))
            }

            fn change<T>(&self, change: impl FnOnce(&mut State) -> T) {
                let mut world = self.sim.world();
                change(world.model(self.id));
                world.settle(self.id);
            }

            fn wire(&self, pin: $crate::names::Pin) -> $crate::pins::Wire {
                $crate::pins::Wire::new(self.sim.board(), self.id, pin)
            }
        }
    };
}
