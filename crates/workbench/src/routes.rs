//! The page's files, and the requests that it makes.

use std::sync::{Arc, Mutex, PoisonError};

use axum::extract::rejection::JsonRejection;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::header::CONTENT_TYPE;
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get, post};
use axum::{Json, Router, middleware};
use include_dir::{Dir, include_dir};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::desk::Desk;
use crate::{guard, views};

static PAGE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/page");

/// The most bytes in a request that holds a file, and in any other.
const FILE_BYTES: usize = 16 << 20;
const OTHER_BYTES: usize = 8 << 10;

type Shared = Arc<Mutex<Desk>>;
pub type Answer = Result<Value, Refusal>;

/// Why a request has no answer.
pub struct Refusal(pub StatusCode, pub String);

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.0, Json(json!({ "error": self.1 }))).into_response()
    }
}

impl From<boscage::Error> for Refusal {
    fn from(error: boscage::Error) -> Self {
        Self(StatusCode::UNPROCESSABLE_ENTITY, error.to_string())
    }
}

pub fn router(desk: Desk, is_loopback: bool) -> Router {
    Router::new()
        .route("/api/grammar", get(|State(desk)| at_desk(desk, |desk| Ok(desk.files()))))
        .route("/api/edit", job(FILE_BYTES, Desk::edit))
        .route("/api/save", job(FILE_BYTES, Desk::save))
        .route("/api/revert", job(OTHER_BYTES, Desk::revert))
        .route("/api/parse", job(OTHER_BYTES, views::parse))
        .route("/api/explain", job(OTHER_BYTES, views::explain))
        .route("/api/stack", job(OTHER_BYTES, views::stack))
        .route("/api/forest", job(OTHER_BYTES, views::forest))
        .fallback(get(file))
        .layer(middleware::from_fn_with_state(is_loopback, guard::guard))
        .with_state(Arc::new(Mutex::new(desk)))
}

fn job<T: DeserializeOwned + Send + 'static>(
    most_bytes: usize,
    job: fn(&mut Desk, T) -> Answer,
) -> MethodRouter<Shared> {
    let handler = move |State(desk), body: Result<Json<T>, JsonRejection>| async move {
        let Json(request) = body.map_err(|rejection| match rejection.status() {
            StatusCode::PAYLOAD_TOO_LARGE => {
                Refusal(rejection.status(), format!("the request is over the limit of {} KiB", most_bytes >> 10))
            }
            status => Refusal(status, rejection.body_text()),
        })?;
        at_desk(desk, move |desk| job(desk, request)).await
    };
    post(handler).layer(DefaultBodyLimit::max(most_bytes))
}

async fn at_desk(desk: Shared, job: impl FnOnce(&mut Desk) -> Answer + Send + 'static) -> Result<Json<Value>, Refusal> {
    let done = tokio::task::spawn_blocking(move || job(&mut desk.lock().unwrap_or_else(PoisonError::into_inner))).await;
    done.map_err(|error| Refusal(StatusCode::INTERNAL_SERVER_ERROR, error.to_string()))?.map(Json)
}

async fn file(uri: Uri) -> Result<Response, Refusal> {
    let name = Some(uri.path().trim_start_matches('/')).filter(|name| !name.is_empty()).unwrap_or("index.html");
    let file = PAGE.get_file(name).ok_or_else(|| Refusal(StatusCode::NOT_FOUND, "there is no such page".to_owned()))?;
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    Ok(([(CONTENT_TYPE, kind)], file.contents()).into_response())
}
