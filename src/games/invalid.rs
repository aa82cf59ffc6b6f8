//! Why the rules refuse a spec, a request or an action.

use std::fmt::Display;

/// The kinds of refusal. Each has a stable code on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    UnknownField,
    UnknownName,
    InvalidSpec,
    LimitExceeded,
    IllegalRequest,
    IllegalAction,
    InvalidDistribution,
    TooManySteps,
    CostOverflow,
    NotYourTurn,
}

/// A refusal: a stable code, and a sentence that names the field and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{detail}")]
pub struct Invalid {
    pub(crate) fault: Fault,
    pub(crate) detail: String,
}

impl Invalid {
    /// The stable code, such as `illegal_request`.
    pub fn code(&self) -> &'static str {
        match self.fault {
            Fault::UnknownField => "unknown_field",
            Fault::UnknownName => "unknown_name",
            Fault::InvalidSpec => "invalid_spec",
            Fault::LimitExceeded => "limit_exceeded",
            Fault::IllegalRequest => "illegal_request",
            Fault::IllegalAction => "illegal_action",
            Fault::InvalidDistribution => "invalid_distribution",
            Fault::TooManySteps => "too_many_steps",
            Fault::CostOverflow => "cost_overflow",
            Fault::NotYourTurn => "not_your_turn",
        }
    }

    #[cold]
    pub(crate) fn new(fault: Fault, detail: impl Into<String>) -> Self {
        Self { fault, detail: detail.into() }
    }

    pub(crate) fn spec(detail: impl Into<String>) -> Self {
        Self::new(Fault::InvalidSpec, detail)
    }

    pub(crate) fn request(detail: impl Into<String>) -> Self {
        Self::new(Fault::IllegalRequest, detail)
    }

    pub(crate) fn action(detail: impl Into<String>) -> Self {
        Self::new(Fault::IllegalAction, detail)
    }

    pub(crate) fn limit(detail: impl Into<String>) -> Self {
        Self::new(Fault::LimitExceeded, detail)
    }

    /// `given` is not among the `valid` names of a `what`.
    pub(crate) fn unknown_name<'a>(
        what: &str,
        given: &str,
        valid: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let valid = valid.into_iter().collect::<Vec<_>>().join(", ");
        let given = super::brief(&given.into());
        Self::new(Fault::UnknownName, format!("unknown {what} {given}; valid ones: {valid}"))
    }

    /// Says where the fault lies, such as `step 7`.
    pub(crate) fn at(mut self, place: impl Display) -> Self {
        self.detail = format!("{place}: {}", self.detail);
        self
    }

    /// The same sentence under another code.
    pub(crate) fn recoded(self, fault: Fault) -> Self {
        Self { fault, ..self }
    }
}
