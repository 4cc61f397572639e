//! A PWM whose period can be changed behind the driver's back.

use std::cell::Cell;
use std::rc::Rc;

use embedded_hal::pwm::{ErrorType, SetDutyCycle};

/// Like a timer's compare register, it keeps its count when TOP changes. Clones share that state.
#[derive(Clone)]
pub struct Timer<P> {
    pin: P,
    top: Rc<Cell<u16>>,
    count: Rc<Cell<u16>>,
}

impl<P: SetDutyCycle> Timer<P> {
    pub fn new(pin: P) -> Self {
        Self {
            top: Rc::new(Cell::new(pin.max_duty_cycle())),
            count: Rc::default(),
            pin,
        }
    }

    pub fn set_top(&mut self, top: u16) {
        self.top.set(top);
        if top != 0 {
            self.set_duty_cycle(self.count.get()).unwrap();
        }
    }
}

impl<P: ErrorType> ErrorType for Timer<P> {
    type Error = P::Error;
}

impl<P: SetDutyCycle> SetDutyCycle for Timer<P> {
    fn max_duty_cycle(&self) -> u16 {
        self.top.get()
    }

    fn set_duty_cycle(&mut self, count: u16) -> Result<(), P::Error> {
        self.count.set(count);
        let top = self.top.get().max(1);
        self.pin.set_duty_cycle_fraction(count.min(top), top)
    }
}
