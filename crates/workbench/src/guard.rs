//! Keeps other sites out.

use std::net::IpAddr;

use axum::extract::{Request, State};
use axum::http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, HOST, ORIGIN, X_CONTENT_TYPE_OPTIONS};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use crate::routes::Refusal;

const POLICY: &str =
    "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub async fn guard(State(is_loopback): State<bool>, request: Request, next: Next) -> Response {
    let mut response = match admit(request.headers(), is_loopback) {
        Ok(()) => next.run(request).await,
        Err(message) => Refusal(StatusCode::FORBIDDEN, message.to_owned()).into_response(),
    };
    for (name, value) in
        [(CONTENT_SECURITY_POLICY, POLICY), (X_CONTENT_TYPE_OPTIONS, "nosniff"), (CACHE_CONTROL, "no-store")]
    {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// Another site can point a name of its own at this machine, but not `localhost` or a bare address.
fn admit(headers: &HeaderMap, is_loopback: bool) -> Result<(), &'static str> {
    let is_ours = |host: &Authority| {
        let address = host.host().trim_matches(['[', ']']).parse::<IpAddr>();
        !host.as_str().contains('@')
            && (host.host() == "localhost" || address.is_ok_and(|address| address.is_loopback() || !is_loopback))
    };
    let host = headers.get(HOST).and_then(|host| host.to_str().ok()?.parse().ok()).filter(is_ours);
    let origin = format!("http://{}", host.ok_or("the Host header is not this server's address")?);
    if headers.get_all(ORIGIN).iter().all(|own| *own == origin) {
        Ok(())
    } else {
        Err("the Origin header is not this server's page")
    }
}
