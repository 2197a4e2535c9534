//! URLs as people type them and servers send them.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use ureq::http::Uri;

use super::FetchError;

/// What a browser shows as it is, but a request can't hold. Bytes past ASCII are always escaped.
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`');

pub(in crate::input) fn is_url(word: &str) -> bool {
    let scheme = word.split_once("://").map_or("", |(scheme, _)| scheme);
    scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https")
}

/// The last part of a URL's path, in characters that are safe in a file name.
pub(in crate::input) fn file_name(url: &str) -> String {
    let address = url.split(['?', '#']).next().unwrap_or(url);
    let name = address.split('/').skip(3).last().unwrap_or_default();
    let name = percent_decode_str(name).decode_utf8_lossy();
    let safe = |c: char| if c.is_alphanumeric() || "-.".contains(c) { c } else { '_' };
    name.trim_start_matches('.').chars().map(safe).collect()
}

/// An absolute URL in the form that a request needs.
pub(super) fn parse(url: &[u8]) -> Result<Uri, FetchError> {
    let url = percent_encode(url, ESCAPED).to_string();
    let url = url.split('#').next().unwrap_or_default();
    let Some((scheme, rest)) = url.split_once("://").filter(|_| is_url(url)) else {
        return Err(FetchError::because(format!("it leads to {url}, which isn't HTTP")));
    };
    let (authority, rest) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    if authority.rsplit('@').next().is_some_and(|host| host.contains('%')) {
        let help = "write the host's name in ASCII, in its `xn--` form if it has accents";
        return Err(FetchError::Refused("that isn't a valid host".into(), Some(help)));
    }
    let (path, query) = rest.split_at(rest.find('?').unwrap_or(rest.len()));
    let url = format!("{}://{authority}{}{query}", scheme.to_lowercase(), without_dots(path));
    url.parse().map_err(|error| FetchError::because(format!("it isn't a valid URL: {error}")))
}

/// Where a `Location` leads from `base`.
pub(super) fn resolve(base: &Uri, location: &[u8]) -> Result<Uri, FetchError> {
    let scheme = base.scheme_str().unwrap_or_default();
    let origin = format!("{scheme}://{}", base.authority().map_or("", |it| it.as_str()));
    let has_scheme = location.iter().find(|byte| b":/?#".contains(byte)) == Some(&b':');
    let prefix = match location {
        _ if has_scheme => String::new(),
        [b'/', b'/', ..] => format!("{scheme}:"),
        [b'/', ..] => origin,
        [] | [b'?' | b'#', ..] => origin + base.path(),
        _ => origin + base.path().trim_end_matches(|character| character != '/'),
    };
    parse(&[prefix.as_bytes(), location].concat())
}

fn without_dots(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in path.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => _ = kept.pop(),
            _ => kept.push(segment),
        }
    }
    kept.extend((path.ends_with("/.") || path.ends_with("/..")).then_some(""));
    format!("/{}", kept.join("/"))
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

    #[test]
    fn a_location_is_resolved_and_escaped() {
        let base = parse(b"HTTP://localhost/a/b/c?q#f").ok().unwrap();
        let resolved = |to: &str| resolve(&base, to.as_bytes()).ok().map(|uri| uri.to_string());
        for (location, expected) in [
            ("d", "http://localhost/a/b/d"),
            ("../../../d/./e/..", "http://localhost/d/"),
            ("?r=a:b", "http://localhost/a/b/c?r=a:b"),
            ("/café 2%20", "http://localhost/caf%C3%A9%202%20"),
            ("//127.0.0.1:8", "http://127.0.0.1:8/"),
            ("https://[::1]?x#y", "https://[::1]/?x"),
        ] {
            assert_eq!(resolved(location).as_deref(), Some(expected));
        }
        assert_eq!(["file:///a.g2d", "http://café/"].map(resolved), [None, None]);
    }
}
