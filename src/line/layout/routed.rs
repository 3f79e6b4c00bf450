//! From each product's routes to those of all products together, and what each asks of a station.

use super::graph::{Graph, Link};
use super::names::{self, Named};
use super::wiring::{Choice, Layout, Route, Supply, Way};
use crate::line::text::excerpt;
use crate::line::{EXIT, Flaw, Key, Mix, Section, Station};

pub struct Routed {
    pub layout: Layout,
    /// For each station and each product, the cycles for one part of it that is started.
    pub visits: Vec<Vec<f64>>,
}

/// The routes of one station as one. `weight` gives the good parts of a product that leave it.
fn pooled(named: &Named, station: usize, mix: &Mix, weight: impl Fn(usize) -> f64) -> Route {
    let (own, of_products) = (&named.routes[station], &named.product_routes[station]);
    if of_products.values().all(|route| route == own) {
        return own.clone();
    }
    let products = 0..mix.products.len();
    let all: f64 = products.clone().map(&weight).sum();
    let mut ways = Vec::from_iter(own.ways.iter().map(|way| Way { share: 0.0, ..*way }));
    for product in products {
        let share = if all > 0.0 {
            weight(product) / all
        } else {
            (mix.products.len() as f64).recip()
        };
        for way in &of_products.get(&product).unwrap_or(own).ways {
            match ways.iter_mut().find(|known| known.to == way.to) {
                Some(known) => known.share += share * way.share,
                None => ways.push(Way {
                    share: share * way.share,
                    ..*way
                }),
            }
        }
    }
    Route {
        choice: Choice::Drawn,
        ways,
    }
}

fn check_exit(layout: &Layout, mix: &Mix, product: usize) -> Result<(), Flaw> {
    let count = layout.station_count();
    let ways = |station| layout.route_of(station, product).ways.iter();
    let links = || {
        (0..count).flat_map(|from| {
            ways(from).filter_map(move |way| {
                Some(Link {
                    from,
                    to: layout.taker[way.to?],
                })
            })
        })
    };
    let is_reached = layout.reached_by(product, |_, _| true);
    let exits = (0..count).filter(|&station| ways(station).any(|way| way.to.is_none()));
    let can_leave = Graph::new(
        count,
        links().map(|Link { from, to }| Link { from: to, to: from }),
    )
    .reached_from(exits);
    let mut trapped = (0..count).filter(|&station| is_reached[station] && !can_leave[station]);
    let Some(last) = trapped.clone().next_back() else {
        return Ok(());
    };
    let own = trapped.rfind(|&station| layout.product_routes[station].contains_key(&product));
    let reason = format!(
        "`{}` can reach no exit from here, so it would go round for ever; send it on to a station that ends the line, or to \"{EXIT}\"",
        excerpt(&mix.products[product].name)
    );
    let section = own.map_or(Section::Station(last), |station| Section::Recipe {
        station,
        product,
    });
    Err(Flaw::new(section, Key::Next, reason))
}

impl Routed {
    /// `first` is the first station's supply.
    pub fn of(stations: &[Station], first: Supply, mix: &Mix) -> Result<Self, Flaw> {
        let named = names::routes(stations)?;
        let layout_with = |weight: &dyn Fn(usize, usize) -> f64| {
            let routes = (0..stations.len())
                .map(|at| pooled(&named, at, mix, |product| weight(at, product)));
            Layout::of(stations, first, &named, routes.collect())
        };
        // Any weights tell which ways there are, and the visits then give the true ones.
        let layout = layout_with(&|_, _| 1.0);
        let good = |station: usize, product| 1.0 - stations[station].operation(Some(product)).scrap;
        let mut visits = vec![Vec::new(); stations.len()];
        for product in 0..mix.products.len() {
            if layout.has_product_routes() {
                check_exit(&layout, mix, product)?;
            }
            let passed_on = |at: usize| {
                good(at, product) * f64::from(stations[at].makes) / f64::from(stations[at].takes)
            };
            // A layout that has no such figures is refused by the checks that follow.
            let parts = layout
                .visits_of(product, passed_on)
                .unwrap_or_else(|| vec![0.0; stations.len()]);
            for ((visits, parts), station) in visits.iter_mut().zip(parts).zip(stations) {
                visits.push(parts.max(0.0) / f64::from(station.takes));
            }
        }
        let layout = match layout.has_product_routes() {
            true => layout_with(&|at, product| {
                mix.shares[product] * visits[at][product] * good(at, product)
            }),
            false => layout,
        };
        Ok(Self { layout, visits })
    }
}
