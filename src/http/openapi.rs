//! The API's description, generated from the routes and their types.

use std::sync::Arc;

use axum::Router;
use axum::body::Bytes;
use axum::http::header;
use axum::routing::get;
use serde_json::{Map, Value, json};
use utoipa::OpenApi;

use super::Server;
use super::problem::{self, ProblemDocument};
use super::socket::{ClientMessage, ServerMessage};

const SCHEMAS: &str = "#/components/schemas/";

#[derive(OpenApi)]
#[openapi(
    info(
        title = "Nemesis",
        description = "Adversaries against online algorithms, scored by the exact offline optimum."
    ),
    components(schemas(ProblemDocument, ClientMessage, ServerMessage))
)]
struct Base;

pub(super) fn routes(paths: utoipa::openapi::OpenApi) -> Router<Arc<Server>> {
    let document = complete(Base::openapi().merge_from(paths));
    let serve = |value: &Value| {
        let text = Bytes::from(format!("{value:#}\n"));
        get(move || std::future::ready(([(header::CONTENT_TYPE, "application/json")], text.clone())))
    };
    Router::new()
        .route("/openapi.json", serve(&document))
        .route("/websocket.schema.json", serve(&messages(&document)))
}

/// Adds what every operation shares: the token, and the form of errors.
fn complete(mut document: utoipa::openapi::OpenApi) -> Value {
    document.info.license = None;
    let mut document = json!(document);
    document["components"]["securitySchemes"] = json!({"token": {"type": "http", "scheme": "bearer"}});
    let content = json!({problem::MEDIA_TYPE: {"schema": {"$ref": format!("{SCHEMAS}ProblemDocument")}}});
    let paths = document["paths"].as_object_mut().into_iter().flat_map(Map::values_mut);
    for operation in paths.filter_map(Value::as_object_mut).flat_map(Map::values_mut) {
        operation["responses"]["4XX"] =
            json!({"description": "Refused; nothing changed", "content": content});
        operation["responses"]["503"] =
            json!({"description": "Unavailable for now; see Retry-After", "content": content});
    }
    document
}

/// The JSON Schema of the socket messages, with just the definitions that they use.
fn messages(document: &Value) -> Value {
    let mut definitions = Map::new();
    let mut wanted = vec!["ServerMessage".to_owned(), "ClientMessage".to_owned()];
    while let Some(name) = wanted.pop() {
        if !definitions.contains_key(&name) {
            let text = document["components"]["schemas"][&name].to_string();
            wanted.extend(
                text.split(SCHEMAS).skip(1).filter_map(|rest| rest.split('"').next()).map(str::to_owned),
            );
            definitions
                .insert(name, serde_json::from_str(&text.replace(SCHEMAS, "#/$defs/")).unwrap_or_default());
        }
    }
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A message on a Nemesis WebSocket",
        "anyOf": [{"$ref": "#/$defs/ClientMessage"}, {"$ref": "#/$defs/ServerMessage"}],
        "$defs": definitions,
    })
}
