//! Each chip as a product would wire it. No driver has a delay, so none can wait.

use backlight_core::{FilteredPwm, Hertz, Millivolts, NoDelay, NoPin, Ohms, Picofarads};
use backlight_sim::{Analog, AnalogPin, ChipId, ControlPin, Device, Pwm, PwmPin, Sim, StatusPin};
use bd9202::{Duty, Enable};
use bd9420_ctl::TwoGroups;
use embedded_hal::digital::OutputPin;
use ml4876_ctl::{Adjust, VoltageRange};

use super::*;

pub const PWM: Pwm = Pwm::new(1_000, 10_000);
pub const ANALOG: Analog = Analog::new(3.3, 3_300);

pub type Spi = Noisy<Device>;
pub type Input = Noisy<StatusPin>;
pub type Filtered = FilteredPwm<AnalogPin>;
pub type FailPins = bd9202::FaultPins<Input, Input>;

pub fn filtered(pin: AnalogPin) -> Filtered {
    FilteredPwm::new(pin, Millivolts::new(3_300))
}

pub trait Board: Sized {
    type Chip: Supervised<Self::Pins>;
    type Pins;

    /// The least share of full light, from the datasheet.
    const FLOOR: f64;
    /// The light of the lowest step.
    const LOWEST_STEP: f64 = Self::FLOOR;
    /// The string that [`set_open`](Self::set_open) opens.
    const OPEN_ZONE: usize = 0;
    /// Where a fade-out ends.
    const FADE_OUT: f64 = Self::FLOOR;
    /// The most frames that one poll may send.
    const FRAMES: u64 = 0;
    /// Whether a rise may have to wait for VREF or a duty to fall.
    const SETTLES: bool = false;
    /// Whether it is a panel whose chips have an EN line each.
    const HAS_OWN_EN: bool = false;
    /// Whether the MCU drives the chip's enable pin.
    const IS_SWITCHED: bool = true;

    fn new(sim: &Sim) -> Self;
    /// The chip, or one of a panel's.
    fn chip(&self) -> ChipId;
    fn supervisor(&self) -> Supervisor<Self::Chip, Self::Pins>;
    /// The light of each string or lamp.
    fn lights(&self) -> Vec<f64>;
    /// Sets or removes a fault that latches the whole light off.
    fn set_broken(&self, is_broken: bool);
    /// Sets or removes an open string or lamp.
    fn set_open(&self, is_open: bool);
    /// What a deep sleep of the MCU does: every output falls to 0 V.
    fn reset_outputs(&self);
    /// Whether a chip has latched any fault.
    fn is_latched(&self) -> bool;

    /// Whether a fault pin is low.
    fn shows_fault(&self) -> bool {
        self.is_latched()
    }

    /// The most light of any string since the last call, if only for one PWM period. The chips that
    /// have no PWM of their own change only when a pin does.
    fn take_peak(&self) -> f64 {
        self.lights().into_iter().fold(0.0, f64::max)
    }

    /// Its BD9202s, if it has any.
    fn bd9202s(&self) -> &[OneBd9202] {
        &[]
    }

    /// The model of [`chip`](Self::chip), if that is a BD9202.
    fn bd9202(&self) -> Option<&sim::bd9202::Bd9202> {
        let mut chips = self.bd9202s().iter().map(|chip| &chip.0);
        chips.find(|chip| chip.id() == self.chip())
    }

    /// Dips that chip's supply, which wipes it.
    fn brown_out(&self) {
        self.bd9202().inspect(|chip| chip.brown_out());
    }
}

/// Injects or removes a model's fault.
macro_rules! set_fault {
    ($chip:expr, $fault:expr, $is_there:expr) => {
        if $is_there {
            $chip.inject($fault)
        } else {
            $chip.remove($fault)
        }
    };
}

pub struct OneBd9202(pub sim::bd9202::Bd9202);

impl OneBd9202 {
    pub fn fail_pins(&self) -> FailPins {
        FailPins::new(Noisy(self.0.fail1()), Noisy(self.0.fail2()))
    }
}

