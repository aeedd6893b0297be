//! Who may use the API.

use std::net::IpAddr;

use subtle::ConstantTimeEq;

use crate::base::host::host_names;
use crate::config::Config;

#[derive(PartialEq, Eq)]
enum Token {
    NotNeeded,
    Configured(String),
    Generated(String),
    /// One is needed, and none could be made.
    Unobtainable,
}

#[derive(PartialEq, Eq)]
pub struct Access {
    token: Token,
    /// The API can be reached from beyond this machine.
    exposed: bool,
    origins: Vec<String>,
    hosts: Vec<String>,
}

impl Access {
    pub(super) fn closed() -> Self {
        Self { token: Token::Unobtainable, exposed: true, origins: Vec::new(), hosts: Vec::new() }
    }

    /// A server that is `exposed` beyond this machine needs a token, and may have to `generate` one.
    pub(super) fn new(
        config: &Config,
        exposed: bool,
        generate: impl FnOnce() -> Option<String>,
    ) -> Self {
        let http = &config.settings.http;
        let token = match config.token() {
            Some(token) => Token::Configured(token.to_owned()),
            None if exposed && !http.allow_without_token => {
                generate().map_or(Token::Unobtainable, Token::Generated)
            }
            None => Token::NotNeeded,
        };
        let listed = http.allowed_hosts.iter().map(|host| host.to_ascii_lowercase());
        let hosts =
            listed.chain(host_names().into_iter().filter(|_| exposed)).chain(["localhost".into()]);
        Self { token, exposed, origins: http.allowed_origins.clone(), hosts: hosts.collect() }
    }

    pub fn needs_token(&self) -> bool {
        self.token != Token::NotNeeded
    }

    pub(super) fn has_configured_token(&self) -> bool {
        matches!(self.token, Token::Configured(_))
    }

    pub fn accepts(&self, offered: Option<&str>) -> bool {
        match (&self.token, offered) {
            (Token::NotNeeded, _) => true,
            (Token::Configured(token) | Token::Generated(token), Some(offered)) => {
                token.as_bytes().ct_eq(offered.as_bytes()).into()
            }
            _ => false,
        }
    }

    /// Only a token that the user has no other way to know is ever printed.
    pub fn generated_token(&self) -> Option<&str> {
        if let Token::Generated(token) = &self.token { Some(token) } else { None }
    }

    pub fn lists_origin(&self, origin: &str) -> bool {
        self.origins.iter().any(|listed| listed.eq_ignore_ascii_case(origin))
    }

    /// Without a token, a page could reach us through a name of its own that it points at our address.
    pub fn accepts_host(&self, host: &str) -> bool {
        let host = host.trim_end_matches('.').to_ascii_lowercase();
        let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
        self.needs_token()
            || self.hosts.contains(&host)
            || address.is_ok_and(|address| self.exposed || address.is_loopback())
    }
}
