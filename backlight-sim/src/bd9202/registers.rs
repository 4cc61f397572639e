//! The register file.

pub(super) const LAST_ADDRESS: u8 = 0x11;
/// Clocks in a PWM period.
pub(super) const FULL: u16 = 1024;

const PWMCNT: usize = 0x00;
const LEDEN: usize = 0x01;
const SETPWM: usize = 0x02;

const PWMEN: u8 = 0x01;
const PARADRV: u8 = 0x02;
const PWMRST: u8 = 0x80;

#[derive(Debug, Default)]
pub(super) struct Registers {
    pub(super) bytes: [u8; 18],
    /// The SETPWM pairs as numbers.
    pub(super) duties: [u16; 8],
}

impl Registers {
    pub(super) fn read(&self, address: u8) -> u8 {
        *self.bytes.get(usize::from(address)).unwrap_or(&0)
    }

    pub(super) fn write(&mut self, address: u8, data: u8) {
        match usize::from(address) {
            // Only PWMRST itself can change while it is, or becomes, set.
            PWMCNT if self.in_reset() || data & PWMRST != 0 => {
                *self = Self::default();
                self.bytes[PWMCNT] = data & PWMRST;
            }
            _ if self.in_reset() || address > LAST_ADDRESS => {}
            PWMCNT => self.bytes[PWMCNT] = data & (PARADRV | PWMEN),
            LEDEN => self.bytes[LEDEN] = data,
            index => {
                let low = index & !1;
                self.bytes[index] = if index == low { data } else { data & 0x03 };
                self.duties[(low - SETPWM) / 2] =
                    u16::from_le_bytes([self.bytes[low], self.bytes[low + 1]]);
            }
        }
    }

    pub(super) fn in_reset(&self) -> bool {
        self.bytes[PWMCNT] & PWMRST != 0
    }

    pub(super) fn pwm_enabled(&self) -> bool {
        self.bytes[PWMCNT] & PWMEN != 0
    }

    /// For how many clocks of a period each output is on, given the duties that the counter has
    /// taken up.
    pub(super) fn outputs(&self, duties: &[u16; 8]) -> [u16; 8] {
        let mut outputs = if self.pwm_enabled() { *duties } else { [0; 8] };
        let mut forced = self.bytes[LEDEN];
        while forced != 0 {
            outputs[forced.trailing_zeros() as usize] = FULL;
            forced &= forced - 1;
        }
        if self.bytes[PWMCNT] & PARADRV != 0 {
            for pair in outputs.chunks_exact_mut(2) {
                pair[1] = pair[0];
            }
        }
        outputs
    }
}
