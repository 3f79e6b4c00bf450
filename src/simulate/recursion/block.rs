//! The times and the scrap of one chain's next few passes, which all allocations share.

use std::ops::Range;
use std::sync::Arc;

use super::arrivals::Arrivals;
use super::chains::{Chain, Chains};
use super::inspector::{Inspector, ScrapMask};
use super::recipes::{Recipe, is_drawn_whole};
use crate::model::{CompiledStation, Model, StationId};
use crate::simulate::streams::{
    Purpose, Sampler, Streams, Strike, VECTORS_PER_DRAW, VectorFailures, VectorSampler,
    VectorStream,
};
use crate::simulate::vector::{Simd, Vector, Wide, with_best_instructions};

/// More allocations than this do not fit the cache together, so each runs `MOST_PARTS` in its turn.
const FEW_ALLOCATIONS: usize = 8;
/// Vectors of times that fit the fastest cache beside the history, and the bounds of a block.
const CACHED_VECTORS: usize = 384;
const LEAST_PARTS: usize = 16;
const MOST_PARTS: usize = 64;

/// One shape of a station's cycles, which any of its products may have with a mean of their own.
struct Form {
    /// Its mean is 1.
    sampler: VectorSampler,
    row: usize,
    longest_mean: f64,
}

/// The draws of a station whose cycles depend on what each element makes there.
struct Apart {
    forms: Vec<Form>,
    /// They are drawn as if every cycle were of the product that takes longest, and each product keeps those that strike
    /// before its own work is done. So a failure strikes the same pass in every allocation, whichever product is in it.
    failures: Vec<VectorFailures>,
}

enum Source {
    /// Whole cycles, with their repairs in them.
    Folded(Box<VectorStream>),
    Apart(Apart),
}

impl Apart {
    #[inline(always)]
    fn draw<S: Simd>(
        &mut self,
        simd: S,
        times: &mut [Vector],
        stride: usize,
        passes: Range<usize>,
        strikes: &mut [Vec<Strike>],
    ) {
        for form in &mut self.forms {
            form.sampler
                .fill(simd, &mut times[form.row * stride..][passes.clone()]);
        }
        if self.failures.is_empty() {
            return;
        }
        for (pass, strikes) in passes.zip(strikes) {
            let mut longest = Wide::splat(simd, 0.0);
            for form in &self.forms {
                longest = longest.max(times[form.row * stride + pass].on(simd) * form.longest_mean);
            }
            strikes.clear();
            for kind in &mut self.failures {
                kind.list(longest, strikes);
            }
        }
    }
}

pub struct Block {
    /// For each of the chain's stations.
    sources: Vec<Source>,
    inspectors: Vec<Inspector>,
    pub recipes: Vec<Option<Arc<[Recipe]>>>,
    arrivals: Vec<VectorStream>,
    makes: u32,
    /// The passes that are drawn at once, and those that a row has room for. A row is longer only where some
    /// stations work on earlier parts than the first does.
    parts: usize,
    pub length: usize,
    /// The passes that are drawn and yet to be made, as places in a row.
    pub next: usize,
    pub end: usize,
    /// A row for each station, then those of the arrivals, and then one for each further form.
    pub times: Vec<Vector>,
    /// A row for each station. `scrap` means nothing unless the passes `have_scrap`.
    pub strikes: Vec<Vec<Strike>>,
    pub scrap: Vec<ScrapMask>,
    pub have_scrap: bool,
    /// For each pass, the good parts that come out of the chain.
    pub good: Vec<u32>,
}

/// A station's recipe for each product, and the forms that they draw from. Its first form has its own row, and
/// the others take `rows` that are still free.
fn recipes_of(
    model: &Model,
    station: &CompiledStation,
    own_row: usize,
    rows: &mut usize,
    streams: &Streams,
) -> (Arc<[Recipe]>, Vec<Form>) {
    let (mut shapes, mut forms) = (Vec::<Sampler>::new(), Vec::<Form>::new());
    let mut recipe = |place: &u16| {
        let operation = &station.operations[usize::from(*place)];
        let Some(cycle) = &operation.cycle else {
            return Recipe {
                mean: 0.0,
                handling: 0.0,
                row: own_row,
            };
        };
        let shape = streams.samplers.of(cycle).with_mean_of_one();
        let nth = shapes
            .iter()
            .position(|it| *it == shape)
            .unwrap_or(shapes.len());
        if nth == shapes.len() {
            let row = if nth == 0 {
                own_row
            } else {
                std::mem::replace(rows, *rows + 1)
            };
            let sampler =
                VectorSampler::new(shape.clone(), streams.seed(station.id, Purpose::Cycles));
            forms.push(Form {
                sampler,
                row,
                longest_mean: 0.0,
            });
            shapes.push(shape);
        }
        forms[nth].longest_mean = forms[nth].longest_mean.max(cycle.mean());
        Recipe {
            mean: cycle.mean(),
            handling: operation.load + operation.unload,
            row: forms[nth].row,
        }
    };
    let recipes = match model.has_operations && !station.operation_of.is_empty() {
        true => station.operation_of.iter().map(recipe).collect(),
        false => [recipe(&0)].into(),
    };
    (recipes, forms)
}

