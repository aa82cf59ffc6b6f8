//! REST, WebSocket and pages: thin, one file a resource.

mod accounts;
mod buffers;
mod caller;
mod catalog;
mod challenges;
mod enrol;
mod extract;
mod guard;
mod health;
mod history;
mod listen;
mod matches;
mod moves;
mod observe;
mod openapi;
mod options;
mod organising;
mod pages;
mod players;
mod problem;
mod rankings;
mod sheet;
mod sign_in;
mod socket;
mod tournaments;
mod training;
mod written;

use std::sync::Arc;

use axum::extract::State;
use axum::http::{HeaderValue, Method, Uri};
use axum::{Router, middleware};
use metrics_exporter_prometheus::PrometheusHandle;
use tokio_util::task::TaskTracker;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::cors::{AllowHeaders, AllowOrigin, Any, CorsLayer};
use utoipa_axum::router::OpenApiRouter;

pub(crate) use listen::serve;
pub(crate) use options::Options;
pub(crate) use sheet::csv;

use crate::arena::{Arena, Error, Kind, Result};

/// What every handler can reach.
pub(crate) struct Server {
    arena: Arc<Arena>,
    options: Options,
    guard: guard::Guard,
    metrics: PrometheusHandle,
    /// Connections, sockets and moves that a graceful shutdown waits for.
    tasks: TaskTracker,
}

type App = State<Arc<Server>>;
type Routes = OpenApiRouter<Arc<Server>>;

impl Server {
    /// Runs `work` to its end even if the client hangs up, so that a match is not left to be rebuilt.
    async fn finish<T: Send + 'static>(
        &self,
        work: impl Future<Output = Result<T>> + Send + 'static,
    ) -> Result<T> {
        self.tasks.spawn(tracing::Instrument::in_current_span(work)).await.map_err(Error::internal)?
    }
}

/// Every documented route.
fn api() -> Routes {
    OpenApiRouter::new()
        .merge(players::routes())
        .merge(accounts::routes())
        .merge(enrol::routes())
        .merge(catalog::routes())
        .merge(matches::routes())
        .merge(moves::routes())
        .merge(history::routes())
        .merge(challenges::routes())
        .merge(tournaments::routes())
        .merge(training::routes())
        .merge(rankings::routes())
        .merge(organising::routes())
        .merge(socket::routes())
        .merge(health::routes())
}

fn router(server: Arc<Server>) -> Router {
    let (api, document) = api().split_for_parts();
    let wrong_method = async |method: Method, uri: Uri| {
        Error::new(Kind::WrongMethod, "method_not_allowed", format!("{} does not take {method}", uri.path()))
    };
    let mut router = api
        .merge(openapi::routes(document))
        .method_not_allowed_fallback(wrong_method)
        .fallback(pages::serve)
        .layer(middleware::from_fn_with_state(server.clone(), buffers::count_response));
    if !server.options.allow_origin.is_empty() {
        let options = server.options.clone();
        let allowed = AllowOrigin::predicate(move |origin: &HeaderValue, _| {
            origin.to_str().is_ok_and(|origin| options.allows(origin))
        });
        let cors = CorsLayer::new().allow_origin(allowed).allow_methods(Any).expose_headers(Any);
        router = router.layer(cors.allow_headers(AllowHeaders::mirror_request()));
    }
    let panicked = |_| axum::response::IntoResponse::into_response(Error::internal("a handler panicked"));
    router
        .layer(CatchPanicLayer::custom(panicked))
        .layer(middleware::from_fn(observe::observe))
        .with_state(server)
}
