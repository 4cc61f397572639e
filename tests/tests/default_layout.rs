//! What must hold of a BD9202's default frame, whichever of the six `KnownLayout::DEFAULT` is.

use backlight_sim::{Sim, bd9202 as model};
use bd9202::layout::{KnownLayout, ReadBit, SpareBit};
use bd9202::{Bd9202, Error};
use embedded_hal::digital::PinState;

fn as_the_driver_names_it(layout: model::Layout) -> KnownLayout {
    let spare = match layout.spare() {
        model::Spare::BeforeAddress => SpareBit::BeforeAddress,
        model::Spare::AfterAddress => SpareBit::AfterAddress,
        model::Spare::AfterData => SpareBit::AfterData,
        other => panic!("the driver has no {other:?}"),
    };
    match layout.read() {
        PinState::High => KnownLayout::new(spare, ReadBit::High),
        PinState::Low => KnownLayout::new(spare, ReadBit::Low),
    }
}

#[test]
fn init_accepts_only_the_default_and_probe_finds_all_six() {
    for &layout in model::Layout::ALL {
        for idle in [PinState::Low, PinState::High] {
            let (sim, spoken) = (Sim::new(), as_the_driver_names_it(layout));
            sim.bus().set_idle_miso(idle);
            let chip = model::Bd9202::new(&sim, model::Config::new().with_layout(layout));

            match Bd9202::new(chip.spi()).init() {
                Ok(()) => assert_eq!(spoken, KnownLayout::DEFAULT),
                Err(Error::Link(_)) => assert_ne!(spoken, KnownLayout::DEFAULT),
                Err(other) => panic!("{other}"),
            }
            assert_eq!(Bd9202::new(chip.spi()).probe(), Ok(spoken));

            sim.advance(chip.pwm_period());
            let peaks = model::Channel::ALL.map(|channel| chip.peak_light(channel));
            assert_eq!((peaks, sim.breaches()), ([0.0; 8], vec![]));
        }
    }
}
