//! Which addresses the server answers under.
//!
//! Another site can make a browser send requests here, even under a name that resolves to loopback.
//! So a request's `Host` and `Origin` must both be the server's own, or ones that the user allowed.

use std::str::FromStr;

/// A name with an optional port, such as `localhost:9000`, under which a forwarded port reaches the server.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AllowedHost(String);

impl FromStr for AllowedHost {
    type Err = String;

    /// Also takes the address as a browser shows it.
    fn from_str(text: &str) -> Result<AllowedHost, String> {
        let text = text.to_ascii_lowercase();
        let bare = text.strip_prefix("http://").or(text.strip_prefix("https://")).unwrap_or(&text);
        let authority = bare.strip_suffix('/').unwrap_or(bare);
        let (name, port) =
            authority.rsplit_once(':').filter(|_| !authority.ends_with(']')).unwrap_or((authority, "80"));
        let is_name = match name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            Some(address) => address.parse::<std::net::Ipv6Addr>().is_ok(),
            None => {
                name.starts_with(|c: char| c.is_ascii_alphanumeric())
                    && name.chars().all(|c| c.is_ascii_alphanumeric() || ".-_".contains(c))
            }
        };
        match port.parse::<u16>() {
            // Browsers leave the usual ports out.
            Ok(80 | 443) if is_name => Ok(AllowedHost(name.to_owned())),
            Ok(port) if is_name => Ok(AllowedHost(format!("{name}:{port}"))),
            _ => Err("write it as the browser's address bar has it, such as localhost:9000".to_owned()),
        }
    }
}

pub(crate) struct Hosts {
    pub port: u16,
    pub allowed: Vec<AllowedHost>,
}

impl Hosts {
    /// Why a request is refused, if it is. Backquotes set off what to type.
    pub fn refuse(&self, host: &str, origin: Option<&str>) -> Option<String> {
        let foreign = if self.is_own(host) || self.is_allowed(host) {
            origin.filter(|origin| {
                !origin.strip_prefix("http://").is_some_and(|host| self.is_own(host)) && !self.is_allowed(origin)
            })?
        } else {
            host
        };
        let refusal = format!("this server answers only its own page, at `http://127.0.0.1:{}/`", self.port);
        Some(match foreign.parse() {
            Ok(AllowedHost(name)) if name != "null" => format!(
                "{refusal}, so that no other site can use it. This request came by way of `{name}`. \
                 If you forwarded the port there yourself, start the server with `denote serve --port {} --allow-host {name}`",
                self.port
            ),
            _ => refusal,
        })
    }

    fn is_own(&self, authority: &str) -> bool {
        let (name, port) = authority.split_once(':').unwrap_or((authority, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
    }

    fn is_allowed(&self, address: &str) -> bool {
        address.parse().is_ok_and(|host| self.allowed.contains(&host))
    }
}
