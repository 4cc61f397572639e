//! The BD9202EFS: eight LED channels, set through registers over SPI.

mod boost;
mod charge;
mod config;
mod layout;
mod port;
mod registers;
mod state;
mod terms;
mod vset;

pub use crate::frame::Frame;
pub use boost::Boost;
pub use config::Config;
pub use layout::{Layout, Spare};
pub use terms::{Channel, Cpudo, Fault};

use std::time::Duration;

use embedded_hal::digital::PinState;

use crate::names::Pin;
use crate::pins::{Analog, AnalogPin, ControlPin, StatusPin};
use crate::signal::Signal;
use crate::spi::Device;
use crate::trace::EventKind;
use state::State;

chip_handle! {
    /// A BD9202EFS on the simulation's SPI bus.
    Bd9202, Bd9202
}

impl Bd9202 {
    /// The chip's `SpiDevice`.
    pub fn spi(&self) -> Device {
        Device::new(self.sim.board(), self.id, self.selects_high())
    }

    /// CPUCS, for an `SpiDevice` of your own on [`Sim::bus`](crate::Sim::bus). It starts inactive.
    pub fn cs(&self) -> ControlPin {
        ControlPin::chip_select(self.wire(Pin::Cs))
    }

    /// EN. It is tied high until the first call, which takes it low.
    pub fn en(&self) -> ControlPin {
        ControlPin::new(self.wire(Pin::En))
    }

    /// VSET. It is tied to 2 V, and left out of the waveforms, until the first call, which takes
    /// it to 0 V. Its range is checked from the first write, or the first rise of EN, after that.
    pub fn vset(&self, analog: Analog) -> AnalogPin {
        let tied = Signal::Volts(vset::CLAMP_VOLTS);
        self.sim.world().chips[self.id.index].add_line(Pin::Vset, tied);
        AnalogPin::new(self.wire(Pin::Vset), analog)
    }

    /// The voltage on VSET, after any [filter](Config::with_vset_filter).
    pub fn vset_volts(&self) -> f64 {
        self.sim.world().settle(self.id);
        self.look(|state| state.vset.volts())
    }

    /// The voltage on the boost's output, if the chip has a [`Boost`].
    pub fn output_volts(&self) -> Option<f64> {
        self.sim.world().settle(self.id);
        self.look(|state| state.charge.as_ref().map(|charge| charge.volts))
    }

    /// FAIL1: low while over-voltage or over-current is latched and EN is high.
    pub fn fail1(&self) -> StatusPin {
        StatusPin::new(self.wire(Pin::Fail1))
    }

    /// FAIL2: low while an open or shorted string is latched and EN is high.
    pub fn fail2(&self) -> StatusPin {
        StatusPin::new(self.wire(Pin::Fail2))
    }

    /// A channel's light over a PWM period, from 0 to 1: its duty, times the LED current's share
    /// of the current with [VSET](Self::vset) at 2 V. A new duty shows from the counter's next
    /// wrap, at most a [period](Self::pwm_period) after it was written.
    pub fn light(&self, channel: Channel) -> f64 {
        self.look(|state| state.light[channel as usize])
    }

    /// The most [light](Self::light) since [`reset_light_range`](Self::reset_light_range).
    pub fn peak_light(&self, channel: Channel) -> f64 {
        self.look(|state| state.peak[channel as usize])
    }

    /// The least [light](Self::light) since [`reset_light_range`](Self::reset_light_range).
    pub fn trough_light(&self, channel: Channel) -> f64 {
        self.look(|state| state.trough[channel as usize])
    }

    /// Starts every channel's peak and trough anew from its present light.
    pub fn reset_light_range(&self) {
        let mut world = self.sim.world();
        let state: &mut State = world.model(self.id);
        (state.peak, state.trough) = (state.light, state.light);
    }

    /// The time between two wraps of the PWM counter.
    pub fn pwm_period(&self) -> Duration {
        Duration::from_nanos(self.look(|state| state.period))
    }

    /// Registers 00h to 11h.
    pub fn registers(&self) -> [u8; 18] {
        self.look(|state| state.registers.bytes)
    }

    /// This chip's frames in the [trace](crate::Sim::trace).
    pub fn frames(&self) -> Vec<Frame> {
        let world = self.sim.world();
        let events = world.trace.events.iter();
        let frames = events.filter_map(|event| match event.kind() {
            EventKind::Frame { chip, frame } if chip == self.id => Some(frame),
            _ => None,
        });
        frames.collect()
    }

    /// How many whole frames the chip has received, traced or not.
    pub fn frame_count(&self) -> u64 {
        self.look(|state| state.port.frames)
    }

    /// How many frames were discarded because CS was released after only some of their clocks.
    pub fn cut_frame_count(&self) -> u64 {
        self.look(|state| state.port.cut_frames)
    }

    /// Whether CS is active.
    pub fn is_selected(&self) -> bool {
        self.cs().is_driven_high() == self.selects_high()
    }

    /// Dips the supply for an instant, which clears the registers and the latches.
    pub fn brown_out(&self) {
        self.change(State::reset);
    }

    /// Fits the chip or takes it off the bus. An absent chip hears nothing and answers nothing.
    pub fn set_present(&self, present: bool) {
        self.change(|state| state.port.absent = !present);
    }

    /// Breaks or mends the CPUDO line.
    pub fn set_cpudo(&self, cpudo: Cpudo) {
        self.change(|state| state.port.cpudo = cpudo);
    }

    /// Makes every access to [`spi`](Self::spi) and [`cs`](Self::cs) fail without effect, or work
    /// again.
    pub fn set_spi_failing(&self, failing: bool) {
        self.sim.set_failing(self.id, Pin::Cs, failing);
    }

    fn selects_high(&self) -> bool {
        self.look(|state| state.config.cs_active == PinState::High)
    }
}
