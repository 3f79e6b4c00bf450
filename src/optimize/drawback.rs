//! The buffers where one more place can lose throughput.

use crate::line::{Line, PerBuffer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Drawback {
    /// The ride grows with the places.
    LongerRide,
    /// Pallets that wait here are missing elsewhere.
    HoldsPallets,
    /// A list sends more parts to the lane with more room, though it may be the slower.
    DrawsParts,
}

pub fn drawbacks(line: &Line) -> PerBuffer<Option<Drawback>> {
    let layout = &line.layout;
    let mut all = layout.taker.map(|_, _| None);
    for buffer in layout.lane_buffers() {
        all[buffer] = Some(Drawback::DrawsParts);
    }
    for station in (0..line.stations.len()).filter(|&station| layout.on_pallets[station]) {
        all[line.buffer_before(station)] = Some(Drawback::HoldsPallets);
    }
    for buffer in all
        .ids()
        .filter(|&buffer| line.buffer(buffer).travel_per_place > 0.0)
    {
        all[buffer] = Some(Drawback::LongerRide);
    }
    all
}
