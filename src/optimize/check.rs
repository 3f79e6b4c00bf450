//! The last word on a recommendation: the exact chain, or a simulation on random numbers that the search did not use.

use super::Recommendation;
use crate::cancel::Cancel;
use crate::error::Result;
use crate::evaluate::{Method, Performance, Settings, evaluate};
use crate::line::{Line, TimeUnit};

impl Recommendation {
    /// Fills in `checked`, and today's figures beside it. `watch` sees the recommendation's as they firm up.
    pub(crate) fn check(
        &mut self,
        line: &Line,
        settings: Settings,
        cancel: &Cancel,
        watch: &mut dyn FnMut(&Performance),
    ) -> Result<()> {
        let method = if settings.method == Method::Exact {
            Method::Exact
        } else {
            Method::Auto
        };
        let best = line.with_buffers(&self.buffers)?;
        let settings = Settings { method, ..settings };
        let mut checked = evaluate(&best, settings, cancel, watch)?;
        if let Some(target) = self.target.map(|target| target * (1.0 - 1e-9)) {
            let noise = |checked: &Performance| checked.half_width.unwrap_or(0.0);
            if (checked.throughput - target).abs() < noise(&checked) && settings.parts.is_none() {
                checked = evaluate(
                    &best,
                    Settings {
                        precision: settings.precision / 5.0,
                        ..settings
                    },
                    cancel,
                    watch,
                )?;
            }
            let confirmed = checked.converged && checked.throughput - noise(&checked) >= target;
            self.target_confirmed = Some(confirmed);
            if !confirmed {
                let wanted = TimeUnit::show_rate(line.unit, target);
                let got = checked.throughput_text();
                self.notes.push(format!(
                    "the check cannot confirm the target of {wanted}: it gives {got}; allow more budget"
                ));
            }
        }
        if !checked.converged {
            self.notes
                .push("the check did not settle, so do not trust its WIP and cycle time".into());
        }
        self.checked = Some(checked);
        self.today = match best == *line {
            true => self.checked.clone(),
            false => Some(evaluate(
                line,
                Settings {
                    method: Method::Auto,
                    ..settings
                },
                cancel,
                &mut |_| {},
            )?),
        };
        Ok(())
    }
}
