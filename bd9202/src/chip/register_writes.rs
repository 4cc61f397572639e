//! What the user's write of a single register makes of the request.

use super::pending::{DutyWrites, PinWrites};
use super::shadow::Shadow;
use crate::duty::Duty;
use crate::led_pins::LedPins;
use crate::registers::{Address, Contents, Half, PwmCnt};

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
                let mut bytes = self.leds.duties[pin % 8].setpwm().to_le_bytes();
                bytes[half as usize] = data;
                let duty = Duty::saturating(u16::from_le_bytes(bytes));
                // A channel that was full stays lit, but now as one that is forced on.
                let mut writes = self.leds.store(pin, duty);
                if writes == DutyWrites::NONE {
                    let one = PinWrites::NONE.with_low(half == Half::Low);
                    writes = DutyWrites::of(pin, one.with_high_last(half == Half::High));
                }
                self.work.add_duties(writes);
            }
        }
    }

    fn set_pwmcnt(&mut self, pwmcnt: PwmCnt) {
        let was_held = self.mode.pwmrst();
        if pwmcnt.pwmen() && !self.mode.pwmen() && !was_held {
            self.work.before_pwm_starts();
        }
        self.mode = pwmcnt;
        self.status.set_witness_overwritten(true);
        // Leaving the reset writes 0 anyway.
        if !was_held || pwmcnt != PwmCnt::new() {
            self.work.set_pwmcnt(true);
        }
        if pwmcnt.pwmrst() {
            self.mode = PwmCnt::RESET;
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
