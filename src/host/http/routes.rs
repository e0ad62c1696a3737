//! The addresses that are served. None is logged, and no refusal repeats what was asked for.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use axum::extract::rejection::FormRejection;
use axum::extract::{DefaultBodyLimit, Path, Query, Request, State};
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Redirect, Response};
use axum::routing::get;
use axum::{Extension, Form, Router};
use tokio::time::{Instant, sleep, timeout};

use super::connections::Peer;
use super::guard::{self, Pass, Rates};
use crate::game::Ticket;
use crate::host::throttle::Throttle;
use crate::web::{self, Address, Arrival, Fields, Page, Site, Visit};

/// The largest form, an offer at a table of a hundred, takes a quarter of this.
const MOST_BODY_BYTES: usize = 16 * 1024;
/// A request for news is answered after this long at the latest, so that both ends know that the other is there.
const LONGEST_WAIT: Duration = Duration::from_secs(10);
/// A page is made again no more often than this during a search, and at least this often for the clock's warning.
const LEAST_PAUSE: Duration = Duration::from_millis(300);
const LONGEST_PAUSE: Duration = Duration::from_secs(1);

struct Shared {
    site: Arc<dyn Site>,
    throttle: Throttle,
    rates: Rates,
}

type Server = State<Arc<Shared>>;
type From = Extension<Arc<Peer>>;

#[derive(Clone, Copy)]
enum Refusal {
    NoSuchPage,
    NoSeat,
    ForeignForm,
    RoomIsFull,
    TooFast,
    Broken,
}

type Answer = Result<Response, Refusal>;

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let (status, title, text) = match self {
            Self::NoSuchPage => {
                (StatusCode::NOT_FOUND, "No such page", "Check the link, or ask the facilitator for your card.")
            }
            Self::NoSeat => (
                StatusCode::FORBIDDEN,
                "This browser has no seat",
                "The seat was opened somewhere else, or the facilitator has taken it back, or cookies are switched off. \
                 Scan your code again, or ask the facilitator.",
            ),
            Self::ForeignForm => (StatusCode::FORBIDDEN, "Refused", "That form came from another site."),
            Self::RoomIsFull => {
                (StatusCode::CONFLICT, "Every seat is taken", "Ask the facilitator, or sit with a neighbour.")
            }
            Self::TooFast => (
                StatusCode::TOO_MANY_REQUESTS,
                "Too many requests",
                "Wait a moment, and close other tabs of this seat.",
            ),
            Self::Broken => (StatusCode::INTERNAL_SERVER_ERROR, "The host has a fault", "Please try again."),
        };
        (status, Html(web::message(title, text).to_html("").unwrap_or_default())).into_response()
    }
}

pub fn router(site: Arc<dyn Site>) -> Router {
    let shared = Arc::new(Shared { site, throttle: Throttle::default(), rates: Rates::default() });
    let file = |kind: &'static str, text: &'static str| get(async move || ([(header::CONTENT_TYPE, kind)], text));
    Router::new()
        .route("/", get(front_door).post(join_by_typed_code))
        .route("/join/{code}", get(invitation).post(join_by_link))
        .route("/seat/{id}", get(seat_page).post(seat_form))
        .route("/projector/{code}", get(projector))
        .route("/style.css", file("text/css; charset=utf-8", web::STYLE))
        .route("/live.js", file("text/javascript; charset=utf-8", web::SCRIPT))
        .route("/icon.svg", file("image/svg+xml", web::ICON))
        .fallback(async || Refusal::NoSuchPage)
        .layer(DefaultBodyLimit::max(MOST_BODY_BYTES))
        .layer(middleware::from_fn_with_state(Arc::clone(&shared), guarded))
        .with_state(shared)
}

async fn guarded(State(shared): Server, request: Request, next: Next) -> Response {
    let is_harmless = [Method::GET, Method::HEAD].contains(request.method());
    let mut response = match is_harmless || guard::is_own_origin(request.headers(), shared.site.links()) {
        true => next.run(request).await,
        false => Refusal::ForeignForm.into_response(),
    };
    guard::add_headers(response.headers_mut());
    response
}

fn html(page: &Page, version: &str) -> Answer {
    Ok(Html(page.to_html(version).map_err(|_| Refusal::Broken)?).into_response())
}

impl Shared {
    /// Waits as long as the wrong codes from an address call for. A right one waits too, or the wait would tell.
    async fn slow_down(&self, peer: &Peer, is_right: bool) {
        let delay = self.throttle.attempt(peer.address, is_right);
        if !delay.is_zero() {
            sleep(delay).await;
        }
    }

    fn tickets(&self, headers: &HeaderMap) -> Vec<Ticket> {
        guard::shown_tickets(headers).filter_map(|(id, secret)| self.site.ticket(id, secret)).collect()
    }

    fn ticket(&self, headers: &HeaderMap, id: &str) -> Result<Ticket, Refusal> {
        let mut secrets = guard::shown_tickets(headers).filter(|&(other, _)| other == id);
        secrets.find_map(|(id, secret)| self.site.ticket(id, secret)).ok_or(Refusal::NoSeat)
    }

    fn let_in(&self, peer: &Peer, headers: &HeaderMap, id: &str, will_wait: bool) -> Result<(Ticket, Pass), Refusal> {
        let ticket = self.ticket(headers, id)?;
        peer.is_seated.store(true, Relaxed);
        Ok((ticket, self.rates.admit(id, will_wait).ok_or(Refusal::TooFast)?))
    }

