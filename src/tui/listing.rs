//! The stations in the order that the panes list them.

use super::app::App;
use super::widgets::page;
use crate::files::routes::folded;

impl App {
    /// So many of the first stations, as the panes list them.
    pub fn order_of(&self, count: usize) -> Vec<usize> {
        let line = &self.study().line;
        let mut order = Vec::from_iter(0..count);
        if let Some(sort) = self.sort.filter(|_| count <= line.stations.len()) {
            sort.apply(&mut order, line, self.solution.compared().best);
        }
        order
    }

    /// The page of those that holds the cursor.
    pub fn stations_in_view(&self, count: usize, height: usize) -> Vec<usize> {
        let order = self.order_of(count);
        let cursor = order.iter().position(|&station| station == self.station());
        order[page(cursor.unwrap_or(count.saturating_sub(1)), count, height)].into()
    }

    /// The rows of the Stations table, from the top.
    pub fn rows(&self) -> Vec<usize> {
        let stations = self.order_of(self.study().line.stations.len());
        [0].into_iter()
            .chain(stations.into_iter().map(|station| station + 1))
            .collect()
    }

    pub fn stations_matching(&self, text: &str) -> Vec<usize> {
        let stations = &self.study().line.stations;
        let wanted = folded(text);
        let mut all = self.order_of(stations.len());
        all.retain(|&station| folded(&stations[station].name).contains(&wanted));
        all
    }
}
