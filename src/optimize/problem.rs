//! A goal made definite for one line: the budget, and which allocations are allowed.

use std::ops::RangeInclusive;

use super::banks::Banks;
use super::budget_scale::{BudgetScale, prices_of_places};
use super::drawback::{Drawback, drawbacks};
use super::failure::{Failure, Need, Result};
use super::goal::Goal;
use crate::experiment::{Objective, ROUNDING, Score, Weights};
use crate::figures::Totals;
use crate::line::{Allocation, Bounds, BufferId, Line, PerBuffer, limits};
use crate::ordering::Order;

/// Where prices share no large factor, budgets that differ by less than the cheapest place over this
/// are treated alike.
const STEPS_IN_A_PLACE: u64 = 32;
/// A banded DP tells apart only so many sums within the price of the dearest place.
const STEPS_IN_A_BAND: u64 = 2;
/// A target is sought up to so many of the dearest places above the least.
const MOST_PLACES_SOUGHT: u64 = 1_000_000;

/// A service is sought up to a whole period's quota in each buffer, or so many places if that is more.
const LEAST_AMPLE: u32 = 200;
/// Added to each buffer's share, so that an empty one grows once the others are full.
const LEAST_SHARE: f64 = 1e-3;
/// At this scale even the least share fills any buffer.
const LARGEST_SCALE: f64 = 1e9;
/// Halvings that bring a scale down to its last digit.
const HALVINGS: u32 = 64;
/// The changes of count that go with each round of moves.
const NEARBY: [i32; 6] = [-4, -2, -1, 1, 2, 4];

/// Its budget, and the prices in its bounds, are in the grains of its scale.
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    pub line: &'a Line,
    pub goal: Goal,
    pub budget: u64,
    pub bounds: PerBuffer<Bounds>,
    pub scale: BudgetScale,
    /// The least difference of spending that is worth a search, or a state of the DP.
    pub step: u64,
    /// The cheapest allowed buffers.
    least: PerBuffer<u32>,
    /// What an allocation that is made by rule has at least: the minimums, and any places that cost nothing to keep.
    floor: PerBuffer<u32>,
    drawbacks: PerBuffer<Option<Drawback>>,
    pub banks: Option<Banks>,
    /// For each count of leading buffers, the spending that a banded DP keeps to.
    band: Option<Vec<RangeInclusive<u64>>>,
}

impl<'a> Problem<'a> {
    /// Refuses, before any search, a request that cannot be met.
    pub fn new(line: &'a Line, goal: &Goal) -> Result<Self> {
        let (scale, bounds) = BudgetScale::of(line, goal);
        let least_places = line.least_places(&bounds);
        let least = goal.spent(line, &least_places);
        if let Some(count) = line.cards.as_ref().map(|cards| *cards.allowed().start())
            && u64::from(count) > line.most_cards(&least_places)
        {
            return Err(Failure::NoRoomForPallets { count });
        }
        let budget = match (goal.budget, goal.has_target()) {
            (Some(budget), _) => budget,
            (None, true) => limits::BUDGET.most,
            (None, false) => goal.usual_budget(line).max(least),
        };
        if budget > limits::BUDGET.most {
            return Err(Failure::BudgetPastLimit(budget));
        }
        if goal.objective == Objective::Weighted && goal.weights == Weights::default() {
            return Err(Failure::NoWeights);
        }
        if least > budget {
            let minimums = goal.spent(line, &bounds.map(|_, bounds| bounds.min));
            let need = match line.price_of(line.bought) {
                _ if least > minimums => Need::Pallets,
                0 => Need::Minimums,
                _ => Need::Upgrades,
            };
            return Err(Failure::NeedPastBudget {
                need,
                least,
                budget,
            });
        }
        if let Some(target) = goal.target {
            check_target(line, target)?;
        }
        if goal.service.is_some()
            && !is_within_ceiling(line, line.demand.ok_or(Failure::NoQuota)?.rate())
        {
            return Err(Failure::QuotaPastCeiling);
        }
        let most = goal
            .profit
            .map_or(budget, |it| budget.min(least + it.most_for_places));
        let own = line.paid_places(goal.counts_new_spending());
        Ok(Self {
            floor: bounds.map(|buffer, bounds| own[buffer].clamp(bounds.min, bounds.max)),
            line,
            goal: goal.on(line),
            budget: scale.grains(most),
            bounds,
            scale,
            step: (line.cheapest_place() / scale.grain / STEPS_IN_A_PLACE).max(1),
            least: least_places,
            drawbacks: drawbacks(line),
            banks: Banks::of(line),
            band: None,
        })
    }

    pub fn cost(&self, places: &PerBuffer<u32>) -> u64 {
        let each = self.bounds.values().zip(places.values());
        each.map(|(bounds, &places)| bounds.cost(places)).sum()
    }