impl Board for OneBd9202 {
    type Chip = Bd9202<Spi, Enable<ControlPin, NoDelay>>;
    type Pins = FailPins;

    const FLOOR: f64 = 1.0 / 1024.0;
    const OPEN_ZONE: usize = 2;
    /// Closing a cut frame, a check, and all 18 registers with a reset around them.
    const FRAMES: u64 = 28;

    fn new(sim: &Sim) -> Self {
        Self(sim::bd9202::Bd9202::new(sim, Default::default()))
    }

    fn chip(&self) -> ChipId {
        self.0.id()
    }

    fn supervisor(&self) -> Supervisor<Self::Chip, FailPins> {
        let chip =
            Bd9202::new(Noisy(self.0.spi())).with_enable(self.0.en(), NoDelay, Default::default());
        Supervisor::new(chip, self.fail_pins())
    }

    fn lights(&self) -> Vec<f64> {
        (sim::bd9202::Channel::ALL.map(|channel| self.0.light(channel))).to_vec()
    }

    fn set_broken(&self, is_broken: bool) {
        set_fault!(self.0, sim::bd9202::Fault::OverVoltage, is_broken);
    }

    fn set_open(&self, is_open: bool) {
        let fault = sim::bd9202::Fault::LedOpen(sim::bd9202::Channel::Led3);
        set_fault!(self.0, fault, is_open);
    }

    fn reset_outputs(&self) {
        self.0.en().set_low().unwrap();
    }

    fn is_latched(&self) -> bool {
        !self.0.latched().is_empty()
    }

    fn take_peak(&self) -> f64 {
        let peaks = sim::bd9202::Channel::ALL.map(|channel| self.0.peak_light(channel));
        self.0.reset_light_range();
        peaks.into_iter().fold(0.0, f64::max)
    }

    fn bd9202s(&self) -> &[OneBd9202] {
        std::slice::from_ref(self)
    }
}

/// Four chips on one EN line, with their FAIL pins wired together.
pub struct Monitor(pub [OneBd9202; 4]);

impl Monitor {
    pub fn en(&self) -> ControlPin {
        ControlPin::joined(self.0.iter().map(|chip| chip.0.en()))
    }

    pub fn fail_lines(&self) -> FailPins {
        FailPins::new(
            Noisy(StatusPin::joined(self.0.iter().map(|chip| chip.0.fail1()))),
            Noisy(StatusPin::joined(self.0.iter().map(|chip| chip.0.fail2()))),
        )
    }

    pub fn panel(&self) -> Panel<Bd9202<Spi>, 4> {
        Panel::new(
            self.0
                .each_ref()
                .map(|chip| Bd9202::new(Noisy(chip.0.spi()))),
        )
    }
}

impl Board for Monitor {
    type Chip = SupervisedPanel<Bd9202<Spi>, 4, Enable<ControlPin, NoDelay>>;
    type Pins = FailPins;

    const FLOOR: f64 = OneBd9202::FLOOR;
    /// LED3 of the third chip.
    const OPEN_ZONE: usize = 18;
    const FRAMES: u64 = 4 * OneBd9202::FRAMES;

    fn new(sim: &Sim) -> Self {
        Self([(); 4].map(|()| OneBd9202::new(sim)))
    }

    fn chip(&self) -> ChipId {
        self.0[1].chip()
    }

    fn supervisor(&self) -> Supervisor<Self::Chip, FailPins> {
        let panel = (self.panel()).with_enable(self.en(), NoDelay, Default::default());
        let mut supervisor = Supervisor::new(panel, self.fail_lines());
        supervisor.chip_mut().set_all(&[[Duty::FULL; 8]; 4]);
        supervisor
    }

    fn lights(&self) -> Vec<f64> {
        self.0.iter().flat_map(Board::lights).collect()
    }

    fn set_broken(&self, is_broken: bool) {
        self.0.iter().for_each(|chip| chip.set_broken(is_broken));
    }

