//! One GET request, through the user's proxy and with the user's certificates.

use std::env;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use gfxc_ir::failure::describe;
use percent_encoding::percent_decode_str;
use ureq::http::{Response, Uri, header};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, DefaultConnector, NextTimeout, Transport,
};
use ureq::{Agent, Body, Error, Proxy, ProxyProtocol, RequestBuilder};

use super::{FetchError, proxy};

pub(super) fn get(uri: &Uri, time_left: Duration) -> Result<Response<Body>, FetchError> {
    let variable = |name: &str| Some(env::var_os(name)?.to_string_lossy().into_owned());
    let proxy = proxy::choose(uri, variable)?;
    let is_plain = uri.scheme_str() == Some("http");
    let protocol = proxy.as_ref().map(Proxy::protocol);
    let config = Agent::config_builder()
        .tls_config(tls_config(!is_plain || protocol == Some(ProxyProtocol::Https))?)
        .timeout_global(Some(time_left))
        .max_redirects(0)
        .http_status_as_error(false)
        .user_agent(concat!("gfxc/", env!("CARGO_PKG_VERSION")));
    let is_http_proxy = matches!(protocol, Some(ProxyProtocol::Http | ProxyProtocol::Https));
    let reply = match &proxy {
        Some(proxy) if is_plain && is_http_proxy => {
            let connector = DefaultConnector::new().chain(AbsoluteFormConnector);
            let config = config.proxy(None).build();
            forward(&Agent::with_parts(config, connector, DefaultResolver::default()), proxy, uri)
        }
        _ => with_login(config.proxy(proxy.clone()).build().new_agent().get(uri), uri).call(),
    };
    match (reply, proxy) {
        (Err(Error::Io(error)), Some(proxy)) if error.raw_os_error().is_some() => {
            let (cause, host, port) = (describe(&error), proxy.host(), proxy.port());
            Err(FetchError::because(format!("{cause}, at the proxy {host}:{port}")))
        }
        (reply, _) => Ok(reply?),
    }
}

/// Asks a proxy for a plain HTTP address. ureq would open a tunnel, which proxies commonly allow
/// only to port 443.
fn forward(agent: &Agent, proxy: &Proxy, uri: &Uri) -> Result<Response<Body>, Error> {
    let authority = uri.authority().map_or("", |authority| authority.as_str());
    let host = authority.rsplit('@').next().unwrap_or_default();
    let scheme = if proxy.protocol() == ProxyProtocol::Https { "https" } else { "http" };
    let path = uri.path_and_query().map_or("/", |path| path.as_str());
    let address = format!("{scheme}://{}:{}/http://{host}{path}", proxy.host(), proxy.port());
    let mut request = with_login(agent.get(address).header(header::HOST, host), uri);
    if let Some(name) = proxy.username() {
        let credentials = format!("{name}:{}", proxy.password().unwrap_or_default());
        request = request.header(header::PROXY_AUTHORIZATION, basic(credentials.as_bytes()));
    }
    request.call()
}

/// Sends the name and the password that `uri` holds. ureq would leave their escapes in.
fn with_login<B>(request: RequestBuilder<B>, uri: &Uri) -> RequestBuilder<B> {
    let Some((login, _)) = uri.authority().and_then(|it| it.as_str().rsplit_once('@')) else {
        return request;
    };
    let mut credentials: Vec<_> = percent_decode_str(login).collect();
    credentials.extend((!login.contains(':')).then_some(b':'));
    request.header(header::AUTHORIZATION, basic(&credentials))
}

fn basic(credentials: &[u8]) -> String {
    format!("Basic {}", BASE64_STANDARD.encode(credentials))
}

/// Turns `GET /http://host/path` into `GET http://host/path`, a form that ureq can't write.
#[derive(Debug)]
struct AbsoluteFormConnector;

#[derive(Debug)]
struct AbsoluteForm<T>(T);

impl<T: Transport> Connector<T> for AbsoluteFormConnector {
    type Out = AbsoluteForm<T>;

    fn connect(&self, _: &ConnectionDetails, inner: Option<T>) -> Result<Option<Self::Out>, Error> {
        Ok(inner.map(AbsoluteForm))
    }
}

impl<T: Transport> Transport for AbsoluteForm<T> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.0.buffers()
    }

    fn transmit_output(&mut self, mut amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        const START: &[u8] = b"GET /";
        let output = &mut self.0.buffers().output()[..amount];
        if output.starts_with(START) {
            output.copy_within(START.len().., START.len() - 1);
            amount -= 1;
        }
        self.0.transmit_output(amount, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.0.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.0.is_open()
    }

    fn is_tls(&self) -> bool {
        self.0.is_tls()
    }
}

fn tls_config(is_needed: bool) -> Result<TlsConfig, FetchError> {
    #[allow(deprecated, reason = "the post-quantum provider takes minutes to build")]
    let crypto = Arc::new(rustls::crypto::ring::default_provider());
    let roots = if is_needed { trusted_roots()? } else { RootCerts::WebPki };
    Ok(TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).root_certs(roots).build())
}

/// Those that the environment names, or else the system's, or if it has none Mozilla's.
fn trusted_roots() -> Result<RootCerts, FetchError> {
    let path = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let file = path("CURL_CA_BUNDLE").or_else(|| path("SSL_CERT_FILE"));
    let found = match &file {
        Some(file) => {
            rustls_native_certs::load_certs_from_paths(Some(file), path("SSL_CERT_DIR").as_deref())
        }
        None => rustls_native_certs::load_native_certs(),
    };
    match file.or_else(|| path("SSL_CERT_DIR")) {
        _ if !found.certs.is_empty() => {
            Ok(found.certs.iter().map(|der| Certificate::from_der(der).to_owned()).into())
        }
        Some(named) => Err(FetchError::Refused(
            format!("there is no certificate to trust in {}", named.display()),
            Some("`SSL_CERT_FILE` names a file of PEM certificates"),
        )),
        None => Ok(RootCerts::WebPki),
    }
}
