//! The program that runs a BD9202 driver in the emulator, on commands from `cargo xtask bench`.

use core::array::from_fn;
use core::hint::black_box;

use bd9202::{Bd9202, Duty, Independent, NoPin, Panel, WriteOnly};
use embedded_hal::spi::SpiDevice;

use crate::harness::{figure, halt, note, require};
use crate::port::Register;
use crate::stub::Spi;

const INIT: usize = 0;
/// Followed by a duty of 0 to 1024 for each channel.
const SET_ALL: usize = 1;
const RETRY: usize = 2;

pub type Ours = Bd9202<Spi, NoPin, Independent, WriteOnly>;

/// A driver under test.
pub trait Contestant {
    /// The duties of every channel.
    type Duties;
    const CHIPS: usize = 1;

    fn new() -> Self;
    fn read_duties() -> Self::Duties;
    fn init(&mut self) -> Result<(), impl Sized>;
    fn set_all(&mut self, duties: &Self::Duties) -> Result<(), impl Sized>;
    /// Carries out the request of a call that failed.
    fn retry(&mut self) -> Result<(), impl Sized>;
}

/// Has the emulator count the cycles of `function`, less those in the stub bus. Call the pointer
/// that is returned: the optimiser knows nothing of its arguments. The next [`note`] reports the count.
pub fn counted<S, I, R>(function: fn(&mut S, &I) -> R) -> fn(&mut S, &I) -> R {
    let function = black_box(function);
    Register::Timed.write(function as usize);
    Register::Untimed.write(<Spi as SpiDevice>::transaction as *const () as usize);
    function
}

/// Reports the driver's RAM, then obeys commands until the input ends.
pub fn serve<C: Contestant>() -> ! {
    let set_all = counted(|driver: &mut C, duties| driver.set_all(duties).map_err(drop));
    figure("RAM", size_of::<C>() - C::CHIPS * size_of::<Spi>());

    let mut driver = C::new();
    loop {
        match Register::Input.read() {
            INIT => note(driver.init()),
            SET_ALL => note(set_all(&mut driver, &C::read_duties())),
            RETRY => note(driver.retry()),
            _ => halt(),
        };
    }
}

impl Contestant for Ours {
    type Duties = [Duty; 8];

    fn new() -> Self {
        Bd9202::new(Spi(0)).write_only()
    }

    fn read_duties() -> Self::Duties {
        from_fn(|_| require(Duty::new(Register::Input.read() as u16).ok_or(())))
    }

    fn init(&mut self) -> Result<(), impl Sized> {
        self.init()
    }

    fn set_all(&mut self, duties: &Self::Duties) -> Result<(), impl Sized> {
        self.set_all(duties)
    }

    fn retry(&mut self) -> Result<(), impl Sized> {
        self.refresh()
    }
}

impl<const N: usize> Contestant for Panel<Ours, N> {
    type Duties = [[Duty; 8]; N];
    const CHIPS: usize = N;

    fn new() -> Self {
        Self::new(from_fn(|chip| Bd9202::new(Spi(chip)).write_only()))
    }

    fn read_duties() -> Self::Duties {
        from_fn(|_| Ours::read_duties())
    }

    fn init(&mut self) -> Result<(), impl Sized> {
        self.init()
    }

    fn set_all(&mut self, duties: &Self::Duties) -> Result<(), impl Sized> {
        self.set_all(duties)
    }

    fn retry(&mut self) -> Result<(), impl Sized> {
        self.refresh()
    }
}
