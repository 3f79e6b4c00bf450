//! Why there is no result.

/// Why slackline gave no result. The message names the place, the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The line or the request is invalid, or the chosen method cannot take it.
    #[error("{0}")]
    BadInput(String),
    /// The request is valid but has no answer, such as a target out of reach.
    #[error("{0}")]
    NoAnswer(String),
    /// The work was stopped before it had any result.
    #[error("stopped before there was a result")]
    Cancelled,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;