    fn set_open(&self, is_open: bool) {
        self.0[2].set_open(is_open);
    }

    fn reset_outputs(&self) {
        self.en().set_low().unwrap();
    }

    fn is_latched(&self) -> bool {
        self.0.iter().any(Board::is_latched)
    }

    fn take_peak(&self) -> f64 {
        self.0.iter().map(Board::take_peak).fold(0.0, f64::max)
    }

    fn bd9202s(&self) -> &[OneBd9202] {
        &self.0
    }
}

pub struct Tb62771Board(pub sim::tb62771::Tb62771);

impl Board for Tb62771Board {
    type Chip = Tb62771<ControlPin, PwmPin, NoDelay>;
    type Pins = tb62771_ctl::FaultPins<Input>;

    /// 330 ns are 4 of the PWM's 10 000 steps.
    const FLOOR: f64 = 0.000_4;
    const OPEN_ZONE: usize = 1;

    fn new(sim: &Sim) -> Self {
        Self(sim::tb62771::Tb62771::new(sim, Default::default()))
    }

    fn chip(&self) -> ChipId {
        self.0.id()
    }

    fn supervisor(&self) -> Supervisor<Self::Chip, Self::Pins> {
        let config = tb62771_ctl::Config::new(Ohms::new(7_350), Hertz::new(1_000)).unwrap();
        let chip = Tb62771::new(self.0.en(), self.0.dim(PWM), NoDelay, config);
        Supervisor::new(chip, tb62771_ctl::FaultPins::new(Noisy(self.0.flt())))
    }

    fn lights(&self) -> Vec<f64> {
        (sim::tb62771::Channel::ALL.map(|channel| self.0.light(channel))).to_vec()
    }

    fn set_broken(&self, is_broken: bool) {
        set_fault!(self.0, sim::tb62771::Fault::OverCurrent, is_broken);
    }

    fn set_open(&self, is_open: bool) {
        let fault = sim::tb62771::Fault::LedOpen(sim::tb62771::Channel::Out2);
        set_fault!(self.0, fault, is_open);
    }

    fn reset_outputs(&self) {
        self.0.en().set_low().unwrap();
        self.0.dim(PWM).set_waveform(0.0, 0.0);
    }

    fn is_latched(&self) -> bool {
        !self.0.latched().is_empty()
    }
}

pub struct Bd9420Board(pub sim::bd9420::Bd9420);

impl Bd9420Board {
    pub fn config() -> bd9420_ctl::Config {
        let (rt, reg75) = (Ohms::from_kilohms(100), Picofarads::from_microfarads(1));
        bd9420_ctl::Config::new(rt, reg75, Hertz::new(1_000)).unwrap()
    }
}

impl Board for Bd9420Board {
    type Chip = Bd9420<ControlPin, TwoGroups<ControlPin, PwmPin, PwmPin>, NoPin, NoDelay>;
    type Pins = bd9420_ctl::FaultPins<Input, NoPin>;

    /// The datasheet names no least pulse, so it is one of the PWM's steps.
    const FLOOR: f64 = 0.000_1;
    const FADE_OUT: f64 = 0.125;
    const OPEN_ZONE: usize = 1;

    fn new(sim: &Sim) -> Self {
        Self(sim::bd9420::Bd9420::new(sim, Default::default()))
    }

    fn chip(&self) -> ChipId {
        self.0.id()
    }

    fn supervisor(&self) -> Supervisor<Self::Chip, Self::Pins> {
        let groups = TwoGroups::new(self.0.sel(), self.0.pwm_a(PWM), self.0.pwm_c(PWM));
        let chip = Bd9420::new(self.0.stb(), groups, NoPin, NoDelay, Self::config());
        Supervisor::new(chip, bd9420_ctl::FaultPins::new(Noisy(self.0.rt()), NoPin))
    }

    fn lights(&self) -> Vec<f64> {
        (sim::bd9420::Channel::ALL.map(|channel| self.0.light(channel))).to_vec()
    }

