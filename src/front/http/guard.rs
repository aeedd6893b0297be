//! Keeps out other sites' pages, and anyone without the token.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::time::Instant;

use axum::extract::{ConnectInfo, Query, Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderName, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::shared::Shared;
use super::socket;
use crate::front::problem::Problem;

fn header_text(request: &Request, name: HeaderName) -> Option<&str> {
    request.headers().get(name).map(|value| value.to_str().unwrap_or("?"))
}

pub async fn refuse_foreign(
    State(shared): State<Shared>,
    request: Request,
    next: Next,
) -> Response {
    let (access, host) = (shared.controller.access(), header_text(&request, header::HOST));
    let is_ours = |origin: &str| {
        origin
            .split_once("://")
            .zip(host)
            .is_some_and(|((_, from), host)| from.eq_ignore_ascii_case(host))
    };
    if header_text(&request, header::ORIGIN)
        .is_some_and(|origin| !is_ours(origin) && !access.lists_origin(origin))
    {
        return Problem::new(
            StatusCode::FORBIDDEN,
            "this Origin is foreign: list it in `allowed_origins` under [http]",
        )
        .into_response();
    }
    if host.is_some_and(|host| {
        !host.parse::<Authority>().is_ok_and(|host| access.accepts_host(host.host()))
    }) {
        return Problem::new(
            StatusCode::FORBIDDEN,
            "this Host is foreign: set a `token`, or list it in `allowed_hosts` under [http]",
        )
        .into_response();
    }
    // The query may hold a token, so it is not logged.
    let (method, path) = (request.method().clone(), request.uri().path().to_owned());
    let response = next.run(request).await;
    tracing::debug!("{method} {path:?}: {}", response.status());
    response
}

pub async fn require_token(
    State(shared): State<Shared>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    request: Request,
    next: Next,
) -> Response {
    let offered = offered_token(&request);
    if offered.is_some() {
        // The right token waits too, or a quick answer would give it away.
        let delay = shared.failures.delay(peer.ip(), Instant::now());
        if !delay.is_zero() {
            tokio::time::sleep(delay).await;
        }
    }
    if shared.controller.access().accepts(offered.as_deref()) {
        shared.failures.forgive(peer.ip());
        return next.run(request).await;
    }
    let detail = if offered.is_some() {
        "the token is wrong"
    } else {
        "send the token as `Authorization: Bearer …`"
    };
    if offered.is_some() {
        shared.failures.add(peer.ip(), Instant::now());
        tracing::warn!("a wrong token came from {}", peer.ip());
    }
    ([(header::WWW_AUTHENTICATE, "Bearer")], Problem::new(StatusCode::UNAUTHORIZED, detail))
        .into_response()
}

/// Browsers cannot add a header to a WebSocket, so there alone it may be in the query.
fn offered_token(request: &Request) -> Option<String> {
    let bearer =
        header_text(request, header::AUTHORIZATION).and_then(|value| value.split_once(' '));
    let in_header = bearer
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
        .map(|(_, token)| token.trim().to_owned());
    let in_query =
        || Query::<HashMap<String, String>>::try_from_uri(request.uri()).ok()?.remove("token");
    in_header.or_else(|| (request.uri().path() == socket::PATH).then(in_query)?)
}
