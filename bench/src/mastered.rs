//! The program that runs a panel with one EN line, a master level and a cap in the emulator.

use bd9202::{Brightness, Config, Duty, Enable, Master, Panel};

use crate::harness::figure;
use crate::stub::{Delay, Gpio, Spi};
use crate::timed::{self, Contestant, Ours};

/// xtask/src/bench/mastered.rs judges the light by these two.
const LEVEL: Brightness = Brightness::linear(0x8000);
const CAP: Duty = Duty::new(200).unwrap();

type Shared<const N: usize> = Panel<Ours, N, Enable<Gpio, Delay>>;
type Mastered<const N: usize> = Panel<Ours, N, Enable<Gpio, Delay>, Master<N>>;

/// Reports the RAM of the same panel without a master level, and then does as [`timed::serve`].
pub fn serve<const N: usize>() -> ! {
    figure("RAM", size_of::<Shared<N>>() - N * size_of::<Spi>());
    timed::serve::<Mastered<N>>()
}

impl<const N: usize> Contestant for Mastered<N> {
    type Duties = [[Duty; 8]; N];
    const CHIPS: usize = N;

    fn new() -> Self {
        let panel = <Panel<Ours, N> as Contestant>::new();
        let mut panel = panel
            .with_enable(Gpio(N), Delay(N + 1), Config::new())
            .with_master();
        panel.set_cap(CAP);
        panel
    }

    fn read_duties() -> Self::Duties {
        <Panel<Ours, N> as Contestant>::read_duties()
    }

    fn init(&mut self) -> Result<(), impl Sized> {
        self.init()?;
        self.set_brightness(LEVEL)
    }

    fn set_all(&mut self, duties: &Self::Duties) -> Result<(), impl Sized> {
        self.set_all(duties)
    }

    fn retry(&mut self) -> Result<(), impl Sized> {
        self.refresh()
    }
}