    fn set_broken(&self, is_broken: bool) {
        set_fault!(self.0, sim::bd9420::Fault::OverVoltage, is_broken);
    }

    fn set_open(&self, is_open: bool) {
        let fault = sim::bd9420::Fault::LedOpen(sim::bd9420::Channel::ALL[1]);
        set_fault!(self.0, fault, is_open);
    }

    fn reset_outputs(&self) {
        self.0.stb().set_low().unwrap();
        self.0.pwm_a(PWM).set_waveform(0.0, 0.0);
        self.0.pwm_c(PWM).set_waveform(0.0, 0.0);
    }

    fn is_latched(&self) -> bool {
        !self.0.latched().is_empty()
    }

    fn shows_fault(&self) -> bool {
        !self.0.rt().is_driven_high()
    }
}

pub struct Ml4876Board(pub sim::ml4876::Ml4876);

impl Board for Ml4876Board {
    type Chip = Ml4876<ControlPin, ControlPin, Adjust<Filtered>, NoPin, NoDelay>;
    type Pins = NoPin;

    const FLOOR: f64 = 0.0;

    fn new(sim: &Sim) -> Self {
        Self(sim::ml4876::Ml4876::new(sim, Default::default()))
    }

    fn chip(&self) -> ChipId {
        self.0.id()
    }

    fn supervisor(&self) -> Supervisor<Self::Chip, NoPin> {
        let range = VoltageRange::new(Millivolts::new(0), Millivolts::new(2_500)).unwrap();
        let brightness = Adjust::new(filtered(self.0.brightness(ANALOG)), range);
        let (on_off, l_on) = (self.0.on_off(), self.0.l_on());
        let chip = Ml4876::new(on_off, l_on, brightness, NoPin, NoDelay, Default::default());
        Supervisor::new(chip, NoPin)
    }

    fn lights(&self) -> Vec<f64> {
        vec![self.0.light()]
    }

    fn set_broken(&self, is_broken: bool) {
        set_fault!(self.0, sim::ml4876::Fault::LampOut, is_broken);
    }

    fn set_open(&self, is_open: bool) {
        self.set_broken(is_open);
    }

    fn reset_outputs(&self) {
        self.0.l_on().set_low().unwrap();
        self.0.on_off().set_low().unwrap();
        self.0.brightness(ANALOG).set_volts(0.0);
    }

    fn is_latched(&self) -> bool {
        !self.0.latched().is_empty()
    }

    fn shows_fault(&self) -> bool {
        false
    }
}

pub struct M62295Board(pub sim::m62295::M62295);

impl Board for M62295Board {
    type Chip = M62295<ControlPin, Filtered, NoDelay>;
    type Pins = NoPin;

    const FLOOR: f64 = 0.1;

    fn new(sim: &Sim) -> Self {
        Self(sim::m62295::M62295::new(sim, Default::default()))
    }

    fn chip(&self) -> ChipId {
        self.0.id()
    }

    fn supervisor(&self) -> Supervisor<Self::Chip, NoPin> {
        let adj2 = filtered(self.0.adj2(ANALOG));
        let chip = M62295::new(self.0.pc(), adj2, NoDelay, Default::default());
        Supervisor::new(chip, NoPin)
    }

    fn lights(&self) -> Vec<f64> {
        vec![self.0.light()]
    }

    fn set_broken(&self, is_broken: bool) {
        set_fault!(self.0, sim::m62295::Fault::ShortFullCurrent, is_broken);
    }

    fn set_open(&self, is_open: bool) {
        set_fault!(self.0, sim::m62295::Fault::LampOpen, is_open);
    }

    fn reset_outputs(&self) {
        self.0.pc().set_low().unwrap();
        self.0.adj2(ANALOG).set_volts(0.0);
    }

    fn is_latched(&self) -> bool {
        !self.0.latched().is_empty()
    }

    fn shows_fault(&self) -> bool {
        false
    }
}
