//! The routes, the WebSocket, access, the OpenAPI description and the embedded panel.

mod backup;
mod bodies;
mod chips;
mod config;
mod config_thread;
mod connections;
mod desk;
mod effects;
mod failures;
mod files;
mod guard;
mod hub;
mod layouts;
mod light;
mod metrics;
mod mqtt;
mod observe;
mod panel;
mod plain_errors;
mod sequences;
mod shared;
mod shows;
mod socket;
mod zones;

use std::sync::Arc;
use std::time::Duration;

use axum::extract::DefaultBodyLimit;
use axum::http::{HeaderValue, StatusCode, header};
use axum::{Router, middleware};
pub use connections::serve;
use tower_http::cors::{AllowMethods, AllowOrigin, CorsLayer};
use tower_http::set_header::SetResponseHeaderLayer;
use tower_http::timeout::{RequestBodyTimeoutLayer, TimeoutLayer};
use utoipa::openapi::OpenApi;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

pub use self::shared::Health;
use self::shared::Shared;
use crate::control::Controller;
use crate::front::problem::Problem;

const REQUEST_TIMEOUT: Duration = Duration::from_secs(30);
const OPENAPI_PATH: &str = "/api/v1/openapi.json";

#[derive(utoipa::OpenApi)]
#[openapi(
    info(title = "lumabus", description = "Controls a network LED server. A token, where one is needed, is sent as `Authorization: Bearer …`."),
    components(schemas(Problem)),
    security((), ("token" = [])),
)]
struct Description;

pub fn router(controller: Arc<Controller>, health: Health) -> Router {
    let shared = Shared::new(controller.clone(), health);
    let (routes, mut description) =
        OpenApiRouter::with_openapi(<Description as utoipa::OpenApi>::openapi())
            .merge(observe::routes())
            .merge(light::routes())
            .merge(zones::routes())
            .merge(layouts::routes())
            .merge(effects::routes())
            .merge(desk::routes())
            .merge(shows::routes())
            .merge(chips::routes())
            .merge(config::routes())
            .routes(routes!(mqtt::test_connection))
            .routes(routes!(metrics::metrics))
            .routes(routes!(socket::open))
            .route_layer(middleware::from_fn_with_state(bodies::turns(), bodies::take_turns))
            .route_layer(TimeoutLayer::with_status_code(
                StatusCode::REQUEST_TIMEOUT,
                REQUEST_TIMEOUT,
            ))
            // These have a time limit for each step instead.
            .merge(backup::routes())
            .merge(sequences::routes())
            .routes(routes!(chips::self_test))
            .route_layer(RequestBodyTimeoutLayer::new(REQUEST_TIMEOUT))
            .route_layer(middleware::from_fn_with_state(shared.clone(), guard::require_token))
            .routes(routes!(observe::health))
            .split_for_parts();
    complete(&mut description);

    let listed = move |origin: &HeaderValue, _: &_| {
        origin.to_str().is_ok_and(|origin| controller.access().lists_origin(origin))
    };
    let cors = CorsLayer::new()
        .allow_origin(AllowOrigin::predicate(listed))
        .allow_methods(AllowMethods::mirror_request())
        .allow_headers([header::AUTHORIZATION, header::CONTENT_TYPE, header::IF_MATCH])
        .expose_headers([header::ETAG]);
    let always =
        |name, value| SetResponseHeaderLayer::if_not_present(name, HeaderValue::from_static(value));
    routes
        .merge(panel::api_docs(description))
        .fallback(panel::file)
        .layer(DefaultBodyLimit::max(bodies::MAX_BODY_BYTES))
        .layer(middleware::from_fn(plain_errors::to_problems))
        .layer(cors)
        .layer(middleware::from_fn_with_state(shared.clone(), guard::refuse_foreign))
        .layer(always(header::CONTENT_SECURITY_POLICY, panel::POLICY))
        .layer(always(header::X_CONTENT_TYPE_OPTIONS, "nosniff"))
        .layer(always(header::REFERRER_POLICY, "no-referrer"))
        .layer(always(header::CACHE_CONTROL, "no-store"))
        .with_state(shared)
}

/// Adds what holds for every route: the token, and that any error is a problem document.
fn complete(description: &mut OpenApi) {
    let token = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    description.components.get_or_insert_default().add_security_scheme("token", token);
    for item in description.paths.paths.values_mut() {
        for operation in
            [&mut item.get, &mut item.put, &mut item.post, &mut item.patch, &mut item.delete]
                .into_iter()
                .flatten()
        {
            operation.responses.responses.insert("default".into(), Problem::response().into());
        }
    }
}
