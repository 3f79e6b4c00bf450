//! One station's time, from the several ways in which its row may give it.

use super::record::Record;
use crate::files::sheet::table::MEAN_ROUNDING;
use crate::files::tables::Notes;
use crate::files::tables::words::DistributionKind;
use crate::files::tables::words::Meaning::{self, Greatest, Least, Likeliest, Of};
use crate::line::quantity::Quantity;
use crate::line::{Family, Key};

/// What a distribution's parameters are, in the order that simulation packages write them.
pub fn parameters(law: DistributionKind, count: usize) -> Result<&'static [Meaning], String> {
    Ok(match (law, count) {
        (DistributionKind::Fixed | DistributionKind::Of(Family::Exponential), 1)
        | (DistributionKind::Erlang(Some(_)), 1) => &[Of(Key::Mean)],
        (DistributionKind::Of(Family::Normal | Family::Lognormal), 2) => {
            &[Of(Key::Mean), Of(Key::Sd)]
        }
        (DistributionKind::Of(Family::Uniform) | DistributionKind::Triangular, 2) => {
            &[Least, Greatest]
        }
        (DistributionKind::Triangular, 3) => &Meaning::CORNERS,
        _ => {
            return Err(format!(
                "it is not known what {count} numbers of a {} time stand for; give its mean and \
                    its standard deviation in columns of their own",
                law.name()
            ));
        }
    })
}

fn triangle_sd(least: f64, likeliest: f64, greatest: f64) -> f64 {
    ((likeliest - least).powi(2) + (greatest - likeliest).powi(2) + (greatest - least).powi(2))
        .sqrt()
        / 6.0
}

impl Record {
    pub fn has_spread(&self) -> bool {
        !self.samples.is_empty()
            || self
                .values
                .keys()
                .any(|&key| key.is_spread() || key == Likeliest)
    }

    /// Keeps one way of saying each thing.
    pub fn prefer(&mut self, kept: Meaning, rivals: &[Meaning], notes: &mut Notes) {
        for rival in rivals {
            if self.values.contains_key(&kept) && self.values.remove(rival).is_some() {
                notes.add(format!(
                    "where a row gives both {0} and {1}, {0} is used",
                    kept.name(),
                    rival.name()
                ));
            }
        }
    }

    /// Makes a uniform or a triangular time of the limits, or else a spread.
    fn use_limits(&mut self, notes: &mut Notes) -> Result<(), String> {
        let likeliest = self.values.remove(&Likeliest);
        let limits = [Least, Greatest].map(|limit| self.values.remove(&limit));
        let mean = self.values.get(&Of(Key::Mean)).copied();
        let [Some(least), Some(greatest)] = limits else {
            if mean.is_none() && limits != [None; 2] && !self.values.contains_key(&Of(Key::Rate)) {
                return Err("limits need both a least and a greatest time; give the other".into());
            }
            self.values.extend(
                likeliest
                    .filter(|_| mean.is_none())
                    .map(|time| (Of(Key::Mean), time)),
            );
            return Ok(());
        };
        let low = least.size();
        let high = greatest.size();
        if low > high || low < 0.0 {
            return Err(
                "the limits must run from the least time, 0 or more, to the greatest; put \
                them in that order"
                    .into(),
            );
        }
        let middle = least.map(|_| (low + high) / 2.0);
        let corner = match (self.law, likeliest, mean) {
            (None | Some(DistributionKind::Triangular), Some(likeliest), _) => Some(likeliest),
            (Some(DistributionKind::Triangular), None, Some(mean)) => {
                notes.add("a triangle with no likeliest time is given the one that keeps its mean");
                Some(mean.map(|mean| 3.0 * mean - low - high))
                    .filter(|mode| (low..=high).contains(&mode.size()))
            }
            (Some(DistributionKind::Triangular), None, None) => {
                notes.add("a triangle with no likeliest time is taken to peak midway");
                Some(middle)
            }
            _ => None,
        };
        match (corner, self.law, mean.or(likeliest)) {
            (Some(corner), ..) => {
                self.values
                    .extend([(Least, least), (Likeliest, corner), (Greatest, greatest)]);
                self.law = None;
            }
            (None, Some(DistributionKind::Of(Family::Uniform)), _) | (None, None, None) => {
                if self.law.is_none() {
                    notes.add("a time with only its limits is read as uniform between them");
                }
                if mean
                    .is_some_and(|mean| (mean.size() / middle.size() - 1.0).abs() > MEAN_ROUNDING)
                {
                    notes.add(
                        "where a uniform time's mean is not midway between its limits, the \
                        limits are used",
                    );
                }
                self.values.retain(|key, _| !key.is_spread());
                self.values.extend([
                    (Of(Key::Mean), middle),
                    (Of(Key::Sd), least.map(|_| (high - low) / 12_f64.sqrt())),
                ]);
                self.law = Some(DistributionKind::Of(Family::Uniform));
            }
            (None, law, size) => {
                let size = size.unwrap_or(middle);
                self.values.insert(Of(Key::Mean), size);
                if !self.has_spread()
                    && !matches!(
                        law,
                        Some(
                            DistributionKind::Fixed
                                | DistributionKind::Of(Family::Exponential)
                                | DistributionKind::Erlang(Some(_))
                        )
                    )
                {
                    notes.add(
                        "where a mean has limits and no spread, it is given that of a \
                        triangle between them",
                    );
                    self.values.insert(
                        Of(Key::Sd),
                        least.map(|_| triangle_sd(low, size.size(), high)),
                    );
                }
            }
        }
        Ok(())
    }