    pub fn dearest_place(&self) -> u64 {
        let prices = self.bounds.values().map(|bounds| bounds.cost(1));
        prices.max().unwrap_or(1)
    }

    /// The budgets that make a difference within the bounds.
    pub fn budget_range(&self) -> RangeInclusive<u64> {
        let most: u64 = self
            .bounds
            .values()
            .map(|bounds| bounds.cost(bounds.max))
            .sum();
        let least = self.cost(&self.least);
        let sought = match self.goal.service.and(self.line.demand) {
            Some(demand) => {
                least
                    + self.cost(
                        &self
                            .bounds
                            .map(|_, it| it.max.min((demand.quota as u32).max(LEAST_AMPLE))),
                    )
            }
            None => least + MOST_PLACES_SOUGHT * self.dearest_place(),
        };
        least..=most.min(sought).min(self.scale.grains(limits::BUDGET.most))
    }

    /// The same problem, with another budget.
    pub fn with_budget(&self, budget: u64) -> Self {
        Self {
            budget,
            ..self.clone()
        }
    }

    /// The sharing out of what the minimums leave, with prices rounded so that the budget is few steps,
    /// and no more than `most`. It has about as many allocations.
    pub fn coarsened(&self, most: u64) -> Self {
        let full = self.cost(&self.bounds.map(|_, bounds| bounds.max));
        let least = self.bounds.map(|_, bounds| bounds.min);
        let spare = self.budget.min(full) - self.cost(&least);
        let unit = self.step.max(spare.div_ceil(most));
        let mut coarse = self.clone();
        coarse.bounds = self.bounds.map(|_, bounds| Bounds {
            slot_size: ((bounds.cost(1) + unit / 2) / unit).max(1) as u32,
            min: 0,
            max: bounds.max - bounds.min,
        });
        coarse.with_budget(spare / unit)
    }

    /// The same problem, kept within `reach` places of an allowed allocation.
    /// Only every `nth` buffer may change.
    pub fn banded(&self, centre: &Allocation, reach: u32, nth: usize) -> Self {
        let narrowed = |buffer: BufferId, bounds: &Bounds| {
            let reach = if (buffer.position() + 1).is_multiple_of(nth) {
                reach
            } else {
                0
            };
            Bounds {
                min: centre[buffer].saturating_sub(reach).max(bounds.min),
                max: (centre[buffer] + reach).min(bounds.max),
                ..*bounds
            }
        };
        let slack = u64::from(reach) * self.dearest_place();
        let mut spent = 0;
        let mut band = vec![0..=slack];
        for (buffer, bounds) in self.bounds.iter() {
            spent += bounds.cost(centre[buffer]);
            band.push(spent.saturating_sub(slack)..=spent + slack);
        }
        Self {
            bounds: self.bounds.map(narrowed),
            band: Some(band),
            step: self.step.max(self.dearest_place() / STEPS_IN_A_BAND),
            ..self.clone()
        }
    }

    /// Each buffer in turn at the nearest sizes where throughput can jump, with the others in proportion. Moves of a place or two
    /// would not find those: whole packs, and with operators no places at all, which changes the order of their work.
    pub fn at_thresholds(&self, centre: &Allocation) -> Vec<Allocation> {
        let is_tended = self.line.stations.iter().any(|it| it.operator.is_some());
        let mut all = Vec::new();
        for (buffer, &places) in centre.iter() {
            let pack = self.line.takes(buffer);
            let allowed = self.least[buffer]..=self.bounds[buffer].max;
            let nearest = [places - places % pack, places.next_multiple_of(pack)];
            for size in nearest
                .into_iter()
                .chain(is_tended.then_some(0))
                .filter(|it| *it != places && allowed.contains(it))
            {
                let mut pinned = self.clone();
                (pinned.bounds[buffer].min, pinned.bounds[buffer].max) = (size, size);
                all.push(pinned.scaled(centre, self.budget));
            }
        }
        all.retain(|it| self.allows(it));
        all
    }

    /// Whether the goal never minds one more place where that can do no harm.
    pub fn favours_places(&self) -> bool {
        matches!(
            self.goal.objective,
            Objective::Throughput | Objective::Blocking
        )
    }

    /// Whether budget that is left over must go to this buffer, if it can.
    pub fn must_fill(&self, buffer: BufferId) -> bool {
        self.goal.spend_all || (self.favours_places() && self.drawbacks[buffer].is_none())
    }

    /// Whether the budget is spent as far as it can be, or is only a ceiling.
    pub fn spends_all(&self) -> bool {
        self.bounds.ids().all(|buffer| self.must_fill(buffer))
    }

