//! A risk as JSON. Times and rates are in the line's unit.

use serde::Serialize;

use crate::evaluate::Range;
use crate::figures::{Delivery, LeadTimes, Method, Performance};
use crate::line::{Allocation, CardKind};
use crate::optimize::{Advice, Risk};

#[derive(Serialize)]
struct InputJson<'a> {
    station: &'a str,
    stop: Option<&'a str>,
    key: &'static str,
    share: f64,
    given: f64,
    uncertainty: f64,
}

#[derive(Serialize)]
struct AdviceJson<'a> {
    buffers: &'a Allocation,
    pallets: Option<u32>,
    conwip: Option<u32>,
    options: Vec<String>,
    #[serde(flatten)]
    advice: &'a Advice,
}

#[derive(Serialize)]
struct InputsJson<'a> {
    throughput: Range,
    method: Method,
    draws: usize,
    ranking: Vec<InputJson<'a>>,
    advice: Option<AdviceJson<'a>>,
}

#[derive(Serialize)]
pub(super) struct RiskJson<'a> {
    today: &'a Performance,
    lead_time: Option<LeadTimes>,
    demand: Option<&'a Delivery>,
    inputs: Option<InputsJson<'a>>,
    finished: bool,
}

impl<'a> RiskJson<'a> {
    pub fn of(risk: &'a Risk) -> Self {
        let advice = risk
            .recommendation()
            .zip(risk.advice.as_ref())
            .map(|(answer, advice)| {
                let (line, buffers) = (&answer.line, &answer.best.allocation);
                let [pallets, conwip] =
                    [CardKind::Pallets, CardKind::Conwip].map(|kind| line.count_of(kind, buffers));
                AdviceJson {
                    buffers,
                    pallets,
                    conwip,
                    options: line.names_in(line.bought),
                    advice,
                }
            });
        let inputs = risk.inputs.as_ref().map(|spread| {
            let ranking = spread.ranking.iter().map(|it| InputJson {
                station: &risk.line.stations[it.input.station].name,
                stop: it.input.stop.as_deref(),
                key: it.input.key.name(),
                share: it.share,
                given: it.input.given,
                uncertainty: it.input.share,
            });
            InputsJson {
                throughput: spread.throughput,
                method: spread.method,
                draws: spread.draws,
                ranking: ranking.collect(),
                advice,
            }
        });
        Self {
            today: &risk.today,
            lead_time: risk.lead_time,
            demand: risk.demand.as_ref(),
            inputs,
            finished: risk.is_finished(),
        }
    }
}