    /// Some laws are known by their spread alone, and a line file has no word for others.
    fn use_law(&mut self, notes: &mut Notes) {
        let scv = match self.law {
            Some(DistributionKind::Fixed) => 0.0,
            Some(DistributionKind::Erlang(Some(stages))) => f64::from(stages).recip(),
            Some(DistributionKind::Of(Family::Exponential)) => {
                // A spread of 0 only fills its cell. Any other must agree, which the model checks.
                self.values
                    .retain(|key, value| !key.is_spread() || value.size() != 0.0);
                if self.has_spread() {
                    return;
                }
                1.0
            }
            Some(DistributionKind::Triangular) => {
                return notes
                    .add("a triangular time with no limits is read by its mean and spread alone");
            }
            _ => return,
        };
        self.law = None;
        if !self.has_spread() {
            self.values.insert(Of(Key::Scv), Quantity::Bare(scv));
        }
    }

    pub fn settle_cycle(&mut self, notes: &mut Notes) -> Result<(), String> {
        self.use_limits(notes)?;
        self.prefer(
            Likeliest,
            &[
                Of(Key::Mean),
                Of(Key::Rate),
                Of(Key::Scv),
                Of(Key::Cv),
                Of(Key::Sd),
            ],
            notes,
        );
        self.prefer(Of(Key::Mean), &[Of(Key::Rate)], notes);
        self.prefer(Of(Key::Sd), &[Of(Key::Scv), Of(Key::Cv)], notes);
        self.prefer(Of(Key::Scv), &[Of(Key::Cv)], notes);
        self.use_law(notes);
        Ok(())
    }

    /// Makes a settled time for a whole cycle that of each of its parts. A rate already counts parts.
    pub fn share_among(&mut self, parts: f64) {
        if self.values.contains_key(&Of(Key::Rate)) {
            return;
        }
        for (key, value) in &mut self.values {
            if key.is_corner() || matches!(key, Of(Key::Mean | Key::Sd)) {
                *value = value.map(|time| time / parts);
            }
        }
        self.samples.iter_mut().for_each(|time| *time /= parts);
    }

    /// The mean of a settled time, and its variance if it has one.
    pub fn moments(&self) -> Option<(f64, Option<f64>)> {
        let get = |meaning| {
            self.values
                .get(&meaning)
                .map(|value| value.ratio().unwrap_or(value.size()))
        };
        if !self.samples.is_empty() {
            let count = self.samples.len() as f64;
            let mean = self.samples.iter().sum::<f64>() / count;
            return Some((
                mean,
                Some(
                    self.samples
                        .iter()
                        .map(|time| (time - mean).powi(2))
                        .sum::<f64>()
                        / count,
                ),
            ));
        }
        if let [Some(least), Some(likeliest), Some(greatest)] = Meaning::CORNERS.map(get) {
            return Some((
                (least + likeliest + greatest) / 3.0,
                Some(triangle_sd(least, likeliest, greatest).powi(2)),
            ));
        }
        let mean = get(Of(Key::Mean)).or(get(Of(Key::Rate)).map(f64::recip))?;
        let sd = get(Of(Key::Sd)).or(get(Of(Key::Cv)).map(|cv| cv * mean));
        Some((
            mean,
            sd.map(|sd| sd * sd)
                .or(get(Of(Key::Scv)).map(|scv| scv * mean * mean)),
        ))
    }
}
