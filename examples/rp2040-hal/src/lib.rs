//! The board: its clocks, its pins and a tick that wakes the loop.

#![no_std]

use cortex_m::peripheral::syst::SystClkSource;
use defmt::unwrap;
use rp2040_hal::gpio::bank0::{Gpio3, Gpio4, Gpio14, Gpio15};
use rp2040_hal::gpio::{FunctionSioInput, FunctionSioOutput, Pin, Pins, PullDown, PullUp};
use rp2040_hal::pwm::{A, Channel, FreeRunning, Pwm1, Slice, Slices};
use rp2040_hal::{Clock, Sio, Timer, Watchdog, clocks, pac};
use tb62771_ctl::Hertz;

/// The frequency on DIM.
pub const DIM: Hertz = Hertz::from_kilohertz(1);

const CRYSTAL: Hertz = Hertz::from_kilohertz(12_000);
/// Brings a period of DIM within the 16-bit counter.
const DIM_DIVIDER: u8 = 2;
/// How often [`sleep`] returns.
const TICK: Hertz = Hertz::from_kilohertz(1);

/// The second-stage boot loader for the Pico's flash chip.
#[unsafe(link_section = ".boot2")]
#[unsafe(no_mangle)]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

/// An input that a button or an open drain pulls low.
pub type Input<Gpio> = Pin<Gpio, FunctionSioInput, PullUp>;

/// What the program uses of the Pico.
pub struct Board {
    pub en: Pin<Gpio3, FunctionSioOutput, PullDown>,
    pub dim: Channel<Slice<Pwm1, FreeRunning>, A>,
    pub flt: Input<Gpio4>,
    pub brighter: Input<Gpio14>,
    pub darker: Input<Gpio15>,
    pub timer: Timer,
    /// Not yet started.
    pub watchdog: Watchdog,
}

impl Board {
    /// Starts the clocks and the tick, with EN and DIM low.
    ///
    /// # Panics
    /// If it is called twice.
    pub fn take() -> Self {
        let mut p = unwrap!(pac::Peripherals::take());
        let mut watchdog = Watchdog::new(p.WATCHDOG);
        let clocks = clocks::init_clocks_and_plls(
            CRYSTAL.get(),
            p.XOSC,
            p.CLOCKS,
            p.PLL_SYS,
            p.PLL_USB,
            &mut p.RESETS,
            &mut watchdog,
        );
        let clocks = unwrap!(clocks.ok());
        let system_hertz = clocks.system_clock.freq().to_Hz();
        let sio = Sio::new(p.SIO);
        let pins = Pins::new(p.IO_BANK0, p.PADS_BANK0, sio.gpio_bank0, &mut p.RESETS);

        let mut slice = Slices::new(p.PWM, &mut p.RESETS).pwm1;
        slice.set_div_int(DIM_DIVIDER);
        // With a TOP of FFFFh, full duty would leave a gap of one tick in every period.
        slice.set_top((system_hertz / u32::from(DIM_DIVIDER) / DIM.get() - 1) as u16);
        slice.enable();
        slice.channel_a.output_to(pins.gpio2);

        let mut tick = unwrap!(pac::CorePeripherals::take()).SYST;
        tick.set_clock_source(SystClkSource::Core);
        tick.set_reload(system_hertz / TICK.get() - 1);
        tick.clear_current();
        tick.enable_interrupt();
        tick.enable_counter();

        Self {
            en: pins.gpio3.into_push_pull_output(),
            dim: slice.channel_a,
            flt: pins.gpio4.into_pull_up_input(),
            brighter: pins.gpio14.into_pull_up_input(),
            darker: pins.gpio15.into_pull_up_input(),
            timer: Timer::new(p.TIMER, &mut p.RESETS, &clocks),
            watchdog,
        }
    }
}

/// Sleeps until the next tick.
pub fn sleep() {
    cortex_m::asm::wfi();
}

/// Only ends [`sleep`].
#[cortex_m_rt::exception]
fn SysTick() {}
