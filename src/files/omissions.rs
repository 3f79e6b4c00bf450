//! What one line file has that another lacks, for a warning before the second takes its place.

use std::collections::HashSet;

use super::Document;
use super::blocks::comments_in;
use crate::line::text::counted;
use crate::line::{CardKind, Line};
use crate::optimize::Goal;

fn options(line: &Line) -> Vec<&str> {
    line.upgrades.iter().map(|it| it.name.as_str()).collect()
}

fn crews(line: &Line) -> Vec<&str> {
    line.crews.iter().map(|it| it.name.as_str()).collect()
}

fn products(line: &Line) -> Vec<&str> {
    line.mix
        .products
        .iter()
        .map(|it| it.name.as_str())
        .collect()
}

fn stops(line: &Line) -> Vec<&str> {
    let all = line.stations.iter().flat_map(|station| &station.stops);
    all.map(|stop| stop.name.as_str()).collect()
}

fn count_missing<'a>(
    own: impl IntoIterator<Item = &'a str>,
    others: impl IntoIterator<Item = &'a str>,
    noun: &str,
) -> Option<String> {
    let others: HashSet<&str> = others.into_iter().collect();
    let count = own.into_iter().filter(|one| !others.contains(one)).count();
    (count > 0).then(|| counted(count as u64, noun))
}

impl Document {
    /// The parts of its line, but for stations, that the other's lacks.
    pub fn parts_not_in(&self, other: &Self) -> Vec<String> {
        let [own, its] = [self, other].map(|document| &document.study().line);
        let lacks =
            |has: fn(&Line) -> bool, what: &str| (has(own) && !has(its)).then(|| what.into());
        let all = [
            count_missing(options(own), options(its), "option"),
            count_missing(crews(own), crews(its), "crew"),
            count_missing(stops(own), stops(its), "stop"),
            lacks(|line| line.arrivals.is_some(), "the arrivals"),
            count_missing(products(own), products(its), "product"),
            lacks(
                |line| line.cards_of(CardKind::Pallets).is_some(),
                "the pallets",
            ),
            lacks(
                |line| line.cards_of(CardKind::Conwip).is_some(),
                "the CONWIP count",
            ),
            lacks(Line::has_shifts, "the hours"),
            lacks(
                |line| line.stations.iter().any(|it| it.operator.is_some()),
                "the operators",
            ),
        ];
        all.into_iter().flatten().collect()
    }

    /// Those parts, and its comments, name and goal where the other lacks them.
    pub fn all_not_in(&self, other: &Self) -> Vec<String> {
        let (own, its) = (self.study(), other.study());
        let loses_name = own.line.name.is_some() && own.line.name != its.line.name;
        let loses_goal = own.goal != Goal::default() && own.goal != its.goal;
        let mut all = self.parts_not_in(other);
        let [own, its] = [self, other].map(|document| comments_in(document.text()));
        all.extend(count_missing(own, its, "comment"));
        all.extend(loses_name.then(|| "the name".into()));
        all.extend(loses_goal.then(|| "the goal".into()));
        all
    }
}
