//! Downloads through proxies and over TLS, all on the loopback address.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::Arc;

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivatePkcs8KeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use super::urls::{listen, read_head, send};
use crate::support::{Finished, Folder};

/// Self-signed, for 127.0.0.1. Its key is in this folder too, so nothing else may trust it.
const CERTIFICATE: &str = include_str!("tls/certificate.pem");

/// Runs gfxc with no network settings but these.
fn fetch(url: &str, variables: &[(&str, &str)]) -> Finished {
    let folder = Folder::with("roots.pem", CERTIFICATE).and("empty.pem", "");
    let mut command = folder.command([url]);
    for name in ["http_proxy", "https_proxy", "all_proxy", "no_proxy"] {
        command.env_remove(name).env_remove(name.to_uppercase());
    }
    command.env_remove("CURL_CA_BUNDLE").env_remove("SSL_CERT_FILE").env_remove("SSL_CERT_DIR");
    command.envs(variables.iter().copied());
    Finished::of(command, b"")
}

/// Answers with a program that prints `name` and the request.
fn echo(name: &str, stream: &mut (impl Read + Write)) {
    let head = read_head(stream).join("; ");
    let program = format!("print({:?})", format!("{name}: {head}"));
    send(stream, &format!("200 OK\r\nContent-Length: {}", program.len()), &program);
}

fn echo_server(name: &'static str) -> SocketAddr {
    listen(move |mut stream| echo(name, &mut stream))
}

fn echo_over_tls(name: &str, stream: TcpStream) {
    let certificate = CertificateDer::from_pem_slice(CERTIFICATE.as_bytes()).unwrap();
    let key = PrivatePkcs8KeyDer::from(&include_bytes!("tls/key.der")[..]);
    #[allow(deprecated, reason = "it is the provider that gfxc is built with")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config =
        ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let config =
        config.unwrap().with_no_client_auth().with_single_cert(vec![certificate], key.into());
    let connection = ServerConnection::new(Arc::new(config.unwrap())).unwrap();
    echo(name, &mut StreamOwned::new(connection, stream));
}

#[test]
fn plain_http_is_forwarded_and_not_tunnelled() {
    let (origin, proxy) = (echo_server("origin"), echo_server("proxy"));
    let variables = [("http_proxy", &*format!("http://u:p%40@{proxy}"))];
    let seen = fetch(&format!("http://{origin}/a.g2d?b"), &variables).success().stdout;
    assert!(seen.starts_with(&format!("proxy: GET http://{origin}/a.g2d?b HTTP/1.1;")), "{seen}");
    assert!(seen.contains(&format!("host: {origin}")), "{seen}");
    assert!(seen.contains("proxy-authorization: Basic dTpwQA=="), "{seen}");
}

#[test]
fn a_proxy_is_left_out_only_where_the_variables_say() {
    let (url, proxy) = (format!("http://{}/a.g2d", echo_server("origin")), echo_server("proxy"));
    let proxy = &*proxy.to_string();
    let who = |variables| fetch(&url, variables).success().stdout[..5].to_string();
    let variables: [&[_]; 3] = [
        &[("https_proxy", proxy)],
        &[("http_proxy", proxy), ("no_proxy", "localhost, 127.0.0.1")],
        &[("ALL_PROXY", proxy), ("no_proxy", "localhost")],
    ];
    assert_eq!(variables.map(who), ["origi", "origi", "proxy"]);
    fetch(&url, &[("ALL_PROXY", &format!("gopher://{proxy}"))]).fails(2, "`ALL_PROXY` names no");
}

#[test]
fn each_redirect_chooses_its_own_proxy() {
    let proxy = listen(|mut stream| {
        assert!(read_head(&mut stream)[0].starts_with("CONNECT 127.0.0.1:"));
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
        echo_over_tls("tunnel", stream);
    });
    let origin = listen(|mut stream| {
        read_head(&mut stream);
        let here = stream.local_addr().unwrap();
        send(&mut stream, &format!("301 Moved\r\nLocation: https://{here}/b.g2d"), "");
    });
    let variables = [("https_proxy", &*proxy.to_string()), ("SSL_CERT_FILE", "roots.pem")];
    let seen = fetch(&format!("http://{origin}/a.g2d"), &variables).success().stdout;
    assert!(seen.starts_with("tunnel: GET /b.g2d"), "{seen}");
}

#[test]
fn a_socks_proxy_is_used() {
    let proxy = listen(|mut stream| {
        let mut greeting = [0; 2];
        stream.read_exact(&mut greeting).unwrap();
        stream.read_exact(&mut vec![0; greeting[1].into()]).unwrap();
        stream.write_all(&[5, 0]).unwrap();
        // A request for an IPv4 address, and the reply that it is connected.
        stream.read_exact(&mut [0; 10]).unwrap();
        stream.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0]).unwrap();
        echo("socks", &mut stream);
    });
    let url = format!("http://{}/a.g2d", echo_server("origin"));
    let seen = fetch(&url, &[("ALL_PROXY", &format!("socks5://{proxy}"))]).success().stdout;
    assert!(seen.starts_with("socks: GET /a.g2d"), "{seen}");
}

#[test]
fn a_certificate_is_trusted_only_if_the_user_says_so() {
    let url = format!("https://{}/a.g2d", listen(|stream| echo_over_tls("origin", stream)));
    fetch(&url, &[]).fails(2, "name it in `SSL_CERT_FILE`");
    fetch(&url, &[("SSL_CERT_FILE", "empty.pem")]).fails(2, "no certificate to trust in empty.pem");
    for variable in [("SSL_CERT_FILE", "roots.pem"), ("CURL_CA_BUNDLE", "roots.pem")] {
        assert!(fetch(&url, &[variable]).success().stdout.starts_with("origin: GET"));
    }
}