    async fn join(&self, peer: &Peer, headers: &HeaderMap, code: &str, form: &Fields) -> Answer {
        let is_known = self.site.knows(code);
        self.slow_down(peer, is_known).await;
        // Each new ticket is written to the disk, so a code has a rate too.
        if is_known && !self.site.is_room_code(code) {
            self.rates.admit(&code.to_ascii_lowercase().replace(['-', ' '], ""), false).ok_or(Refusal::TooFast)?;
        }
        match self.site.admit(code, form, &self.tickets(headers)).map_err(|_| Refusal::Broken)? {
            Arrival::Seated(ticket) => {
                let cookie = [(header::SET_COOKIE, guard::cookie(&ticket, self.site.links()))];
                Ok((cookie, Redirect::to(&format!("/seat/{}", ticket.id))).into_response())
            }
            Arrival::Unknown => Err(Refusal::NoSuchPage),
            Arrival::RoomIsFull => Err(Refusal::RoomIsFull),
        }
    }
}

/// A browser that has one seat goes back to it.
async fn front_door(State(shared): Server, headers: HeaderMap) -> Answer {
    match &shared.tickets(&headers)[..] {
        [ticket] => Ok(Redirect::to(&format!("/seat/{}", ticket.id)).into_response()),
        _ => html(&web::code_form(None), ""),
    }
}

async fn join_by_typed_code(
    State(shared): Server,
    Extension(peer): From,
    headers: HeaderMap,
    Form(fields): Form<Fields>,
) -> Answer {
    match shared.join(&peer, &headers, fields.text("code").unwrap_or_default(), &fields).await {
        Err(Refusal::NoSuchPage) => {
            let page = web::code_form(Some("There is no such code. Letter case and the hyphen do not matter."));
            Ok((StatusCode::NOT_FOUND, html(&page, "")?).into_response())
        }
        answer => answer,
    }
}

async fn invitation(State(shared): Server, Extension(peer): From, Path(code): Path<String>) -> Answer {
    shared.slow_down(&peer, shared.site.knows(&code)).await;
    html(&shared.site.invitation(&code).ok_or(Refusal::NoSuchPage)?, "")
}

/// The form's fields only tell a second tap from another guest, so it may come without any.
async fn join_by_link(
    State(shared): Server,
    Extension(peer): From,
    Path(code): Path<String>,
    headers: HeaderMap,
    form: Result<Form<Fields>, FormRejection>,
) -> Answer {
    let fields = match form {
        Ok(Form(fields)) => fields,
        Err(rejection) if rejection.status() == StatusCode::PAYLOAD_TOO_LARGE => return Ok(rejection.into_response()),
        Err(_) => Fields::default(),
    };
    shared.join(&peer, &headers, &code, &fields).await
}

/// With `since` it is a request for news, and waits until the page differs from that version.
async fn seat_page(
    State(shared): Server,
    Extension(peer): From,
    Path(id): Path<String>,
    Query(query): Query<Fields>,
    headers: HeaderMap,
) -> Answer {
    let (since, address, deadline) = (query.text("since"), Address::read(&query), Instant::now() + LONGEST_WAIT);
    let (mut ticket, _pass) = shared.let_in(&peer, &headers, &id, since.is_some())?;
    let mut visit = if since.is_some() { Visit::Poll } else { Visit::Load };
    loop {
        let (page, mut changes) = shared.site.page(&ticket, address, visit);
        let version = page.version().map_err(|_| Refusal::Broken)?;
        if since != Some(&version) || Instant::now() >= deadline {
            return html(&page, &version);
        }
        drop(page);
        tokio::join!(sleep(LEAST_PAUSE), timeout(LONGEST_PAUSE, changes.changed())).1.ok();
        (ticket, visit) = (shared.ticket(&headers, &id)?, Visit::Recheck);
    }
}

/// By the time of the answer, what the form did is in the journal.
async fn seat_form(
    State(shared): Server,
    Extension(peer): From,
    Path(id): Path<String>,
    Query(query): Query<Fields>,
    headers: HeaderMap,
    Form(fields): Form<Fields>,
) -> Answer {
    let (ticket, _pass) = shared.let_in(&peer, &headers, &id, false)?;
    let next = shared.site.act(&ticket, Address::read(&query), &fields);
    Ok(Redirect::to(&format!("/seat/{}{next}", ticket.id)).into_response())
}

async fn projector(
    State(shared): Server,
    Extension(peer): From,
    Path(code): Path<String>,
    Query(query): Query<Fields>,
) -> Answer {
    let (since, deadline) = (query.text("since"), Instant::now() + LONGEST_WAIT);
    let is_right = shared.site.is_projector_code(&code);
    // A connection that has shown this code once need not wait for the typing errors of others.
    if !is_right || !peer.is_projector.load(Relaxed) {
        shared.slow_down(&peer, is_right).await;
    }
    if !is_right {
        return Err(Refusal::NoSuchPage);
    }
    peer.is_projector.store(true, Relaxed);
    let _pass = shared.rates.admit("the projector", since.is_some()).ok_or(Refusal::TooFast)?;
    loop {
        let page = shared.site.projector();
        // Its clocks are part of the page, so it is looked at often enough for them to skip no second.
        let version = page.version().map_err(|_| Refusal::Broken)?;
        if since != Some(&version) || Instant::now() >= deadline {
            return html(&page, &version);
        }
        sleep(LEAST_PAUSE).await;
    }
}
