//! The steps of a machine's cycle.

use crate::model::{ProductId, ResourceId, typed_id};

typed_id! {
    /// A machine, among those of all stations.
    MachineId
}

/// What a step is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Load,
    /// The machine's own running, or a cycle by hand.
    Run,
    Unload,
    /// The nth of the station's stops.
    Stop(u32),
}

/// What goes with the running of a cycle, under the rules of operations.
#[derive(Clone, Copy, Default)]
pub struct Routine {
    pub load: f64,
    pub unload: f64,
    pub operator: Option<ResourceId>,
}

/// A stretch of a cycle that nothing interrupts.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub time: f64,
    pub task: Task,
    /// What it waits for, and then holds until it ends.
    pub resource: Option<ResourceId>,
}

/// What a machine has done, and how far it is through its cycle.
#[derive(Default)]
pub struct Work {
    /// None for a cycle that nothing interrupts.
    pub steps: Vec<Step>,
    done: usize,
    /// Its cycles begun, and the first that may begin with a stop.
    pub cycles: u64,
    pub next_due: u64,
    /// The product of its last cycle.
    pub set_for: Option<ProductId>,
}

impl Work {
    /// The step that the machine is at.
    #[inline(always)]
    pub fn step(&self) -> &Step {
        &self.steps[self.done]
    }

    /// Goes on to the next step. False if there is none, and the cycle is over.
    #[inline(always)]
    pub fn move_on(&mut self) -> bool {
        self.done += 1;
        if self.done == self.steps.len() {
            self.steps.clear();
            self.done = 0;
        }
        self.done > 0
    }
}
