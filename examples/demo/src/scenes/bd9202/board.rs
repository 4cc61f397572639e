//! The panel's wiring: a chip select for each chip, and one EN, FAIL1 and FAIL2 line for them all.

use std::array;

use backlight_sim::bd9202::{self as model, Channel};
use backlight_sim::{ControlPin, Sim, StatusPin};
use bd9202::{
    Bd9202, Config, Enable, FaultPins, Millis, NoDelay, Panel, PanelError, SupervisedPanel,
    Supervisor,
};

use super::zones::CHIPS;
use crate::stage::Stage;
use crate::tap::{BusLog, Tap};

pub type Models = [model::Bd9202; CHIPS];
pub type Firmware = crate::firmware::Firmware<
    SupervisedPanel<Bd9202<Tap>, CHIPS, Enable<ControlPin, NoDelay>>,
    FaultPins<StatusPin, StatusPin>,
>;

/// Both the highlight's updates and the supervisor's checks come this often.
pub const PERIOD: Millis = Millis::new(20);

pub fn add_models(sim: &Sim) -> Models {
    array::from_fn(|_| model::Bd9202::new(sim, model::Config::new()))
}

pub fn wire(sim: &Sim, models: &Models, bus: &BusLog) -> Firmware {
    let chips = models.each_ref().map(|chip| Bd9202::new(bus.tap(chip)));
    let en = ControlPin::joined(models.iter().map(model::Bd9202::en));
    let fail1 = StatusPin::joined(models.iter().map(model::Bd9202::fail1));
    let fail2 = StatusPin::joined(models.iter().map(model::Bd9202::fail2));
    let panel = Panel::new(chips).with_enable(en, NoDelay, Config::new());
    let light = Supervisor::new(panel, FaultPins::new(fail1, fail2)).with_check_interval(PERIOD);

    let models = models.clone();
    let stage = Stage::new(sim, move || {
        let light = |chip: &model::Bd9202| Channel::ALL.map(|led| chip.light(led));
        models.iter().flat_map(light).collect()
    });
    let mut app = Firmware::new(light, stage);
    app.narrator.describe_error = |error| match error {
        PanelError::Chip(chip, error) => format!("{error:?} on chip {}", chip.get()),
        other => other.to_string(),
    };
    app
}
