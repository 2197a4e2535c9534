//! What the server offers, and to whom.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;

use super::session::Session;
use super::square;
use crate::support::Folder;

#[test]
fn it_listens_on_loopback_and_refuses_foreign_hosts() {
    let session = Session::of("a.g2d", &square(1));
    let address = session.address();
    assert!(address.starts_with("127.0.0.1:"));
    let status = |host: &str| session.request("GET /", &[&format!("Host: {host}")]).status;
    assert_eq!([&address, "localhost", "LOCALHOST:8000", "[::1]:1"].map(status), [200; 4]);
    let foreign = ["a.example", "localhost.a.example", "127.0.0.1.example:80", "localhost:1@a", ""];
    assert_eq!(foreign.map(status), [403; 5]);
    assert_eq!(session.request("GET /", &[]).status, 403);
    assert_eq!(session.request("GET /", &["Host: localhost", "Host: a.example"]).status, 403);
}

#[test]
fn another_site_may_link_to_the_page_and_do_nothing_else() {
    let session = Session::start(Folder::with("a.g2d", square(1)), "a.g2d --seed 5");
    let status = |line, header| session.request(line, &["Host: localhost", header]).status;
    assert_eq!(status("GET /", "Sec-Fetch-Site: cross-site"), 200);
    assert_eq!(status("GET /picture.png", "Sec-Fetch-Site: cross-site"), 403);
    assert_eq!(status("POST /seed", "Origin: http://a.example"), 403);
    assert_eq!(status("POST /seed", "Origin: http://localhost:1"), 403);
    assert_eq!(session.json("/state")["seed"], "5");
    assert_eq!(status("POST /seed", "Origin: http://localhost"), 200);
}

#[test]
fn it_offers_no_file_and_answers_bad_requests() {
    let session = Session::start(Folder::with("a.g2d", square(1)).and("notes.txt", "x"), "a.g2d");
    let status = |path: &str| session.ask(&format!("GET {path}")).status;
    let unknown = ["/a.g2d", "/a.png", "/notes.txt", "/../notes.txt", "/%2e%2e/a.g2d", "/seed"];
    assert_eq!(unknown.map(status), [404; 6]);
    assert_eq!(["/picture.png?frame=1", "/picture.svg?run=4294967296"].map(status), [404; 2]);
    assert_eq!(["/source", "/source?x=-1&y=0", "/color?x=nan&y=0"].map(status), [400; 3]);
    assert_eq!(session.ask("PUT /").status, 405);
    assert!(session.json("/color?x=1&y=0").is_null());
    assert!(session.ask("GET /").head.contains("Content-Security-Policy: default-src 'self'"));
}

#[test]
fn every_waiting_page_hears_of_the_next_run() {
    let session = Session::of("a.g2d", "print(1)");
    let path = format!("/state?seen={}", session.json("/state")["version"]);
    let next_run = || loop {
        let state = session.json(&path);
        if !state["report"].is_null() {
            return state;
        }
    };
    thread::scope(|scope| {
        let pages = [(); 8].map(|()| scope.spawn(next_run));
        session.save_by_rename("a.g2d", "print(2)");
        pages.into_iter().for_each(|page| assert_eq!(page.join().unwrap()["printed"], "2"));
    });
}

#[test]
fn silent_connections_hold_up_no_other_and_nonsense_is_refused() {
    let session = Session::of("a.g2d", &square(1));
    let mut waiting = [(); 24].map(|()| TcpStream::connect(session.address()).unwrap());
    let nonsense = "\0 nonsense\r\n\r\n";
    let vast = "GET / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999999999999\r\n\r\n";
    let requests = [(nonsense, "HTTP/1.1 400"), (vast, "HTTP/1.1 200")];
    for (stream, (request, status)) in waiting.iter_mut().rev().zip(requests.into_iter().cycle()) {
        stream.write_all(request.as_bytes()).unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        assert!(reply.starts_with(status), "{reply}");
    }
}

#[cfg(unix)]
#[test]
fn the_server_outlives_a_shortage_of_file_descriptors() {
    let folder = Folder::with("a.g2d", square(1));
    let mut command = std::process::Command::new("sh");
    command.args(["-c", "ulimit -n 24 && exec \"$0\" watch --port 0 a.g2d"]);
    command.arg(env!("CARGO_BIN_EXE_gfxc")).current_dir(folder.path(""));
    let session = Session::spawn(folder, command);
    session.until_width(1);
    let crowd = [(); 48].map(|()| TcpStream::connect(session.address()).unwrap());
    // Time for `accept` to fail.
    thread::sleep(std::time::Duration::from_millis(200));
    drop(crowd);
    assert_eq!(session.ask("GET /").status, 200);
}

#[test]
fn a_port_that_is_taken_is_an_error() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    let finished = Folder::with("a.g2d", "").gfxc(&format!("watch a.g2d --port {port}"));
    finished.fails(2, &format!("can't serve the page on port {port}"));
}

#[cfg(target_os = "linux")]
#[test]
fn open_hands_the_address_to_the_browser() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::with("a.g2d", "").and("bin/xdg-open", "#!/bin/sh\necho \"$1\" >opened");
    std::fs::set_permissions(folder.path("bin/xdg-open"), PermissionsExt::from_mode(0o755))
        .unwrap();
    let mut command = folder.command(["watch", "--port", "0", "--open", "a.g2d"]);
    command.env("PATH", folder.path("bin"));
    let session = Session::spawn(folder, command);
    let url = format!("http://{}/\n", session.address());
    super::session::eventually(|| {
        let opened = std::fs::read_to_string(session.folder.path("opened")).unwrap_or_default();
        if opened == url { Ok(()) } else { Err(opened) }
    });
}
