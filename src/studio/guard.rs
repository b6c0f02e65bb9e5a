//! Keeps other web sites out. Any page can send requests to 127.0.0.1, or point a name of its own at it.

use super::Studio;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use std::sync::Arc;

const POLICY: &str =
    "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

pub async fn only_our_page(State(studio): State<Arc<Studio>>, request: Request, next: Next) -> Response {
    let is_ours = |value: &HeaderValue, scheme: &str| {
        let names = ["127.0.0.1", "localhost"].map(|name| format!("{scheme}{name}"));
        names.iter().any(|name| *value == format!("{name}:{}", studio.port) || (studio.port == 80 && value == name))
    };
    let headers = request.headers();
    let is_front_page = request.method() == Method::GET && request.uri().path() == "/";
    let is_allowed = headers.contains_key(header::HOST)
        && headers.get_all(header::HOST).iter().all(|host| is_ours(host, ""))
        && headers.get_all(header::ORIGIN).iter().all(|origin| is_ours(origin, "http://"))
        // Images and scripts that another site embeds come with no Origin, but with this.
        && (is_front_page || headers.get("sec-fetch-site").is_none_or(|site| site == "same-origin" || site == "none"));
    if !is_allowed {
        return (
            StatusCode::FORBIDDEN,
            format!("The studio answers only its own page, at http://127.0.0.1:{}/\n", studio.port),
        )
            .into_response();
    }
    let mut response = next.run(request).await;
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
