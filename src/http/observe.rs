//! A request id, a log line and metrics for every request.

use std::time::Instant;

use axum::extract::{MatchedPath, Request};
use axum::http::{HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;
use metrics_exporter_prometheus::{PrometheusBuilder, PrometheusHandle};
use tracing::Instrument;

const REQUEST_ID: &str = "x-request-id";

pub(super) fn install_metrics() -> anyhow::Result<PrometheusHandle> {
    let seconds = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 5.0, 30.0];
    Ok(PrometheusBuilder::new().set_buckets(&seconds)?.install_recorder()?)
}

pub(super) async fn observe(request: Request, next: Next) -> Response {
    let plain = |id: &&str| {
        (1..=64).contains(&id.len()) && id.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-')
    };
    let given = request.headers().get(REQUEST_ID).and_then(|value| value.to_str().ok()).filter(plain);
    let id = given.map_or_else(|| format!("{:016x}", rand::random::<u64>()), str::to_owned);
    // The route's pattern is logged, never the URL, in which a careless client might put a token.
    let route = request.extensions().get::<MatchedPath>().map_or("other", MatchedPath::as_str).to_owned();
    let segment = request.uri().path().strip_prefix("/v1/matches/").and_then(|rest| rest.split('/').next());
    let match_id = segment.and_then(|id| id.parse::<i64>().ok());
    let span = tracing::info_span!("request", request_id = id, method = %request.method(), route, match_id);

    let started = Instant::now();
    let mut response = next.run(request).instrument(span.clone()).await;
    let (status, elapsed) = (response.status().as_u16(), started.elapsed());
    let ms = elapsed.as_micros() as f64 / 1000.0;
    if route.starts_with("/v1") && !route.ends_with("/requests") && !route.ends_with("/actions")
        || status >= 400
    {
        tracing::info!(parent: &span, status, ms, "answered");
    } else {
        tracing::debug!(parent: &span, status, ms, "answered");
    }
    metrics::counter!("nemesis_http_requests_total", "route" => route.clone(), "status" => status.to_string()).increment(1);
    metrics::histogram!("nemesis_http_request_seconds", "route" => route).record(elapsed);

    let headers = response.headers_mut();
    headers.extend(HeaderValue::try_from(id).map(|id| (header::HeaderName::from_static(REQUEST_ID), id)));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    // What a viewer sees depends on their token and on the moment.
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    response
}
