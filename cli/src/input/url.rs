//! Programs on the web.

use std::sync::Arc;
use std::time::Duration;

use gfxc_driver::text::{MAX_SOURCE_BYTES, decode_source, too_large};
use gfxc_ir::failure::{Failure, describe};
use percent_encoding::percent_decode_str;
use ureq::http::{StatusCode, header};
use ureq::tls::TlsConfig;
use ureq::{Agent, Error};

/// How long a download may take, unless `--timeout` is shorter.
const TIME_LIMIT: Duration = Duration::from_secs(15);
const MOST_REDIRECTS: u32 = 10;

pub(super) fn is_url(word: &str) -> bool {
    let scheme = word.split_once("://").map_or("", |(scheme, _)| scheme);
    scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https")
}

/// The last part of a URL's path, in characters that are safe in a file name.
pub(super) fn file_name(url: &str) -> String {
    let address = url.split(['?', '#']).next().unwrap_or(url);
    let name = address.split('/').skip(3).last().unwrap_or_default();
    let name = percent_decode_str(name).decode_utf8_lossy();
    let safe = |c: char| if c.is_alphanumeric() || "-.".contains(c) { c } else { '_' };
    name.trim_start_matches('.').chars().map(safe).collect()
}

pub(super) fn fetch(url: &str, timeout: Option<Duration>) -> Result<String, Failure> {
    let time_limit = timeout.map_or(TIME_LIMIT, |timeout| timeout.min(TIME_LIMIT));
    let failure = |error| Failure::unreadable(url, explain(error, time_limit));
    #[allow(
        deprecated,
        reason = "the post-quantum provider needs a C toolchain and minutes to build"
    )]
    let crypto = Arc::new(rustls::crypto::ring::default_provider());
    let agent = Agent::config_builder()
        .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build())
        .timeout_global(Some(time_limit))
        .max_redirects(MOST_REDIRECTS)
        .user_agent(concat!("gfxc/", env!("CARGO_PKG_VERSION")))
        .build()
        .new_agent();
    // Browsers show an address with its spaces, and people copy what they see.
    let reply = agent.get(url.replace(' ', "%20")).call().map_err(failure)?;
    // Any other success has no program in it, or only a part of one.
    if ![StatusCode::OK, StatusCode::NON_AUTHORITATIVE_INFORMATION].contains(&reply.status()) {
        return Err(failure(Error::StatusCode(reply.status().as_u16())));
    }
    if let Some(coding) = reply.headers().get(header::CONTENT_ENCODING)
        && ["gzip", "deflate", "br", "zstd"].iter().any(|name| coding == name)
    {
        return Err(Failure::unreadable(url, "the server sent it compressed, unasked")
            .with_help("download it first, say with `curl --compressed`"));
    }
    let body = reply.into_body();
    if body.content_length().is_some_and(|length| length > MAX_SOURCE_BYTES as u64) {
        return Err(Failure::unreadable(url, too_large()));
    }
    let text = decode_source(body.into_reader()).map_err(|error| failure(error.into()))?;
    let start = text.trim_start().get(..5).unwrap_or_default();
    if ["<!doc", "<html"].iter().any(|tag| tag.eq_ignore_ascii_case(start)) {
        return Err(Failure::unreadable(url, "it is a web page, not a program")
            .with_help("use the link to the file's plain text, often called \"raw\""));
    }
    Ok(text)
}

fn explain(error: Error, time_limit: Duration) -> String {
    match error {
        Error::StatusCode(code) => {
            let status = StatusCode::from_u16(code).ok();
            let reason = status.and_then(|status| status.canonical_reason()).unwrap_or_default();
            format!("the server answered {code} {reason}")
        }
        Error::Timeout(_) => format!("the download timed out at the time limit of {time_limit:?}"),
        Error::TooManyRedirects => format!("it redirects more than {MOST_REDIRECTS} times"),
        Error::Io(error) => describe(&error),
        other => other.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_name_comes_from_the_path_alone_and_leads_nowhere() {
        assert_eq!(file_name("http://localhost/art/my%20rose.g2d?raw=a/b#c"), "my_rose.g2d");
        assert_eq!(file_name("http://localhost/..\\a.g2d"), "_a.g2d");
        assert_eq!(file_name("http://localhost/..%2Fcaf%C3%A9.g2d"), "_café.g2d");
        assert_eq!(file_name("http://localhost.g2d"), "");
    }
}
