//! What each priced option gains by itself, whether or not a search chooses it.

use super::gain_estimator::{GainEstimator, Length};
use super::improvement::Gain;
use crate::cancel::Cancel;
use crate::figures::{Appraisal, Failure, Performance, Settings};
use crate::line::{Line, OptionSet};

/// One option on today's line, with today's buffers and any places that come with it.
#[derive(Clone, Debug)]
pub struct OptionGain {
    /// Its place among the line's options.
    pub upgrade: usize,
    pub gain: Gain,
    pub money: Option<Appraisal>,
}

pub fn option_gains(
    line: &Line,
    today: &Performance,
    settings: Settings,
    cancel: &Cancel,
) -> Result<Vec<OptionGain>, Failure> {
    let bought = |upgrade| {
        let bought = line.with_option_set(OptionSet::only(upgrade)).ok()?;
        let mut allocation = bought.today();
        allocation.places = bought.paid_places(true);
        Some((upgrade, bought.with_allocation(&allocation)))
    };
    let (upgrades, lines): (Vec<usize>, Vec<Line>) =
        (0..line.upgrades.len()).filter_map(bought).unzip();
    if lines.is_empty() || today.throughput <= 0.0 {
        return Ok(Vec::new());
    }
    let gains = GainEstimator::new(line, today, lines.len(), settings, cancel)?
        .gains(&lines, Length::Sharp(&[]))?;
    let each = upgrades.into_iter().zip(&lines).zip(gains);
    Ok(each
        .map(|((upgrade, changed), gain)| OptionGain {
            upgrade,
            gain,
            money: gain.appraised(line, today, changed, line.upgrades[upgrade].cost),
        })
        .collect())
}
