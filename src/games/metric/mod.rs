//! Metric spaces.

use serde::Serialize;
use utoipa::ToSchema;

use super::Parameter;

/// A kind of metric space.
#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
pub(crate) struct MetricInfo {
    pub kind: &'static str,
    pub summary: &'static str,
    /// Whether it has finitely many points, named by index.
    pub finite: bool,
    #[schema(value_type = Vec<Parameter>)]
    pub parameters: &'static [Parameter],
}

pub(crate) const METRICS: &[MetricInfo] = &[];
