//! How events and breaches name chips and pins.

use std::fmt;

/// A part number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// ROHM BD9202EFS.
    Bd9202,
    /// Toshiba TB62771FTG.
    Tb62771,
    /// ROHM BD9420F.
    Bd9420,
    /// Fairchild ML4876.
    Ml4876,
    /// Renesas M62295GP.
    M62295,
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Bd9202 => "BD9202EFS",
            Self::Tb62771 => "TB62771FTG",
            Self::Bd9420 => "BD9420F",
            Self::Ml4876 => "ML4876",
            Self::M62295 => "M62295GP",
        })
    }
}

/// One chip of a [`Sim`](crate::Sim). Simulations built alike give their chips equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChipId {
    pub(crate) part: Part,
    pub(crate) index: usize,
}

impl ChipId {
    /// What kind of chip it is.
    pub fn part(self) -> Part {
        self.part
    }

    /// How many chips were added before it.
    pub fn index(self) -> usize {
        self.index
    }
}

impl fmt::Display for ChipId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} #{}", self.part, self.index)
    }
}

/// A connection between a chip and the microcontroller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pin {
    /// EN of the BD9202 or the TB62771.
    En,
    /// CPUCS of the BD9202.
    Cs,
    /// FAIL1 of the BD9202.
    Fail1,
    /// FAIL2 of the BD9202.
    Fail2,
    /// DIM of the TB62771.
    Dim,
    /// /FLT of the TB62771.
    Flt,
    /// STB of the BD9420.
    Stb,
    /// SEL of the BD9420.
    Sel,
    /// PWMA of the BD9420.
    PwmA,
    /// PWMB of the BD9420.
    PwmB,
    /// PWMC of the BD9420.
    PwmC,
    /// VREF of the BD9420.
    Vref,
    /// RT of the BD9420, through a buffer.
    Rt,
    /// ON/OFF of the ML4876.
    OnOff,
    /// L ON of the ML4876.
    LOn,
    /// The brightness control point of an ML4876 board.
    Brightness,
    /// The contrast control point of an ML4876 board.
    Contrast,
    /// P/C of the M62295.
    Pc,
    /// Adj2 of the M62295.
    Adj2,
    /// VSET of the BD9202.
    Vset,
}
