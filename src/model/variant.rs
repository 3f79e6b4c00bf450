//! One thing that can be simulated.

use std::sync::Arc;

use super::compiled::Model;
use crate::line::{Allocation, Line};

#[derive(Clone, Debug)]
pub struct Variant {
    pub model: Arc<Model>,
    pub allocation: Allocation,
    /// The units of budget that it uses, for a goal that weighs those.
    pub spend: u64,
}

impl Variant {
    /// A line with its own buffers.
    pub fn of(line: &Line) -> Self {
        Self::new(&Model::compile(line).into(), line.today())
    }

    pub fn new(model: &Arc<Model>, allocation: Allocation) -> Self {
        Self {
            model: Arc::clone(model),
            allocation,
            spend: 0,
        }
    }

    /// A changed line with its own buffers, which meets the same random numbers as this variant.
    pub fn changed_to(&self, line: &Line) -> Self {
        let model = Model::compile(line).coupled_to(&self.model);
        Self::new(&model.into(), line.today())
    }

    pub fn with_allocation(self, allocation: Allocation) -> Self {
        Self { allocation, ..self }
    }

    pub fn spending(self, spend: u64) -> Self {
        Self { spend, ..self }
    }
}
