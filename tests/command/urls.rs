//! Programs fetched from a server that each test starts on the loopback address.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::thread;

use super::{MODULE, RED, papyrus_importing};
use crate::support::{Finished, Folder};

/// Answers each request with `reply`, which gets its path. Gives the server's address.
fn serve(reply: impl Fn(&str, &mut TcpStream) + Send + 'static) -> String {
    let address = listen(move |mut stream| {
        let head = read_head(&mut stream);
        reply(head[0].split(' ').nth(1).unwrap(), &mut stream);
    });
    format!("http://{address}")
}

pub fn listen(handle: impl Fn(TcpStream) + Send + 'static) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || listener.incoming().flatten().for_each(handle));
    address
}

/// The lines of a request.
pub fn read_head(stream: &mut impl Read) -> Vec<String> {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    lines.take_while(|line| !line.is_empty()).collect()
}

/// The client may have gone, and that is its right.
pub fn send(stream: &mut impl Write, head: &str, body: &str) {
    let _ = write!(stream, "HTTP/1.1 {head}\r\nConnection: close\r\n\r\n{body}");
}

#[test]
fn a_program_is_fetched_through_redirects_and_named_after_its_url() {
    let server = serve(|path, stream| match path {
        "/raw" => send(stream, "200 OK", RED),
        _ => send(stream, "302 Found\r\nLocation: /raw\r\nContent-Length: 0", ""),
    });
    let folder = Folder::empty();
    folder.gfxc(&format!("{server}/art/rose.g2d?version=2")).success();
    folder.gfxc(&format!("run {server}/ --lang g2d")).success();
    Finished::of(folder.command([format!("{server}/caf%C3%A9 2.g2d")]), b"").success();
    assert_eq!(folder.files(), ["café_2.png", "program.png", "rose.png"]);
}

#[test]
fn a_bad_reply_is_named() {
    let server = serve(|path, stream| match path {
        "/loop.g2d" => send(stream, "302 Found\r\nLocation: /loop.g2d\r\nContent-Length: 0", ""),
        "/cut.g2d" => send(stream, "200 OK\r\nContent-Length: 999", RED),
        "/vast.g2d" => send(stream, "200 OK\r\nContent-Length: 99999999999", RED),
        "/same.g2d" => send(stream, "304 Not Modified", ""),
        "/part.g2d" => send(stream, "206 Partial Content", RED),
        "/zipped.g2d" => send(stream, "200 OK\r\nContent-Encoding: gzip", "\x1f"),
        "/brotli.g2d" => send(stream, "200 OK\r\nContent-Encoding: br", RED),
        "/local.g2d" => send(stream, "302 Found\r\nLocation: file:///a.g2d", ""),
        "/page.g2d" => send(stream, "200 OK", "\n<!DOCTYPE html>"),
        "/endless.g2d" => {
            send(stream, "200 OK", "");
            while stream.write_all(&[b' '; 65_536]).is_ok() {}
        }
        _ => send(stream, "404 Not Found", "print(1)"),
    });
    let folder = Folder::empty();
    for (name, cause) in [
        ("gone", "404"),
        ("loop", "redirects"),
        ("endless", "16 MiB"),
        ("vast", "16 MiB"),
        ("page", "web page"),
        ("same", "304"),
        ("part", "206"),
        ("zipped", "compressed"),
        ("brotli", "compressed with `br`"),
        ("local", "isn't HTTP"),
        ("cut", ""),
    ] {
        let url = format!("{server}/{name}.g2d");
        folder.gfxc(&url).fails(2, &format!("can't read {url}: ")).fails(2, cause);
    }
    assert_eq!(folder.files(), [""; 0]);
}

#[test]
fn an_address_is_escaped() {
    let server = serve(|path, stream| send(stream, "200 OK", &format!("print({path:?})")));
    let asked = Folder::empty().gfxc(&format!("{server}/x/../café.g2d?é#end")).success().stdout;
    assert_eq!(asked, "/caf%C3%A9.g2d?%C3%A9");
}

#[test]
fn a_name_and_a_password_lose_their_escapes() {
    let address = listen(|mut stream| {
        let head = read_head(&mut stream);
        let logins: Vec<_> =
            head.iter().filter_map(|it| it.strip_prefix("authorization: ")).collect();
        send(&mut stream, "200 OK", &format!("print({:?})", logins.concat()));
    });
    for (login, sent) in [("u:p%40", "Basic dTpwQA=="), ("u", "Basic dTo=")] {
        assert_eq!(
            Folder::empty().gfxc(&format!("http://{login}@{address}/a.g2d")).success().stdout,
            sent
        );
    }
}

#[test]
fn a_reply_is_decompressed_and_decoded_by_its_headers() {
    use flate2::read::{DeflateEncoder, GzEncoder, ZlibEncoder};

    let server = serve(|path, stream| {
        let (text, level) = (&b"print(\"\xe9\")"[..], flate2::Compression::fast());
        let (header, mut body): (_, Box<dyn Read>) = match path {
            "/gzip.g2d" => ("Content-Encoding: GZIP", Box::new(GzEncoder::new(text, level))),
            "/zlib.g2d" => ("Content-Encoding: deflate", Box::new(ZlibEncoder::new(text, level))),
            "/raw.g2d" => ("Content-Encoding: deflate", Box::new(DeflateEncoder::new(text, level))),
            "/bomb.g2d" => {
                let spaces = std::io::repeat(b' ').take(17 << 20);
                ("Content-Encoding: gzip", Box::new(GzEncoder::new(spaces, level)))
            }
            "/greek.g2d" => ("Content-Type: text/plain; charset=\"ISO-8859-7\"", Box::new(text)),
            _ => ("Content-Type: text/plain; charset=utf-8", Box::new(text)),
        };
        send(stream, &format!("200 OK\r\n{header}"), "");
        std::io::copy(&mut body, stream).unwrap();
    });
    let run = |name| Folder::empty().gfxc(&format!("{server}/{name}.g2d"));
    let printed =
        ["gzip", "zlib", "raw", "greek", "mislabelled"].map(|it| run(it).success().stdout);
    assert_eq!(printed, ["é", "é", "é", "ι", "é"]);
    run("bomb").fails(2, "16 MiB");
}

#[test]
fn a_stalled_reply_meets_the_time_limit() {
    let server = serve(|_, stream| {
        send(stream, "200 OK\r\nContent-Length: 999", "print(");
        let _ = stream.read(&mut [0]);
    });
    Folder::empty().gfxc(&format!("{server}/a.g2d --timeout 0.3")).fails(2, "time limit");
}

#[test]
fn a_url_is_always_sandboxed_and_reads_no_file() {
    let server = serve(|path, stream| match path {
        "/import.pprs" => send(stream, "200 OK", &papyrus_importing("m")),
        "/image.g2d" => send(stream, "200 OK", "print(imageGet(\"red.png\"))"),
        _ => send(stream, "200 OK", "size(1) snapshot(\"../x.png\")"),
    });
    let folder = Folder::with("m.pprs", MODULE).and("red.g2d", RED);
    folder.gfxc("red.g2d").success();
    for name in ["import.pprs", "image.g2d", "escape.g2d"] {
        folder.gfxc(&format!("run -d out {server}/{name}")).fails(1, "sandbox");
    }
    assert_eq!(folder.files(), ["m.pprs", "red.g2d", "red.png"]);
}
