//! From the names in a file to stations and crews.

use std::collections::{BTreeMap, HashMap};

use super::wiring::{Choice, Route, Way};
use crate::line::text::{excerpt, suggestion};
use crate::line::{Branches, BufferId, Crew, EXIT, Flaw, Key, Next, Section, Station};

/// Routes as the file has them, with the ways that have no share.
pub struct Named {
    pub routes: Vec<Route>,
    /// For each station, the products that have a route of their own there.
    pub product_routes: Vec<BTreeMap<usize, Route>>,
    /// For each feed, in file order, the station that it feeds.
    pub fed: Vec<usize>,
}

struct Directory<'a> {
    stations: &'a [Station],
    by_name: HashMap<&'a str, Vec<usize>>,
}

impl Directory<'_> {
    fn station(&self, name: &str, others: &[&str]) -> Result<usize, String> {
        match self.by_name.get(name).map(Vec::as_slice) {
            Some(&[only]) => Ok(only),
            Some(&[one, other, ..]) => Err(format!(
                "stations {} and {} are both called `{}`; rename one of them",
                one + 1,
                other + 1,
                excerpt(name)
            )),
            _ => {
                let names = self.stations.iter().map(|station| station.name.as_str());
                let names: Vec<&str> = others.iter().copied().chain(names).collect();
                let remedy = suggestion(name, &names);
                Err(format!(
                    "no station is called `{}`; {remedy}",
                    excerpt(name)
                ))
            }
        }
    }

    fn way(&self, name: &str, share: f64) -> Result<Way, String> {
        let to = match self.by_name.get(name) {
            None if name == EXIT => None,
            Some(called) if name == EXIT => {
                return Err(format!(
                    "`{EXIT}` is both the way out and the name of station {}; rename that station",
                    called[0] + 1
                ));
            }
            _ => Some(BufferId(self.station(name, &[EXIT])?)),
        };
        Ok(Way { to, share })
    }

    fn route(&self, branches: &Branches) -> Result<Route, String> {
        let names = branches.names();
        if let Some(twice) = (1..names.len()).find(|&at| names[..at].contains(&names[at])) {
            return Err(format!(
                "`{}` is named twice; name it once",
                excerpt(names[twice])
            ));
        }
        let even = (names.len() as f64).recip();
        let ways: Result<Vec<Way>, String> = match branches {
            Branches::Drawn(drawn) => drawn
                .iter()
                .map(|one| self.way(&one.name, one.share))
                .collect(),
            Branches::Roomiest(_) => names.iter().map(|name| self.way(name, even)).collect(),
        };
        let choice = match branches {
            Branches::Roomiest(_) if names.len() > 1 => Choice::Roomiest,
            _ => Choice::Drawn,
        };
        Ok(Route {
            choice,
            ways: ways?,
        })
    }
}

pub fn routes(stations: &[Station]) -> Result<Named, Flaw> {
    let mut by_name: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, station) in stations.iter().enumerate() {
        by_name.entry(&station.name).or_default().push(index);
    }
    let directory = Directory { stations, by_name };
    let only = |to: Option<usize>| Route {
        choice: Choice::Drawn,
        ways: vec![Way {
            to: to.map(BufferId),
            share: 1.0,
        }],
    };
    let mut fed = Vec::new();
    let mut routes = Vec::new();
    for (index, station) in stations.iter().enumerate() {
        routes.push(match &station.next {
            Next::Onward => only(Some(index + 1).filter(|&next| next < stations.len())),
            Next::Named(branches) => directory
                .route(branches)
                .map_err(|reason| Flaw::new(Section::Station(index), Key::Next, reason))?,
            Next::Feed(feed) => {
                let flaw = |reason| Flaw::new(Section::Feed(index), Key::Fed, reason);
                fed.push(directory.station(&feed.station, &[]).map_err(flaw)?);
                only(Some(stations.len() + fed.len() - 1))
            }
        });
    }
    let of_products = |(index, station): (usize, &Station)| {
        let own = station
            .recipes
            .iter()
            .filter_map(|recipe| match &recipe.next {
                Some(Next::Named(branches)) => Some((recipe.product, branches)),
                _ => None,
            });
        let route = |(product, branches)| match directory.route(branches) {
            Ok(route) => Ok((product, route)),
            Err(reason) => Err(Flaw::new(
                Section::Recipe {
                    station: index,
                    product,
                },
                Key::Next,
                reason,
            )),
        };
        own.map(route).collect()
    };
    let product_routes = stations
        .iter()
        .enumerate()
        .map(of_products)
        .collect::<Result<_, _>>()?;
    Ok(Named {
        routes,
        product_routes,
        fed,
    })
}

/// The index of a crew, or why there is none.
pub fn crew_called(crews: &[Crew], name: &str) -> Result<usize, String> {
    let mut called = (0..crews.len()).filter(|&index| crews[index].name == name);
    let shown = || excerpt(name);
    match (called.next(), called.next()) {
        (Some(only), None) => Ok(only),
        (Some(_), Some(_)) => Err(format!(
            "two crews are called `{}`; rename one of them",
            shown()
        )),
        (None, _) if crews.is_empty() => Err(format!(
            "no crew is called `{}`; add a [[crew]] with that name and a size",
            shown()
        )),
        (None, _) => {
            let names: Vec<&str> = crews.iter().map(|crew| crew.name.as_str()).collect();
            Err(format!(
                "no crew is called `{}`; {}",
                shown(),
                suggestion(name, &names)
            ))
        }
    }
}