    /// The units of the user's budget that an allocation uses.
    pub fn spend(&self, allocation: &Allocation) -> u64 {
        match self.goal.counts_new_spending() {
            true => self.line.new_spending(allocation),
            false => self.scale.money(self.cost(allocation)),
        }
    }

    /// The budget that buys nothing new, where today's places cost nothing to keep. Otherwise 0.
    pub fn free_budget(&self) -> u64 {
        u64::from(self.goal.counts_new_spending()) * self.cost(&self.floor).min(self.budget)
    }

    pub fn score(&self, allocation: &Allocation, totals: Totals) -> Score {
        self.goal.score(totals, self.spend(allocation))
    }

    pub fn allows(&self, allocation: &Allocation) -> bool {
        let Some(spare) = self.budget.checked_sub(self.cost(allocation)) else {
            return false;
        };
        let is_allowed = |(buffer, bounds): (BufferId, &Bounds)| {
            let places = allocation[buffer];
            bounds.allows(places)
                && !(self.must_fill(buffer) && places < bounds.max && bounds.cost(1) <= spare)
        };
        // Places that are given up in one buffer pay for none in another.
        let is_paid_for = || {
            !self.goal.counts_new_spending()
                || self
                    .goal
                    .budget
                    .is_none_or(|most| self.spend(allocation) <= most)
        };
        self.bounds.iter().all(is_allowed) && self.holds_its_cards(allocation) && is_paid_for()
    }

    pub fn holds_its_cards(&self, allocation: &Allocation) -> bool {
        self.line.cards.as_ref().is_none_or(|cards| {
            let count = allocation.cards.unwrap_or(cards.count);
            cards.allowed().contains(&count) && u64::from(count) <= self.line.most_cards(allocation)
        })
    }

    /// For each count of leading buffers, what they can have spent in an allowed allocation.
    pub fn spending_ranges(&self) -> Vec<RangeInclusive<u64>> {
        let cost_from = |index: usize, places: fn(&Bounds) -> u32| -> u64 {
            self.bounds
                .values()
                .skip(index)
                .map(|bounds| bounds.cost(places(bounds)))
                .sum()
        };
        let must_spend = match self.spends_all() {
            true => self
                .budget
                .saturating_sub(self.dearest_place() - 1)
                .min(cost_from(0, |bounds| bounds.max)),
            false => 0,
        };
        let range = |index: usize| {
            let band = self
                .band
                .as_ref()
                .map_or(0..=u64::MAX, |band| band[index].clone());
            must_spend
                .saturating_sub(cost_from(index, |bounds| bounds.max))
                .max(*band.start())
                ..=(self.budget - cost_from(index, |bounds| bounds.min)).min(*band.end())
        };
        (0..=self.bounds.len()).map(range).collect()
    }

    /// The most throughput that this budget gives, against the same target.
    pub fn fastest_with(&self, budget: u64) -> Self {
        let mut problem = self.with_budget(budget);
        problem.goal.objective = Objective::Throughput;
        problem
    }

    /// A price is counted in grains, so equal ones are all 1.
    pub fn has_unequal_prices(&self) -> bool {
        prices_of_places(&self.bounds).any(|price| price > 1)
    }

    // Allowed allocations that are made by rule, and not by search.

    /// What a planner would try first: the even split, and today's buffers where they are allowed.
    pub fn obvious(&self) -> Vec<Allocation> {
        let today = self.line.today();
        let mut today = self.with_cards_near(today.places, today.cards);
        self.fill(&mut today, self.bounds.ids());
        [self.even_split(self.budget), today]
            .into_iter()
            .filter(|allocation| self.allows(allocation))
            .collect()
    }

    /// As near to equal buffers as bounds and slot sizes let `budget` come.
    pub fn even_split(&self, budget: u64) -> Allocation {
        let today = self.line.cards.as_ref().map(|cards| cards.count);
        self.in_proportion(&self.bounds.map(|_, _| 1.0), today, budget)
    }

    /// Allocations that spend more and more of the budget on the banks, if the line has any.
    pub fn banked(&self) -> Vec<Allocation> {
        let shapes = self.banks.iter().flat_map(Banks::shapes);
        shapes
            .map(|shape| self.in_proportion(&shape, self.line.today().cards, self.budget))
            .collect()
    }

    /// The same spending, with all the banks larger or smaller.
    pub fn bank_moves(&self, allocation: &Allocation) -> Vec<Allocation> {
        let shapes = self
            .banks
            .iter()
            .flat_map(|banks| banks.shapes_near(allocation));
        shapes
            .map(|shape| self.in_proportion(&shape, allocation.cards, self.cost(allocation)))
            .collect()
    }

