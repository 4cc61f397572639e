//! Finds how a real BD9202EFS wants to be spoken to, and prints the code that does so.
//!
//! **Probing with a wrong SPI mode or chip-select polarity is outside what the datasheet allows.**
//! The chip may take a frame for any write at all, so first disconnect the inductor's feed. Unplugging
//! the LED strings is not enough: the output could then charge to 49 V or more.

#![no_std]
#![no_main]

use bd9202::asynch::Bd9202;
use bd9202::layout::KnownLayout;
use bd9202::{Config, Error};
use defmt::{Format, println};
use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::peripherals::{DMA_CH0, DMA_CH1, SPI0};
use embassy_rp::spi::{self, Phase, Polarity, Spi};
use embassy_rp::{bind_interrupts, dma};
use embassy_time::{Delay, Timer};
use embedded_hal::digital::OutputPin;
use embedded_hal_bus::spi::ExclusiveDevice;
use inverted_pin::InvertedPin;
use {defmt_rtt as _, panic_probe as _};

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>, dma::InterruptHandler<DMA_CH1>;
});

#[derive(Clone, Copy, Format)]
enum Cs {
    ActiveLow,
    ActiveHigh,
}

#[derive(Clone, Copy, Format)]
enum Mode {
    Mode0,
    Mode1,
    Mode2,
    Mode3,
}

impl Mode {
    fn config(self) -> spi::Config {
        let mut config = spi::Config::default();
        config.frequency = 250_000; // Slow enough for long jumper wires.
        (config.polarity, config.phase) = match self {
            Self::Mode0 => (Polarity::IdleLow, Phase::CaptureOnFirstTransition),
            Self::Mode1 => (Polarity::IdleLow, Phase::CaptureOnSecondTransition),
            Self::Mode2 => (Polarity::IdleHigh, Phase::CaptureOnFirstTransition),
            Self::Mode3 => (Polarity::IdleHigh, Phase::CaptureOnSecondTransition),
        };
        config
    }
}

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let mut en = Output::new(p.PIN_20, Level::Low);
    let mut cs = Output::new(p.PIN_17, Level::High);
    let (clk, mosi, miso) = (p.PIN_18, p.PIN_19, p.PIN_16);
    let config = Mode::Mode0.config();
    let mut bus = Spi::new(p.SPI0, clk, mosi, miso, p.DMA_CH0, p.DMA_CH1, Irqs, config);

    println!("Probing with a wrong mode or polarity is outside what the datasheet allows.");
    println!("The inductor's feed must be disconnected; unplugging the LED strings is not enough.");
    println!("If it is not, switch off: this starts in 5 s.");
    Timer::after_secs(5).await;

    // All eight are tried, because a chip may answer in more than one mode.
    let mut first = None;
    for polarity in [Cs::ActiveLow, Cs::ActiveHigh] {
        for mode in [Mode::Mode0, Mode::Mode1, Mode::Mode2, Mode::Mode3] {
            bus.set_config(&mode.config());
            let answer = match polarity {
                Cs::ActiveLow => probe(&mut bus, &mut cs, &mut en).await,
                Cs::ActiveHigh => probe(&mut bus, InvertedPin::new(&mut cs), &mut en).await,
            };
            match answer {
                Some(layout) => {
                    println!("CS {}, {}: answered in {}", polarity, mode, layout);
                    first.get_or_insert((polarity, mode, layout));
                }
                None => println!("CS {}, {}: no answer", polarity, mode),
            }
        }
    }
    match first {
        Some((polarity, mode, layout)) => print_code(polarity, mode, layout),
        None => print_checklist(),
    }
    println!("Done. This runs at every reset, so flash another program next.");
    println!("Then switch off and drain the output, before you connect strings or inductor.");
    // Returning would drop EN, and leave it floating.
    core::future::pending().await
}

/// Tries the six layouts. EN is low before and after, so no attempt inherits from another.
async fn probe(
    bus: &mut Spi<'_, SPI0, spi::Async>,
    cs: impl OutputPin,
    en: &mut Output<'_>,
) -> Option<KnownLayout> {
    let spi = ExclusiveDevice::new(bus, cs, Delay).unwrap();
    let mut chip = Bd9202::new(spi).with_enable(en, Delay, Config::new());
    let answer = chip.probe().await;
    chip.power_down().await.unwrap();
    match answer {
        Err(Error::NoKnownLayout) => None,
        other => Some(other.unwrap()),
    }
}

fn print_code(polarity: Cs, mode: Mode, layout: KnownLayout) {
    let config = mode.config();
    println!("Use these lines, as in bd9202-minimal.rs:");
    match polarity {
        Cs::ActiveLow => println!("    let cs = Output::new(p.PIN_17, Level::High);"),
        Cs::ActiveHigh => {
            println!(
                "    let cs = inverted_pin::InvertedPin::new(Output::new(p.PIN_17, Level::Low));"
            );
        }
    }
    println!("    let mut config = spi::Config::default();");
    let idle = match config.polarity {
        Polarity::IdleLow => "IdleLow",
        Polarity::IdleHigh => "IdleHigh",
    };
    let capture = match config.phase {
        Phase::CaptureOnFirstTransition => "CaptureOnFirstTransition",
        Phase::CaptureOnSecondTransition => "CaptureOnSecondTransition",
    };
    println!("    config.polarity = spi::Polarity::{=str};", idle);
    println!("    config.phase = spi::Phase::{=str};", capture);
    println!("    use bd9202::layout::{{KnownLayout, ReadBit, SpareBit}};");
    let (spare, read) = (layout.spare_bit(), layout.read_bit());
    println!(
        "    let layout = KnownLayout::new(SpareBit::{}, ReadBit::{});",
        spare, read
    );
    println!(
        "    let mut chip = Bd9202::new(spi).with_layout(layout).with_enable(en, Delay, Config::new());"
    );
}

fn print_checklist() {
    println!("Nothing answered. Check:");
    println!("  - VCC, a common ground, and 3.3 V on CPUVDD");
    println!("  - EN on GP20, which is low now: tie EN to 3V3 instead, and VREG should show 5 V");
    println!("  - the UVLO pin: below its threshold, it holds the registers in reset");
    println!("  - CPUCLK on GP18, CPUDI on GP19, CPUCS on GP17");
    println!("  - CPUDO straight to GP16, with no buffer and no second chip");
    println!("If all is well, the frame is none of the six: see the `bd9202::layout` module.");
}
