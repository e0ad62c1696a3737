//! An HTTP client that plays a seat with the requests that a browser makes.

use std::io;
use std::net::SocketAddr;

use axum::body::Body;
use http_body_util::BodyExt;
use hyper::client::conn::http1::{self, SendRequest};
use hyper::http::request::Builder;
use hyper::{Request, Response, header};
use hyper_util::rt::TokioIo;
use tokio::net::TcpStream;

/// One connection, which is opened again if the server has closed it.
pub struct Connection {
    address: SocketAddr,
    sender: Option<SendRequest<Body>>,
}

impl Connection {
    pub fn to(address: SocketAddr) -> Self {
        Self { address, sender: None }
    }

    pub async fn send(&mut self, request: Builder, body: String) -> io::Result<Response<String>> {
        let mut sender = match self.sender.take().filter(|sender| !sender.is_closed()) {
            Some(sender) => sender,
            None => {
                let socket = TcpStream::connect(self.address).await?;
                socket.set_nodelay(true)?;
                let (sender, connection) = http1::handshake(TokioIo::new(socket)).await.map_err(io::Error::other)?;
                tokio::spawn(connection);
                sender
            }
        };
        let request =
            request.header(header::HOST, self.address.to_string()).body(Body::from(body)).map_err(io::Error::other)?;
        sender.ready().await.map_err(io::Error::other)?;
        let (head, body) = sender.send_request(request).await.map_err(io::Error::other)?.into_parts();
        let bytes = body.collect().await.map_err(io::Error::other)?.to_bytes();
        self.sender = Some(sender);
        Ok(Response::from_parts(head, String::from_utf8_lossy(&bytes).into_owned()))
    }
}

/// The text after `start` in a page, up to the next quote.
pub fn attribute<'a>(page: &'a str, start: &str) -> &'a str {
    page.split_once(start).and_then(|(_, rest)| rest.split('"').next()).unwrap_or_default()
}

pub struct Browser {
    connection: Connection,
    cookie: String,
    /// Of the seat's page, without a query.
    pub path: String,
    /// The last page that it was sent.
    pub page: String,
    /// Every page so far, for tests to search.
    #[cfg(test)]
    pub history: String,
}

impl Browser {
    /// Takes a seat by a seat's code, or the room's.
    pub async fn join(address: SocketAddr, code: &str) -> io::Result<Self> {
        let mut connection = Connection::to(address);
        let response = connection.send(Request::post(format!("/join/{code}")), String::new()).await?;
        let text = |name| response.headers().get(name).and_then(|value| value.to_str().ok()).map(str::to_owned);
        let (Some(cookie), Some(path)) = (text(header::SET_COOKIE), text(header::LOCATION)) else {
            return Err(io::Error::other(response.status().to_string()));
        };
        let cookie = cookie.split(';').next().unwrap_or_default().to_owned();
        let mut browser = Self::with(connection, cookie, path);
        browser.open("").await?;
        Ok(browser)
    }

    fn with(connection: Connection, cookie: String, path: String) -> Self {
        Self {
            connection,
            cookie,
            path,
            page: String::new(),
            #[cfg(test)]
            history: String::new(),
        }
    }

    /// The same seat in the same browser, on another connection.
    pub fn second_tab(&self, address: SocketAddr) -> Self {
        Self::with(Connection::to(address), self.cookie.clone(), self.path.clone())
    }

    /// A request from this browser, as it is answered.
    pub async fn send(&mut self, request: Builder, form: String) -> io::Result<Response<String>> {
        let request = request
            .header(header::COOKIE, &self.cookie)
            .header(header::CONTENT_TYPE, "application/x-www-form-urlencoded");
        let response = self.connection.send(request, form).await?;
        #[cfg(test)]
        self.history.push_str(&format!("{:?}{}", response.headers(), response.body()));
        Ok(response)
    }

    async fn get(&mut self, target: &str) -> io::Result<&str> {
        let response = self.send(Request::get(target), String::new()).await?;
        if !response.status().is_success() {
            return Err(io::Error::other(response.status().to_string()));
        }
        self.page = response.into_body();
        Ok(&self.page)
    }

    /// Opens one of the seat's pages. `query` is empty, or starts with its question mark.
    pub async fn open(&mut self, query: &str) -> io::Result<&str> {
        self.get(&format!("{}{query}", self.path)).await
    }

    /// Waits until the table's page has changed, or the server says that it has not.
    pub async fn news(&mut self) -> io::Result<&str> {
        self.open(&format!("?since={}", attribute(&self.page, "data-version=\""))).await
    }

    /// Sends a form from the last page, and follows the answer. `fields` must be encoded.
    pub async fn submit(&mut self, query: &str, fields: &str) -> io::Result<&str> {
        let form = format!("stamp={}&{fields}", attribute(&self.page, "name=\"stamp\" value=\""));
        let response = self.send(Request::post(format!("{}{query}", self.path)), form).await?;
        let next = response.headers().get(header::LOCATION).and_then(|next| next.to_str().ok());
        self.get(next.ok_or_else(|| io::Error::other(response.status().to_string()))?).await
    }
}