    /// An allocation made larger or smaller, to spend `budget`.
    pub fn scaled(&self, allocation: &Allocation, budget: u64) -> Allocation {
        self.in_proportion(
            &allocation.map(|_, &places| places.into()),
            allocation.cards,
            budget,
        )
    }

    pub(super) fn in_proportion(
        &self,
        shape: &PerBuffer<f64>,
        cards: Option<u32>,
        budget: u64,
    ) -> Allocation {
        let above = |least| self.with_cards_near(self.shared_out(shape, &least, budget), cards);
        let usual =
            above(self.floor.map(|buffer, &places| {
                places.clamp(self.bounds[buffer].min, self.bounds[buffer].max)
            }));
        if self.holds_its_cards(&usual) {
            usual
        } else {
            above(self.least.clone())
        }
    }

    /// Spends `budget`, or what `least` costs if that is more, on buffers in proportion to `shape`.
    fn shared_out(
        &self,
        shape: &PerBuffer<f64>,
        least: &PerBuffer<u32>,
        budget: u64,
    ) -> PerBuffer<u32> {
        let wanted = |scale: f64, buffer: BufferId| scale * (shape[buffer] + LEAST_SHARE);
        let at = |scale: f64| {
            self.bounds.map(|buffer, bounds| {
                (wanted(scale, buffer) as u32).clamp(least[buffer], bounds.max)
            })
        };
        let mut low = 0.0;
        let mut high = LARGEST_SCALE;
        for _ in 0..HALVINGS {
            let middle = 0.5 * (low + high);
            if self.cost(&at(middle)) <= budget {
                low = middle
            } else {
                high = middle
            }
        }
        let mut allocation = at(low);
        // Of equal claims on what is left, those in the middle of the line count most.
        let claim = |buffer: BufferId| wanted(low, buffer) - f64::from(allocation[buffer]);
        let off_centre = |buffer: BufferId| {
            (2 * self.line.station_after(buffer)).abs_diff(self.line.stations.len())
        };
        let mut order: Vec<BufferId> = allocation.ids().collect();
        order.order_by(|&a, &b| {
            claim(b)
                .total_cmp(&claim(a))
                .then(off_centre(a).cmp(&off_centre(b)))
        });
        self.top_up(&mut allocation, &order, budget);
        allocation
    }

    /// Spends what is left of the budget on those of these buffers that must take it.
    pub fn fill(&self, allocation: &mut Allocation, order: impl Iterator<Item = BufferId>) {
        let order: Vec<BufferId> = order.filter(|&buffer| self.must_fill(buffer)).collect();
        self.top_up(allocation, &order, self.budget);
    }

    /// Adds places to the buffers in `order`, in turn, until none of them can take another.
    fn top_up(&self, allocation: &mut PerBuffer<u32>, order: &[BufferId], budget: u64) {
        let mut spare = budget.saturating_sub(self.cost(allocation));
        loop {
            let before = spare;
            for &buffer in order {
                let bounds = self.bounds[buffer];
                if allocation[buffer] < bounds.max && bounds.cost(1) <= spare {
                    allocation[buffer] += 1;
                    spare -= bounds.cost(1);
                }
            }
            if spare == before {
                return;
            }
        }
    }

    // The count of cards on a loop.

    /// The counts that are allowed and that these buffers have room for.
    pub fn card_counts(&self, places: &PerBuffer<u32>) -> Option<RangeInclusive<u32>> {
        let allowed = self.line.cards.as_ref()?.allowed();
        let most = self.line.most_cards(places);
        Some(*allowed.start()..=most.min((*allowed.end()).into()) as u32)
    }

    /// These buffers, with as near to `wanted` cards as they may have.
    pub fn with_cards_near(&self, places: PerBuffer<u32>, wanted: Option<u32>) -> Allocation {
        let counts = self.card_counts(&places).zip(wanted);
        Allocation {
            cards: counts.map(|(counts, wanted)| wanted.min(*counts.end()).max(*counts.start())),
            places,
        }
    }

    /// The same buffers with a few cards more or fewer.
    pub fn card_moves(&self, allocation: &Allocation) -> Vec<Allocation> {
        let changed = |by| Some(allocation.with_cards(allocation.cards?.checked_add_signed(by)?));
        NEARBY
            .into_iter()
            .filter_map(changed)
            .filter(|moved| self.allows(moved))
            .collect()
    }
}

pub fn is_within_ceiling(line: &Line, target: f64) -> bool {
    !line.is_ceiling_close() || target <= line.ceiling() * (1.0 + ROUNDING)
}

fn check_target(line: &Line, target: f64) -> Result<()> {
    if !(target > 0.0 && target.is_finite()) {
        return Err(Failure::TargetNotPositive);
    }
    if is_within_ceiling(line, target) {
        Ok(())
    } else {
        Err(Failure::PastCeiling { target })
    }
}
