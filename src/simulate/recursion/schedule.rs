//! An order of moves in which each needs only earlier ones, whatever the buffers.
//!
//! It works back from the end of the line, and makes a part only when the next cycle needs it.

use std::ops::Range;

use super::block::Block;
use super::chains::Chains;

/// Each allocation makes so many moves in its turn, at most.
const MOST_MOVES: usize = 256;

pub enum Move {
    /// In each pass a chain's first station starts a cycle, and every station finishes one and passes it on, until
    /// one gives no part. The passes are places in the rows of the chain's block.
    Passes { chain: usize, passes: Range<usize> },
    /// Some of the several good parts leave that a chain's last station has made.
    Send {
        chain: usize,
        parts: Range<u32>,
        is_last: bool,
    },
}

#[derive(Clone, Default)]
struct Stock {
    /// The parts that a chain's taker still needs for its next cycle.
    missing: u32,
    unsent: Range<u32>,
}

pub struct Schedule {
    /// For each chain.
    stocks: Vec<Stock>,
    /// The chain that is to move, or to call on another.
    at: usize,
    /// The chain that paces a run, and its passes since the start.
    pacing: usize,
    pub passes: u64,
}

impl Schedule {
    pub fn new(chains: &Chains, pacing: usize) -> Self {
        let takes = chains
            .all
            .iter()
            .map(|it| it.taker.map_or(u32::MAX, |(_, takes)| takes));
        Self {
            stocks: takes
                .map(|missing| Stock {
                    missing,
                    unsent: 0..0,
                })
                .collect(),
            at: chains.all.len() - 1,
            pacing,
            passes: 0,
        }
    }

    /// The next moves, as far as the pacing chain's `until`th pass. It draws what they need, and stops short
    /// where that would replace times which they use.
    pub fn plan(
        &mut self,
        chains: &Chains,
        blocks: &mut [Block],
        until: u64,
        moves: &mut Vec<Move>,
    ) {
        moves.clear();
        while self.passes < until && moves.len() < MOST_MOVES {
            let (at, chain, block) = (self.at, &chains.all[self.at], &mut blocks[self.at]);
            let Stock { missing, unsent } = self.stocks[at].clone();
            let mut delivered = 0;
            if !unsent.is_empty() {
                delivered = missing.min(unsent.end - unsent.start);
                let parts = unsent.start..unsent.start + delivered;
                self.stocks[at].unsent.start = parts.end;
                moves.push(Move::Send {
                    chain: at,
                    is_last: parts.end == unsent.end,
                    parts,
                });
            } else if let Some(&supplier) = chain
                .suppliers
                .iter()
                .find(|&&it| self.stocks[it].missing > 0)
            {
                self.at = supplier;
                continue;
            } else {
                if block.next == block.end {
                    if !moves.is_empty() {
                        return;
                    }
                    block.draw();
                }
                let first = block.next;
                let wanted = if at == self.pacing {
                    until - self.passes
                } else {
                    u64::MAX
                };
                let most = if chain.suppliers.is_empty() && chain.makes == 1 {
                    wanted
                } else {
                    1
                };
                let end = first + most.min((block.end - first) as u64) as usize;
                if chain.makes > 1 {
                    self.stocks[at].unsent = 0..block.good[first];
                    block.next = end;
                } else if chain.taker.is_none() {
                    block.next = end;
                }
                while block.next < end && delivered < missing {
                    delivered += block.good[block.next];
                    block.next += 1;
                }
                for &supplier in &chain.suppliers {
                    self.stocks[supplier].missing =
                        chains.all[supplier].taker.map_or(0, |(_, takes)| takes);
                }
                self.passes += if at == self.pacing {
                    (block.next - first) as u64
                } else {
                    0
                };
                moves.push(Move::Passes {
                    chain: at,
                    passes: first..block.next,
                });
            }
            if let Some((taker, _)) = chain.taker {
                self.stocks[at].missing -= delivered;
                self.at = if delivered == missing { taker } else { at };
            }
        }
    }
}
