//! The JSON that scripts read.

use serde::Serialize;

use super::Recommendation;
use crate::line::Allocation;
use crate::optimize::Answer;

#[derive(Serialize)]
struct Kept {
    buffers: Allocation,
    score: f64,
}

#[derive(Serialize)]
struct Row {
    state: u64,
    kept: Vec<Kept>,
}

#[derive(Serialize)]
struct Stage<'a> {
    station: &'a str,
    /// The feeder, where the buffer is a feed's.
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<&'a str>,
    rows: Vec<Row>,
}

#[derive(Serialize)]
struct WithStages<'a> {
    #[serde(flatten)]
    recommendation: Recommendation,
    stages: Vec<Stage<'a>>,
}

pub fn text(value: &impl Serialize) -> anyhow::Result<String> {
    // JSON lets these controls stand bare in a string, but a terminal may obey them.
    let escape = |c: char| match c {
        '\u{7f}'..='\u{9f}' => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    };
    let json = serde_json::to_string_pretty(value)? + "\n";
    Ok(if json.contains(|c| ('\u{7f}'..='\u{9f}').contains(&c)) {
        json.chars().map(escape).collect()
    } else {
        json
    })
}

pub fn answer(answer: &Answer) -> anyhow::Result<String> {
    text(&Recommendation::of(answer))
}

pub fn with_stages(answer: &Answer) -> anyhow::Result<String> {
    let row = |row: &crate::optimize::Row| Row {
        state: row.state,
        kept: row
            .kept()
            .iter()
            .map(|kept| Kept {
                buffers: kept.allocation(),
                score: kept.score.value,
            })
            .collect(),
    };
    let stages = answer
        .stages
        .iter()
        .map(|stage| Stage {
            station: &answer.line.stations[answer.line.station_after(stage.buffer)].name,
            from: answer
                .line
                .layout
                .feeder(stage.buffer)
                .map(|at| &*answer.line.stations[at].name),
            rows: stage.rows.iter().map(row).collect(),
        })
        .collect();
    text(&WithStages {
        recommendation: Recommendation::of(answer),
        stages,
    })
}