impl Block {
    /// `lag` is the most passes by which a station is behind the first.
    pub fn new(
        model: &Model,
        chains: &Chains,
        chain: &Chain,
        allocations: usize,
        lag: usize,
        streams: &Streams,
    ) -> Self {
        let stations = Vec::from_iter(
            chains.stations[chain.nodes.clone()]
                .iter()
                .map(|&it| &model.stations[it]),
        );
        let gap = model
            .arrivals
            .iter()
            .filter(|_| stations[0].id == StationId::at(0));
        let takes = model.buffers[stations[0].buffer()].takes;
        let of_arrivals = gap.flat_map(|gap| (0..takes).flat_map(|_| Arrivals::times(gap)));
        let arrivals = Vec::from_iter(
            of_arrivals
                .zip(0..)
                .map(|(time, row)| streams.vector_arrivals(&time, row)),
        );
        let mut rows = stations.len() + arrivals.len();
        let source = |(row, station): (usize, &&CompiledStation)| {
            if is_drawn_whole(model, station) {
                return (
                    Source::Folded(Box::new(streams.vector_cycles(station))),
                    None,
                );
            }
            let (recipes, forms) = recipes_of(model, station, row, &mut rows, streams);
            let failures = VectorFailures::all(
                &station.stops,
                streams.samplers,
                streams.seed(station.id, Purpose::Cycles),
            );

            (Source::Apart(Apart { forms, failures }), Some(recipes))
        };
        let (sources, recipes): (Vec<_>, Vec<_>) = stations.iter().enumerate().map(source).unzip();
        let parts = match allocations > FEW_ALLOCATIONS {
            true => MOST_PARTS,
            false => (CACHED_VECTORS / rows.max(model.stations.len()))
                .clamp(LEAST_PARTS, MOST_PARTS)
                .next_multiple_of(VECTORS_PER_DRAW),
        };
        let length = parts + lag.next_multiple_of(parts);
        let cells = (length + 1) * stations.len();
        let inspector =
            |it: &&CompiledStation| Inspector::new(it, streams.seed(it.id, Purpose::Scrap));
        Self {
            inspectors: stations.iter().map(inspector).collect(),
            strikes: vec![
                Vec::new();
                if recipes.iter().any(Option::is_some) {
                    cells
                } else {
                    0
                }
            ],
            sources,
            recipes,
            arrivals,
            makes: chain.makes,
            parts,
            length,
            next: 0,
            end: 0,
            times: vec![Vector::default(); (length + 1) * rows],
            scrap: vec![ScrapMask::default(); cells],
            have_scrap: false,
            good: vec![chain.makes; length],
        }
    }

    /// From one row to the next. It is odd, so that the rows fall in different sets of the cache.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.length + 1
    }

    /// The cell at which the arrivals' rows begin.
    #[inline(always)]
    pub fn arrival_rows(&self) -> usize {
        self.sources.len() * self.stride()
    }

    /// For the passes after those that were drawn last.
    pub fn draw(&mut self) {
        self.next = self.end % self.length;
        self.end = self.next + self.parts;
        let (stride, passes) = (self.stride(), self.next..self.end);
        let cells = |row: usize| row * stride + passes.start..row * stride + passes.end;
        for (row, source) in self.sources.iter_mut().enumerate() {
            match source {
                Source::Folded(stream) => stream.fill(&mut self.times[cells(row)]),
                Source::Apart(apart) => {
                    let (times, strikes) = (&mut self.times, &mut self.strikes[cells(row)]);
                    with_best_instructions!(simd => apart.draw(simd, times, stride, passes.clone(), strikes))
                }
            }
        }
        for (stream, row) in self.arrivals.iter_mut().zip(self.sources.len()..) {
            stream.fill(&mut self.times[cells(row)]);
        }
        self.inspect();
    }

    fn inspect(&mut self) {
        let finds_scrap = self.inspectors.iter().any(Inspector::finds_scrap);
        let (stride, passes) = (self.stride(), self.next..self.end);
        if std::mem::replace(&mut self.have_scrap, finds_scrap) && !finds_scrap {
            self.good.fill(self.makes);
        }
        if !finds_scrap {
            return;
        }
        let good = &mut self.good[passes.clone()];
        good.fill(self.makes);
        for (inspector, row) in self
            .inspectors
            .iter_mut()
            .zip(self.scrap.chunks_mut(stride))
        {
            match inspector.finds_scrap() {
                true => inspector.inspect(&mut row[passes.clone()], good),
                false => row[passes.clone()].fill(ScrapMask::default()),
            }
        }
    }
}
