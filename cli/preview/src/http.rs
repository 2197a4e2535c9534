//! An HTTP server that only this machine's user can reach, and no other site's page.
//!
//! Each connection gets a thread and carries one request, so none ever waits for another.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use gfxc_ir::failure::{Failure, describe};
use httparse::{EMPTY_HEADER, Request, Status};

/// Other servers on localhost share their cookies with this one.
const LONGEST_HEAD: usize = 256 << 10;
const MOST_HEADERS: usize = 100;
/// A browser opens connections before it needs them. One that stays silent is closed.
const IDLE_TIMEOUT: Duration = Duration::from_secs(30);
/// How long what a client still sends after the reply is read and dropped.
const LINGER: Duration = Duration::from_secs(1);
/// The pause after a failed `accept`, as when the process is out of file descriptors.
const ACCEPT_RETRY: Duration = Duration::from_millis(50);

/// Tried in turn when the user names no port, so that a restart keeps its address.
const USUAL_PORTS: std::ops::Range<u16> = 4392..4412;

/// Program text is never put into markup; these hold even if it were.
const POLICY: &str = "Content-Security-Policy: default-src 'self'; base-uri 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n";

/// A socket that is listening.
pub struct Server {
    listener: TcpListener,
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
            Ok(Self { address: listener.local_addr()?, listener })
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

    /// Answers requests for as long as the process lasts. `answer` gets the method and the URL.
    pub fn serve(
        self,
        answer: impl Fn(&str, &str) -> Reply + Send + Sync + 'static,
    ) -> Result<(), Failure> {
        let answer = Arc::new(answer);
        let accept = move || {
            for connection in self.listener.incoming() {
                let answer = answer.clone();
                // An error on a connection means only that the page has gone.
                let spawn = |stream| thread::Builder::new().spawn(move || handle(stream, &*answer));
                if connection.and_then(spawn).is_err() {
                    thread::sleep(ACCEPT_RETRY);
                }
            }
        };
        let spawned = thread::Builder::new().spawn(accept).map(drop);
        spawned.map_err(|error| Failure::new(format!("can't serve the page: {}", describe(&error))))
    }
}

fn handle(mut stream: TcpStream, answer: &dyn Fn(&str, &str) -> Reply) -> io::Result<()> {
    stream.set_read_timeout(Some(IDLE_TIMEOUT))?;
    stream.set_write_timeout(Some(IDLE_TIMEOUT))?;
    stream.set_nodelay(true)?;
    let (mut head, mut chunk) = (Vec::new(), [0; 16 << 10]);
    let (reply, has_body) = loop {
        match stream.read(&mut chunk)? {
            0 => return Ok(()),
            length => head.extend(&chunk[..length]),
        }
        let mut headers = [EMPTY_HEADER; MOST_HEADERS];
        let mut request = Request::new(&mut headers);
        match (request.parse(&head), request.method, request.path) {
            (Ok(Status::Complete(_)), Some(method), Some(url)) => {
                let reply = check_origin(&request, url).unwrap_or_else(|| answer(method, url));
                break (reply, method != "HEAD");
            }
            (Ok(_), ..) if head.len() < LONGEST_HEAD => {}
            _ => break (Reply::refusal(400, "that is no request, or too long a one"), true),
        }
    };
    send(&mut stream, &reply, has_body)?;
    // Closing with input unread would reset the connection, and could lose the reply.
    stream.shutdown(Shutdown::Write)?;
    stream.set_read_timeout(Some(LINGER))?;
    let start = Instant::now();
    while start.elapsed() < LINGER && stream.read(&mut chunk)? > 0 {}
    Ok(())
}

/// Refuses a name that someone else's DNS points here, and any request that another site makes.
fn check_origin(request: &Request, url: &str) -> Option<Reply> {
    let values = |name: &'static str| {
        let headers = request.headers.iter().filter(move |it| it.name.eq_ignore_ascii_case(name));
        headers.map(|header| str::from_utf8(header.value).unwrap_or_default())
    };
    let hosts: Vec<_> = values("Host").collect();
    if !matches!(hosts[..], [host] if is_loopback(host)) {
        return Some(Reply::refusal(403, "this server answers only to localhost"));
    }
    let is_own = values("Origin").all(|origin| origin.strip_prefix("http://") == Some(hosts[0]))
        && (url.split('?').next() == Some("/")
            || values("Sec-Fetch-Site").all(|site| ["same-origin", "none"].contains(&site)));
    (!is_own).then(|| Reply::refusal(403, "this server answers only its own page"))
}

/// Any port will do, since a tunnel may forward another.
fn is_loopback(host: &str) -> bool {
    let with_port = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok());
    let name = with_port.map_or(host, |(name, _)| name);
    ["localhost", "127.0.0.1", "[::1]"].iter().any(|known| name.eq_ignore_ascii_case(known))
}

fn send(stream: &mut TcpStream, reply: &Reply, has_body: bool) -> io::Result<()> {
    let Reply { status, content_type, body } = reply;
    let (reason, length) = (if *status == 200 { "OK" } else { "Refused" }, body.len());
    let head = format!(
        "HTTP/1.1 {status} {reason}\r\nContent-Type: {content_type}\r\n\
        Content-Length: {length}\r\nConnection: close\r\n{POLICY}\r\n"
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(if has_body { body } else { &[] })
}
