//! The products of a line, and the order in which their lots are started.

use std::collections::HashMap;

use super::next::SHARE_ROUNDING;
use super::text::{excerpt, suggestion};
use super::{Flaw, Invalid, Key, Section, Values, as_percent, limits};

#[derive(Clone, Debug, PartialEq)]
pub struct Product {
    pub name: String,
    /// How many are started in a row.
    pub lot: u32,
    /// Of the parts started, where the file gives one.
    pub share: Option<f64>,
    /// What a good one earns, where it is not the line's usual.
    pub margin: Option<f64>,
}

impl Product {
    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        let unnamed = "a product needs a name for stations to call it by; add `name`";
        Ok(Self {
            name: (values.name(Key::ProductName)).ok_or(Invalid::new(Key::ProductName, unnamed))?,
            lot: values.number(Key::Lot)? as u32,
            share: values.optional(Key::Share)?,
            margin: values.optional(Key::Margin)?,
        })
    }
}

/// A line's products. It is empty for a line of one kind of part.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mix {
    pub products: Vec<Product>,
    /// The product of each lot in turn. Where it is empty, each lot's product is drawn.
    pub sequence: Vec<usize>,
    /// Of the parts started, for each product.
    pub shares: Vec<f64>,
    by_name: HashMap<String, usize>,
}

impl Mix {
    pub fn of(products: Vec<Product>, sequence: Option<&[String]>) -> Result<Self, Flaw> {
        let mut mix = Self {
            products,
            ..Self::default()
        };
        for (index, product) in mix.products.iter().enumerate() {
            if mix.by_name.insert(product.name.clone(), index).is_some() {
                let reason = "an earlier product has this name; rename one of them";
                return Err(Flaw::new(Section::Product(index), Key::ProductName, reason));
            }
        }
        let parts = match sequence {
            Some(names) => mix.follow(names)?,
            None => mix.given_shares()?,
        };
        let all: f64 = parts.iter().sum();
        mix.shares = parts.iter().map(|parts| parts / all).collect();
        Ok(mix)
    }

    /// Takes a sequence, and gives each product's parts in one round of it.
    fn follow(&mut self, names: &[String]) -> Result<Vec<f64>, Flaw> {
        let flaw = |reason| Flaw::new(Section::Top, Key::Sequence, reason);
        limits::SEQUENCE.check(names.len() as u64).map_err(flaw)?;
        let sequence = names.iter().map(|name| self.position(name));
        self.sequence = sequence.collect::<Result<_, _>>().map_err(flaw)?;
        if let Some(index) = self.products.iter().position(|it| it.share.is_some()) {
            let reason = "the `sequence` and the lots already give each product its share; remove `share`, or the sequence";
            return Err(Flaw::new(Section::Product(index), Key::Share, reason));
        }
        let mut parts = vec![0.0; self.products.len()];
        (self.sequence.iter()).for_each(|&it| parts[it] += f64::from(self.products[it].lot));
        match parts.iter().position(|&parts| parts == 0.0) {
            Some(left_out) => Err(flaw(format!(
                "it leaves out `{}`, which would never be made; add it to the sequence, or remove that product",
                excerpt(&self.products[left_out].name)
            ))),
            None => Ok(parts),
        }
    }

    fn given_shares(&self) -> Result<Vec<f64>, Flaw> {
        let flaw = |index, reason: String| Flaw::new(Section::Product(index), Key::Share, reason);
        let only = (self.products.len() == 1).then_some(1.0);
        let missing = "nothing says how much of it is made; give each product a `share`, or the line a `sequence`";
        let share = |(index, it): (usize, &Product)| {
            it.share.or(only).ok_or_else(|| flaw(index, missing.into()))
        };
        let shares: Vec<f64> = self
            .products
            .iter()
            .enumerate()
            .map(share)
            .collect::<Result<_, _>>()?;
        let sum: f64 = shares.iter().sum();
        match shares.len().checked_sub(1) {
            Some(last) if (sum - 1.0).abs() > SHARE_ROUNDING => Err(flaw(
                last,
                format!(
                    "the products' shares sum to {}; make them sum to 100%",
                    as_percent(sum)
                ),
            )),
            _ => Ok(shares),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.products.is_empty()
    }

    /// The index of a product, or why there is none.
    pub fn position(&self, name: &str) -> Result<usize, String> {
        self.by_name.get(name).copied().ok_or_else(|| {
            let names = Vec::from_iter(self.products.iter().map(|it| it.name.as_str()));
            let remedy = match self.is_empty() {
                true => "the line has no products, so add a [[product]] for each".into(),
                false => suggestion(name, &names),
            };
            format!("no product is called `{}`; {remedy}", excerpt(name))
        })
    }

    /// The value of `sequence`.
    pub fn sequence_names(&self) -> Option<Vec<String>> {
        let names = self
            .sequence
            .iter()
            .map(|&it| self.products[it].name.clone());
        (!self.sequence.is_empty()).then(|| names.collect())
    }

    /// How many lots of a product are started for each part that is.
    pub fn lots_per_part(&self, product: usize) -> f64 {
        self.shares[product] / f64::from(self.products[product].lot)
    }

    /// Whether chance decides which lot comes next.
    pub fn is_drawn(&self) -> bool {
        self.sequence.is_empty() && self.shares.iter().filter(|&&share| share > 0.0).count() > 1
    }
}
