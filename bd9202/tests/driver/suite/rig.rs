//! One chip with EN, for the sweeps and random mixes.

use backlight_sim::{Bus, ControlPin, Delay, Device, Pin, Sim, StatusPin};
use backlight_tests::rig::{Output, Rig, Rng, same, told};
use backlight_tests::sweep;
use bd9202::registers::{LEDEN, LedEn, PWMCNT, PwmCnt, SetPwm1, setpwm1};
use bd9202::{Brightness, Channel, Config, Enable, Error, FaultPins};
use embedded_hal_bus::spi::ExclusiveDevice;
use model::Fault;

use super::{Bd9202, Board, Flavour, duty, model};

/// On the model's own `SpiDevice`.
pub type DeviceRig = ChipRig<Device>;
/// On embedded-hal-bus's, where the chip select and the bus fail apart.
pub type ExclusiveDeviceRig = ChipRig<ExclusiveDevice<Bus, ControlPin, Delay>>;

pub trait Spi: embedded_hal::spi::SpiDevice + embedded_hal_async::spi::SpiDevice {
    fn to(sim: &Sim, model: &model::Bd9202) -> Self;
}

impl Spi for Device {
    fn to(_: &Sim, model: &model::Bd9202) -> Self {
        model.spi()
    }
}

impl Spi for ExclusiveDevice<Bus, ControlPin, Delay> {
    fn to(sim: &Sim, model: &model::Bd9202) -> Self {
        Self::new(sim.bus(), model.cs(), sim.delay()).unwrap()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Op {
    Init,
    Reset,
    SetDuty(usize, u16),
    SetAll([u16; 8]),
    SetFullBrightness,
    ForceOn(usize),
    Blank,
    Unblank,
    Refresh,
    WriteLow(usize, u8),
    WriteLedEn(u8),
    WritePwmCnt(u8),
    Check,
    ReadDuties,
    ReadRegister,
    PowerUp,
    PowerDown,
    ClearLatch,
    ClearLatchByReset,
    Adopt,
    Probe,
}

/// The request, in the datasheet's terms.
#[derive(Default)]
struct Request {
    duties: [u16; 8],
    forced: [bool; 8],
    pwmcnt: u8,
    blanked: bool,
    powered: bool,
}

impl Request {
    fn note(&mut self, op: Op) {
        match op {
            Op::Init | Op::Reset => {
                let powered = self.powered || matches!(op, Op::Init);
                *self = Self {
                    pwmcnt: 1,
                    powered,
                    ..Self::default()
                };
            }
            Op::SetDuty(at, clocks) => (self.duties[at], self.forced[at]) = (clocks, false),
            Op::SetAll(duties) => (self.duties, self.forced) = (duties, [false; 8]),
            Op::SetFullBrightness => self.note(Op::SetAll([1024; 8])),
            Op::ForceOn(only) => self.forced = std::array::from_fn(|at| at == only),
            Op::Blank => self.blanked = true,
            Op::Unblank => self.blanked = false,
            Op::WriteLow(at, low) => {
                self.forced[at] |= self.duties[at] == 1024;
                self.duties[at] = self.duties[at].min(1023) / 256 * 256 + u16::from(low);
            }
            Op::WriteLedEn(bits) => {
                self.forced = std::array::from_fn(|at| bits >> at & 1 == 1);
                for at in (0..8).filter(|&at| !self.forced[at]) {
                    self.duties[at] = self.duties[at].min(1023);
                }
            }
            Op::WritePwmCnt(bits) => {
                self.pwmcnt = bits;
                if bits == 0x80 {
                    self.note(Op::SetAll([0; 8]));
                }
            }
            Op::PowerUp | Op::Adopt | Op::Probe => self.powered = true,
            Op::PowerDown => self.powered = false,
            _ => {}
        }
    }

    fn light(&self) -> [u16; 8] {
        std::array::from_fn(|at| match self.duties[at] {
            _ if !self.powered || self.blanked || self.pwmcnt == 0x80 => 0,
            clocks if clocks == 1024 || self.forced[at] => 1024,
            clocks => clocks * u16::from(self.pwmcnt),
        })
    }
}

pub struct ChipRig<SPI> {
    board: Board,
    en: ControlPin,
    chip: Bd9202<SPI, Enable<ControlPin, Delay>>,
    pins: FaultPins<StatusPin, StatusPin>,
    request: Request,
    /// `adopt` was told that EN is high while it was low. If EN then fails, the driver cannot know better.
    is_misled: bool,
}

const SCENE: Op = Op::SetAll([0, 100, 255, 256, 512, 819, 1023, 1024]);
const FAULTS: [Fault; 4] = [
    Fault::ThermalShutdown,
    Fault::ExtUnderVoltage,
    Fault::OverVoltage,
    Fault::LedOpen(model::Channel::Led8),
];

impl<SPI: Spi> Rig for ChipRig<SPI> {
    type Op = Op;

    const OPS: &[Op] = &[
        Op::Init,
        Op::Reset,
        Op::SetDuty(3, 255),
        Op::SetAll([1024, 100, 256, 255, 1, 0, 1024, 700]),
        Op::SetFullBrightness,
        Op::ForceOn(1),
        Op::Blank,
        Op::Unblank,
        Op::Refresh,
        Op::WriteLow(7, 0x55),
        Op::WriteLedEn(0x11),
        Op::WritePwmCnt(0x00),
        Op::WritePwmCnt(0x01),
        Op::WritePwmCnt(0x80),
        Op::Check,
        Op::ReadDuties,
        Op::ReadRegister,
        Op::PowerUp,
        Op::PowerDown,
        Op::ClearLatch,
        Op::ClearLatchByReset,
        Op::Adopt,
        Op::Probe,
    ];
    const SET_UPS: &[&[Op]] = &[
        &[],
        &[Op::Init, SCENE],
        &[Op::Init, SCENE, Op::Blank],
        &[Op::Init, SCENE, Op::PowerDown],
        &[Op::Init, Op::WritePwmCnt(0x80), SCENE],
    ];
    const RECOVERY: &[Op] = &[Op::ClearLatch];
    const NEXT_CALLS: usize = 1;

    fn new(sim: &Sim) -> Self {
        let board = Board::new(sim, model::Config::new());
        let (model, en) = (&board.model, board.model.en());
        Self {
            chip: Bd9202::new(SPI::to(sim, model)).with_enable(
                en.clone(),
                sim.delay(),
                Config::new(),
            ),
            pins: FaultPins::new(model.fail1(), model.fail2()),
            request: Request {
                pwmcnt: 1,
                ..Request::default()
            },
            is_misled: false,
            en,
            board,
        }
    }

    async fn call(&mut self, op: Op) -> Result<(), String> {
        self.request.note(op);
        self.is_misled |= matches!(op, Op::Adopt) && !self.en.is_driven_high();
        let (chip, pins) = (&mut self.chip, &mut self.pins);
        let result = match op {
            Op::Init => chip.init().future().await,
            Op::Reset => chip.reset().future().await,
            Op::SetDuty(at, clocks) => chip.set_duty(Channel::ALL[at], duty(clocks)).future().await,
            Op::SetAll(duties) => chip.set_all(&duties.map(duty)).future().await,
            Op::SetFullBrightness => chip.set_brightness(Brightness::FULL).future().await,
            Op::ForceOn(at) => chip.force_on(&[Channel::ALL[at]]).future().await,
            Op::Blank => chip.blank().future().await,
            Op::Unblank => chip.unblank().future().await,
            Op::Refresh => chip.refresh().future().await,
            Op::WriteLow(at, low) => {
                chip.write_register(setpwm1(Channel::ALL[at]), SetPwm1::from_bits(low))
                    .future()
                    .await
            }
            Op::WriteLedEn(bits) => {
                chip.write_register(LEDEN, LedEn::from_bits(bits))
                    .future()
                    .await
            }
            Op::WritePwmCnt(bits) => {
                chip.write_register(PWMCNT, PwmCnt::from_bits(bits))
                    .future()
                    .await
            }
            Op::Check => chip.check().future().await.map(drop),
            Op::ReadDuties => chip.read_duties().future().await.map(drop),
            Op::ReadRegister => chip.read_register(LEDEN).future().await.map(drop),
            Op::PowerUp => chip.power_up().future().await,
            Op::PowerDown => chip.power_down().future().await,
            Op::Adopt => chip.adopt().future().await,
            Op::Probe => chip.probe().future().await.map(drop),
            Op::ClearLatch => return told(chip.clear_latch(pins).future().await),
            Op::ClearLatchByReset => {
                let mut delay = self.board.sim.delay();
                return told(chip.clear_latch_by_reset(pins, &mut delay).future().await);
            }
        };
        match result {
            // Refusals, which other tests cover; no access has failed.
            Err(Error::PoweredDown) if !self.request.powered => Ok(()),
            Err(Error::NotRunning) => Ok(()),
            // Does as the error says. The rig's chip was idle, so the request stands.
            Err(Error::NotAdopted) => {
                assert!(matches!(
                    chip.adopt().future().await,
                    Err(Error::NotRunning)
                ));
                told(chip.refresh().future().await)
            }
            other => told(other),
        }
    }

    fn settles(op: Op) -> bool {
        !matches!(op, Op::Adopt | Op::Probe)
    }

    fn compare(&self) -> Result<(), String> {
        same("EN", self.en.is_driven_high(), self.request.powered)?;
        same("the chip select", self.board.model.is_selected(), false)?;
        same("the light", self.board.light(), self.request.light())
    }

    fn outputs(&self) -> Vec<Output> {
        Vec::from([Pin::En, Pin::Cs].map(|pin| (self.board.model.id(), pin)))
    }

    fn compare_without(&self, (_, dead): Output) -> Result<(), String> {
        if self.is_misled && dead == Pin::En {
            self.board.sim.clear_breaches();
        }
        let (light, asked) = (self.board.light(), self.request.light());
        let is_excused = dead == Pin::Cs && self.request.powered;
        if is_excused
            || light
                .iter()
                .zip(&asked)
                .all(|(light, asked)| light <= asked)
        {
            return Ok(());
        }
        Err(format!("the light is {light:?}, above {asked:?}"))
    }

    fn randomize(op: Op, rng: &mut Rng) -> Op {
        let at = rng.usize(..8);
        match op {
            Op::SetDuty(..) => Op::SetDuty(at, rng.u16(..1200).min(1024)),
            Op::SetAll(_) => Op::SetAll([(); 8].map(|()| rng.u16(..1200).min(1024))),
            Op::ForceOn(_) => Op::ForceOn(at),
            Op::WriteLow(..) => Op::WriteLow(at, rng.u8(..)),
            Op::WriteLedEn(_) => Op::WriteLedEn(rng.u8(..)),
            other => other,
        }
    }

    fn inject(&mut self, rng: &mut Rng) {
        self.board.model.inject(FAULTS[rng.usize(..FAULTS.len())]);
    }

    fn heal(&mut self) {
        FAULTS
            .into_iter()
            .for_each(|fault| self.board.model.remove(fault));
    }
}

#[test]
fn the_next_call_mends_any_failed_access() {
    sweep::fail_every_access::<DeviceRig>();
    sweep::fail_every_access::<ExclusiveDeviceRig>();
}

#[test]
fn check_mends_a_wipe_between_any_two_frames() {
    for set_up in DeviceRig::SET_UPS {
        for &op in DeviceRig::OPS {
            for frame in 0.. {
                let (sim, mut rig) = sweep::prepared::<DeviceRig>(set_up);
                let (model, before) = (rig.board.model.clone(), rig.board.model.frame_count());
                sim.before_frame(frame, move || model.brown_out());
                // The wipe may well make this call fail, for instance in its link test.
                let _ = embassy_futures::block_on(rig.call(op));
                sim.clear_schedule();
                if rig.board.model.frame_count() - before <= frame {
                    break;
                }
                for next in [Op::Check, Op::Unblank] {
                    embassy_futures::block_on(rig.call(next)).unwrap();
                    assert_eq!(
                        rig.compare(),
                        Ok(()),
                        "{set_up:?}, {op:?}, frame {frame}, {next:?}"
                    );
                }
                assert_eq!(sim.breaches(), []);
            }
        }
    }
}
