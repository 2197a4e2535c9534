//! An HTTP server that only this machine's user can reach, and no other site's page.

use std::io::{self, ErrorKind, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::thread;

use gfxc_ir::failure::{Failure, describe};
use tiny_http::{Method, Request, StatusCode};

/// Tried in turn when the user names no port, so that a restart keeps its address.
const USUAL_PORTS: std::ops::Range<u16> = 4392..4412;

/// Program text is never put into markup; these hold even if it were.
const POLICY: &str = "Content-Security-Policy: default-src 'self'; base-uri 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n";

/// A socket that is listening.
pub struct Server {
    server: tiny_http::Server,
    address: SocketAddr,
}

/// The answer to a request.
pub struct Reply {
    status: u16,
    content_type: &'static str,
    body: Arc<[u8]>,
}

impl Reply {
    pub(crate) fn ok(content_type: &'static str, body: impl Into<Arc<[u8]>>) -> Self {
        Self { status: 200, content_type, body: body.into() }
    }

    pub(crate) fn refusal(status: u16, why: &str) -> Self {
        Self { status, ..Self::ok("text/plain; charset=utf-8", why.as_bytes()) }
    }
}

impl Server {
    /// Listens on loopback. The port 0 stands for any that is free.
    pub fn bind(port: Option<u16>) -> Result<Self, Failure> {
        let listen = || {
            let ports: Vec<_> = port.map_or(USUAL_PORTS.chain([0]).collect(), |port| vec![port]);
            let on_loopback = |port| SocketAddr::from((Ipv4Addr::LOCALHOST, port));
            let listener = TcpListener::bind(&*Vec::from_iter(ports.into_iter().map(on_loopback)))?;
            let address = listener.local_addr()?;
            let server = tiny_http::Server::from_listener(listener, None);
            Ok(Self { server: server.map_err(io::Error::other)?, address })
        };
        listen().map_err(|error: io::Error| {
            let place = port.map(|port| format!(" on port {port}")).unwrap_or_default();
            let failure =
                Failure::new(format!("can't serve the page{place}: {}", describe(&error)));
            match error.kind() {
                ErrorKind::AddrInUse => failure.with_help("without `--port`, a free one is found"),
                _ => failure.with_help("`--no-serve` only writes the pictures"),
            }
        })
    }

    /// The address of the page.
    pub fn url(&self) -> String {
        format!("http://{}/", self.address)
    }

    /// InputLog each request on a thread of its own, for as long as the process lasts.
    pub fn serve(
        self,
        answer: impl Fn(&Method, &str) -> Reply + Send + Sync + 'static,
    ) -> Result<(), Failure> {
        let answer = Arc::new(answer);
        let accept = move || {
            for request in self.server.incoming_requests() {
                // Dropping a request allocates the length that it claims, which could abort.
                if request.body_length().is_some_and(|length| length > 1 << 30) {
                    std::mem::forget(request);
                    continue;
                }
                let answer = answer.clone();
                // A request that gets no thread is dropped, which answers it with an error.
                let _ = thread::Builder::new().spawn(move || {
                    let reply = check_origin(&request)
                        .unwrap_or_else(|| answer(request.method(), request.url()));
                    // The page may have been closed.
                    let _ = send(request, &reply);
                });
            }
        };
        let spawned = thread::Builder::new().spawn(accept).map(drop);
        spawned.map_err(|error| Failure::new(format!("can't serve the page: {}", describe(&error))))
    }
}

/// Refuses a name that someone else's DNS points here, and any request that another site makes.
fn check_origin(request: &Request) -> Option<Reply> {
    let values = |name| {
        let headers = request.headers().iter().filter(move |header| header.field.equiv(name));
        headers.map(|header| header.value.as_str())
    };
    let hosts: Vec<_> = values("Host").collect();
    if !matches!(hosts[..], [host] if is_loopback(host)) {
        return Some(Reply::refusal(403, "this server answers only to localhost"));
    }
    let is_own = values("Origin").all(|origin| origin.strip_prefix("http://") == Some(hosts[0]))
        && (request.url().split('?').next() == Some("/")
            || values("Sec-Fetch-Site").all(|site| ["same-origin", "none"].contains(&site)));
    (!is_own).then(|| Reply::refusal(403, "this server answers only its own page"))
}

/// Any port will do, since a tunnel may forward another.
fn is_loopback(host: &str) -> bool {
    let with_port = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok());
    let name = with_port.map_or(host, |(name, _)| name);
    ["localhost", "127.0.0.1", "[::1]"].iter().any(|known| name.eq_ignore_ascii_case(known))
}

/// By hand, because tiny_http can't be told to close a connection. On one that is kept open its
/// two writes cost 40 ms of delayed acknowledgement, and it can leave new ones without a thread.
fn send(request: Request, Reply { status, content_type, body }: &Reply) -> io::Result<()> {
    let (reason, length) = (StatusCode(*status).default_reason_phrase(), body.len());
    let head = format!(
        "HTTP/1.1 {status} {reason}\r\nContent-Type: {content_type}\r\n\
        Content-Length: {length}\r\nConnection: close\r\n{POLICY}\r\n"
    );
    let body = if *request.method() == Method::Head { &[][..] } else { body };
    let mut connection = request.into_writer();
    connection.write_all(&[head.as_bytes(), body].concat())?;
    connection.flush()
}
