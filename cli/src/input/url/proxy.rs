//! Which proxy a URL goes through, by the environment variables that curl reads.

use std::net::IpAddr;

use ureq::Proxy;
use ureq::http::Uri;

use super::FetchError;

/// The proxy for `uri`, if any. One that can't be used is an error, and is never bypassed.
pub(super) fn choose(
    uri: &Uri,
    variable: impl Fn(&str) -> Option<String>,
) -> Result<Option<Proxy>, FetchError> {
    let first = |names: &[&'static str]| {
        names.iter().find_map(|&name| Some((name, variable(name).filter(|it| !it.is_empty())?)))
    };
    let host = uri.host().unwrap_or_default();
    if first(&["no_proxy", "NO_PROXY"]).is_some_and(|(_, list)| is_exempt(host, &list)) {
        return Ok(None);
    }
    // `HTTP_PROXY` isn't read, since under CGI a request's `Proxy` header sets it.
    let names: &[_] = match uri.scheme_str() {
        Some("https") => &["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"],
        _ => &["http_proxy", "all_proxy", "ALL_PROXY"],
    };
    let Some((name, value)) = first(names) else { return Ok(None) };
    // The value isn't quoted, since it may hold a password.
    parse(value.trim()).map(Some).ok_or_else(|| {
        let help = "write `SCHEME://[USER:PASSWORD@]HOST[:PORT]`, with http, https, socks4, \
            socks4a, socks5 or socks5h";
        FetchError::Refused(format!("`{name}` names no proxy that gfxc can use"), Some(help))
    })
}

fn parse(value: &str) -> Option<Proxy> {
    let (scheme, rest) = value.split_once("://").unwrap_or(("http", value));
    let scheme = scheme.to_ascii_lowercase();
    let authority = rest.split('/').next()?;
    let after_host = authority.rsplit(['@', ']']).next()?;
    let port = match after_host.split_once(':') {
        Some((_, port)) => port.parse::<u16>().map(|_| "").ok()?,
        None if scheme == "https" => ":443",
        None => ":1080",
    };
    Proxy::new(&format!("{scheme}://{authority}{port}")).ok().filter(|it| !it.host().is_empty())
}

/// Whether a `no_proxy` list covers `host`.
fn is_exempt(host: &str, list: &str) -> bool {
    let host = host.trim_matches(['[', ']']).trim_end_matches('.').to_ascii_lowercase();
    let covers = |entry: &str| match host.parse() {
        Ok(address) => is_in_network(address, entry).unwrap_or(false),
        Err(_) => {
            let domain = entry.trim_matches('.').to_ascii_lowercase();
            host.strip_suffix(&domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        }
    };
    list.trim() == "*" || list.split([',', ' ', '\t']).filter(|it| !it.is_empty()).any(covers)
}

/// `network` is an address, perhaps with the length of a prefix.
fn is_in_network(address: IpAddr, network: &str) -> Option<bool> {
    let (start, prefix) = network.split_once('/').map_or((network, None), |(a, b)| (a, Some(b)));
    let (agreeing_bits, all_bits) = match (address, start.trim_matches(['[', ']']).parse().ok()?) {
        (IpAddr::V4(a), IpAddr::V4(b)) => ((a.to_bits() ^ b.to_bits()).leading_zeros(), 32),
        (IpAddr::V6(a), IpAddr::V6(b)) => ((a.to_bits() ^ b.to_bits()).leading_zeros(), 128),
        _ => return None,
    };
    Some(agreeing_bits >= prefix.map_or(Ok(all_bits), str::parse).ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The port of the proxy that is chosen, 0 for none, or `None` for a refusal.
    fn port(url: &str, variables: &[(&str, &str)]) -> Option<u16> {
        let variable = |name: &str| Some(variables.iter().find(|it| it.0 == name)?.1.to_string());
        Some(choose(&url.parse().unwrap(), variable).ok()?.map_or(0, |proxy| proxy.port()))
    }

    #[test]
    fn each_scheme_has_its_own_variable_before_the_general_one() {
        let all = [("http_proxy", "p:1"), ("HTTPS_PROXY", "p:2"), ("ALL_PROXY", "socks5h://p")];
        assert_eq!([port("http://a", &all), port("https://a", &all)], [Some(1), Some(2)]);
        assert_eq!(port("http://a", &all[1..]), Some(1080));
        assert_eq!(port("http://a", &[("https_proxy", "p:2"), ("HTTP_PROXY", "p:1")]), Some(0));
        assert_eq!(
            port("http://a", &[("http_proxy", ""), ("all_proxy", "u:w@[::1]/")]),
            Some(1080)
        );
    }

    #[test]
    fn a_proxy_that_cannot_be_used_is_refused() {
        for value in ["ftp://p:1", "http://p:port", "http://p:99999", "http://", "a b"] {
            assert_eq!(port("http://a", &[("all_proxy", value)]), None, "{value}");
        }
    }

    #[test]
    fn exemptions_cover_whole_labels_and_networks() {
        let list = "other, .Example.test.  127.0.0.0/30,::1";
        for host in ["example.test", "www.EXAMPLE.test.", "127.0.0.3", "[::1]", "other"] {
            assert!(is_exempt(host, list), "{host}");
        }
        for host in ["anexample.test", "test", "127.0.0.4", "[::2]"] {
            assert!(!is_exempt(host, list), "{host}");
        }
        assert!(is_exempt("a", "*") && !is_exempt("a", "*.a, ."));
    }
}
