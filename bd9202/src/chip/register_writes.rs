//! What the user's write of a single register makes of the request.

use super::pending::PinWrites;
use super::shadow::Shadow;
use crate::duty::Duty;
use crate::led_pins::LedPins;
use crate::registers::{Address, Contents, PwmCnt};

impl Shadow {
    /// Asks for one register to be written, changed or not.
    pub(crate) fn set_register(&mut self, address: Address, data: u8) {
        let data = address.used_bits(data);
        match address.contents() {
            Contents::PwmCnt => self.set_pwmcnt(PwmCnt::from_bits(data)),
            Contents::LedEn => {
                self.leds.leden = LedPins(data);
                self.work.set_leden(true);
                for (pin, duty) in (0..8).zip(&mut self.leds.duties) {
                    if !self.leds.leden.contains(pin) {
                        *duty = Duty::saturating(duty.setpwm());
                    }
                }
            }
            Contents::SetPwm(pin, half) => {
                let old = self.leds.duties[pin % 8].setpwm();
                let mut bytes = old.to_le_bytes();
                bytes[half as usize] = data;
                let new = u16::from_le_bytes(bytes);
                // A channel that was full stays lit, but now as one that is forced on.
                self.work
                    .add_duties(self.leds.store(pin, Duty::saturating(new)));
                if new == old {
                    self.work.add_duties(PinWrites::of(half).of_pin(pin));
                }
            }
        }
    }

    fn set_pwmcnt(&mut self, pwmcnt: PwmCnt) {
        let was_held = self.pwmcnt.pwmrst();
        self.pwmcnt = pwmcnt;
        self.status.set_witness_overwritten(true);
        // Leaving the reset writes 0 anyway.
        if !was_held || pwmcnt != PwmCnt::new() {
            self.work.set_pwmcnt(true);
        }
        if pwmcnt.pwmrst() {
            self.pwmcnt = PwmCnt::RESET;
            self.leds = self.leds.cleared();
        } else if was_held {
            self.work.set_leave_reset(true);
            // The chip ignored whatever it was sent while it was held.
            if self.leds != self.leds.cleared() {
                self.work.rewrite();
            }
        }
    }
}
