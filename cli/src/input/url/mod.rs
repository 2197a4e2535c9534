//! Programs on the web. Where HTTP leaves a choice, this does what curl does.

mod address;
mod body;
mod proxy;
mod request;

use std::time::{Duration, Instant};

use gfxc_ir::failure::{Failure, describe};
use ureq::Error;
use ureq::http::{StatusCode, header};

pub(super) use address::{file_name, is_url};

/// How long a download may take, unless `--timeout` is shorter.
const TIME_LIMIT: Duration = Duration::from_secs(15);
const MOST_REDIRECTS: u32 = 10;

/// Why a download failed.
enum FetchError {
    Transfer(Error),
    /// A cause, and perhaps a hint.
    Refused(String, Option<&'static str>),
}

impl FetchError {
    fn because(cause: impl Into<String>) -> Self {
        Self::Refused(cause.into(), None)
    }
}

impl From<Error> for FetchError {
    fn from(error: Error) -> Self {
        Self::Transfer(error)
    }
}

pub(super) fn fetch(url: &str, timeout: Option<Duration>) -> Result<String, Failure> {
    let time_limit = timeout.map_or(TIME_LIMIT, |timeout| timeout.min(TIME_LIMIT));
    download(url, Instant::now() + time_limit).map_err(|error| {
        let (cause, help) = match error {
            FetchError::Transfer(error) => explain(error, time_limit),
            FetchError::Refused(cause, help) => (cause, help),
        };
        Failure { help: help.map(String::from), ..Failure::unreadable(url, cause) }
    })
}

/// Redirects are followed here, since each address may need another proxy.
fn download(url: &str, deadline: Instant) -> Result<String, FetchError> {
    let mut uri = address::parse(url.as_bytes())?;
    for _ in 0..=MOST_REDIRECTS {
        let reply = request::get(&uri, deadline.saturating_duration_since(Instant::now()))?;
        match (reply.status(), reply.headers().get(header::LOCATION)) {
            // Any other success has no program in it, or only a part of one.
            (StatusCode::OK | StatusCode::NON_AUTHORITATIVE_INFORMATION, _) => {
                return body::read(reply);
            }
            (status, Some(location)) if status.is_redirection() => {
                uri = address::resolve(&uri, location.as_bytes())?;
            }
            (status, _) => return Err(Error::StatusCode(status.as_u16()).into()),
        }
    }
    Err(FetchError::because(format!("it redirects more than {MOST_REDIRECTS} times")))
}

fn explain(error: Error, time_limit: Duration) -> (String, Option<&'static str>) {
    let tls_error = match &error {
        Error::Rustls(error) => Some(error),
        Error::Io(error) => error.get_ref().and_then(|inner| inner.downcast_ref()),
        _ => None,
    };
    let help = matches!(tls_error, Some(rustls::Error::InvalidCertificate(_)))
        .then_some("if your network has its own certificate authority, name it in `SSL_CERT_FILE`");
    let cause = match error {
        Error::StatusCode(code) => {
            let status = StatusCode::from_u16(code).ok();
            let reason = status.and_then(|status| status.canonical_reason()).unwrap_or_default();
            format!("the server answered {code} {reason}")
        }
        Error::Timeout(_) => format!("the download timed out at the time limit of {time_limit:?}"),
        Error::Io(error) => describe(&error),
        other => other.to_string(),
    };
    (cause, help)
}
