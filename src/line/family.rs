//! The families of distribution.

use strum::{IntoStaticStr, VariantArray, VariantNames};

/// The values of the `distribution` key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray, VariantNames)]
#[strum(serialize_all = "lowercase")]
pub enum Family {
    Phase,
    Gamma,
    Lognormal,
    Weibull,
    Normal,
    Uniform,
    Exponential,
}
