//! What every request and response passes: the check of a form's origin, the headers, cookies, and a guest's rate.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use axum::http::header::{self, HeaderName};
use axum::http::{HeaderMap, HeaderValue};

use crate::game::Ticket;
use crate::report::Links;

/// `no-referrer` would also blank the origin of a form, which is checked. This policy sends no path either.
const HEADERS: [(HeaderName, &str); 5] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
         form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    (header::REFERRER_POLICY, "strict-origin"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::X_FRAME_OPTIONS, "DENY"),
    (header::CACHE_CONTROL, "no-store"),
];

/// A ticket's id follows, so that one browser can hold a seat in each of several tabs.
const COOKIE_PREFIX: &str = "antmoot-";
/// Longer than a workshop, and it outlasts a browser that the phone has closed.
const COOKIE_LIFE: Duration = Duration::from_hours(24);

/// A guest's requests: so many at once, and then one in each interval. A page that follows a search makes three a second.
const BURST: u32 = 100;
const INTERVAL: Duration = Duration::from_millis(50);
/// The requests for news that one guest can have waiting. Each tab has one.
const MOST_WAITING: usize = 8;

pub fn add_headers(headers: &mut HeaderMap) {
    for (name, value) in HEADERS {
        headers.insert(name, HeaderValue::from_static(value));
    }
}

/// Whether a form was sent from one of our own pages. A client that names no origin is no browser, and so cannot have
/// been tricked into sending it.
pub fn is_own_origin(headers: &HeaderMap, links: &Links) -> bool {
    let text = |name: &str| headers.get(name).map(|value| value.to_str().unwrap_or_default());
    if text("sec-fetch-site").is_some_and(|site| !["same-origin", "none"].contains(&site)) {
        return false;
    }
    let Some(sender) = text("origin").or(text("referer")) else { return true };
    let Some((scheme, rest)) = sender.split_once("://") else { return false };
    let authority = rest.split('/').next().unwrap_or_default();
    format!("{scheme}://{authority}") == links.to_string()
        || text("host").is_some_and(|host| host.eq_ignore_ascii_case(authority))
}

pub fn cookie(ticket: &Ticket, links: &Links) -> String {
    let (Ticket { id, secret, .. }, seconds) = (ticket, COOKIE_LIFE.as_secs());
    let secure = if links.is_secure() { "; Secure" } else { "" };
    format!("{COOKIE_PREFIX}{id}={secret}; Path=/; Max-Age={seconds}; HttpOnly; SameSite=Strict{secure}")
}

/// The id and the secret of each ticket that a browser shows.
pub fn shown_tickets(headers: &HeaderMap) -> impl Iterator<Item = (&str, &str)> {
    let lines = headers.get_all(header::COOKIE).iter().flat_map(|line| line.as_bytes().split(|&byte| byte == b';'));
    lines.filter_map(|cookie| std::str::from_utf8(cookie).ok()?.trim().strip_prefix(COOKIE_PREFIX)?.split_once('='))
}

/// A request under way. It counts against its guest for as long as it is held.
pub type Pass = Arc<()>;

/// By the id of a ticket: when its allowance is whole again, and its passes.
#[derive(Default)]
pub struct Rates(Mutex<HashMap<String, (Instant, Pass)>>);

impl Rates {
    /// `None` if the guest is too quick, or would have too many requests waiting.
    pub fn admit(&self, id: &str, will_wait: bool) -> Option<Pass> {
        let (mut guests, now) = (self.0.lock().unwrap_or_else(PoisonError::into_inner), Instant::now());
        guests.retain(|_, (whole, pass)| *whole > now || Arc::strong_count(pass) > 1);
        let (whole, pass) = guests.entry(id.to_owned()).or_insert_with(|| (now, Pass::default()));
        if *whole >= now + BURST * INTERVAL || (will_wait && Arc::strong_count(pass) > MOST_WAITING) {
            return None;
        }
        *whole = now.max(*whole) + INTERVAL;
        Some(Arc::clone(pass))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_guest_is_bounded_and_another_is_not_by_that() {
        let rates = Rates::default();
        let waiting: Vec<Pass> = std::iter::from_fn(|| rates.admit("one", true)).collect();
        assert_eq!(waiting.len(), MOST_WAITING);
        let forms = std::iter::from_fn(|| rates.admit("one", false)).take(1_000).count();
        assert!((BURST as usize - MOST_WAITING..1_000).contains(&forms));
        assert!(rates.admit("other", true).is_some());
    }
}
