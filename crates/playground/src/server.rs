//! Serves the page on loopback. It reads no file, and answers only its own origin.

use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::to_bytes;
use axum::extract::{Path, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use serde_json::{Value, json};
use tokio::sync::Semaphore;
use tokio::time::timeout;

use crate::document;
use crate::hosts::{AllowedHost, Hosts};

const MAX_REQUEST: usize = 128 << 10;
/// Each run has its own bounds on time and memory, so this bounds them all.
const RUNS_AT_ONCE: usize = 16;
/// For a request's body to arrive, and for its turn to come.
const PATIENCE: Duration = Duration::from_secs(15);
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// From the name of a question and the request's JSON to the answer's JSON, or to what is wrong.
pub type Answer = fn(&str, &[u8]) -> Result<Vec<u8>, String>;

#[derive(Clone)]
struct Shared {
    answer: Answer,
    turns: Arc<Semaphore>,
}

/// Serves until the process ends.
pub fn serve(listener: TcpListener, books: &Value, answer: Answer) -> io::Result<()> {
    serve_to(Vec::new(), listener, books, answer)
}

/// Like [`serve`], and also answers under the `allowed` addresses.
pub fn serve_to(allowed: Vec<AllowedHost>, listener: TcpListener, books: &Value, answer: Answer) -> io::Result<()> {
    let (port, page, script) = (listener.local_addr()?.port(), document::served(books), document::script());
    let app = Router::new()
        .route("/", get(async move || Html(page)))
        .route("/page.js", get(async move || ([(header::CONTENT_TYPE, "text/javascript; charset=utf-8")], script)))
        .route("/api/{question}", post(ask))
        .with_state(Shared { answer, turns: Arc::new(Semaphore::new(RUNS_AT_ONCE)) })
        .layer(middleware::from_fn_with_state(Arc::new(Hosts { port, allowed }), guard));
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    runtime.block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, app).await })
}

async fn guard(State(hosts): State<Arc<Hosts>>, request: Request, next: Next) -> Response {
    let [host, origin, accept] = [header::HOST, header::ORIGIN, header::ACCEPT]
        .map(|name| Some(request.headers().get(name)?.to_str().unwrap_or_default().to_owned()));
    let mut response = match hosts.refuse(&host.unwrap_or_default(), origin.as_deref()) {
        None => next.run(request).await,
        Some(why) if accept.is_some_and(|accept| accept.contains("text/html")) => {
            (StatusCode::FORBIDDEN, Html(document::refusal(&why))).into_response()
        }
        Some(why) => refusal(StatusCode::FORBIDDEN, "foreign-origin", &why),
    };
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

async fn ask(State(shared): State<Shared>, Path(question): Path<String>, request: Request) -> Response {
    let body = match timeout(PATIENCE, to_bytes(request.into_body(), MAX_REQUEST)).await {
        Ok(Ok(body)) => body,
        Ok(Err(_)) => {
            let message = format!(
                "the program and its input are past the page's limit of {} KiB; the command line takes more",
                MAX_REQUEST >> 10
            );
            return refusal(StatusCode::PAYLOAD_TOO_LARGE, "size-limit", &message);
        }
        Err(_) => return refusal(StatusCode::REQUEST_TIMEOUT, "time-limit", "the request did not arrive in time"),
    };
    let Ok(Ok(turn)) = timeout(PATIENCE, shared.turns.acquire_owned()).await else {
        return refusal(
            StatusCode::SERVICE_UNAVAILABLE,
            "busy",
            "too many programs are running; try again in a moment",
        );
    };
    let work = tokio::task::spawn_blocking(move || ((shared.answer)(&question, &body), turn).0);
    match work.await {
        Ok(Ok(json)) => ([(header::CONTENT_TYPE, "application/json")], json).into_response(),
        Ok(Err(message)) => refusal(StatusCode::BAD_REQUEST, "usage", &message),
        Err(_) => refusal(StatusCode::INTERNAL_SERVER_ERROR, "internal", "Denote itself failed on this request"),
    }
}

fn refusal(status: StatusCode, kind: &str, message: &str) -> Response {
    let outcome = if kind.ends_with("-limit") { "limit" } else { "refused" };
    let body = json!({ "outcome": outcome, "error": { "kind": kind, "message": message } });
    (status, [(header::CONTENT_TYPE, "application/json")], body.to_string()).into_response()
}
