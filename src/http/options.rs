//! The limits on connections and messages, and whom the server believes.

use std::net::IpAddr;
use std::time::Duration;

use ipnet::IpNet;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Limits on clients")]
pub(crate) struct Options {
    /// `off` lifts every rate, and the caps on a player's matches and sockets.
    #[arg(long, env = "NEMESIS_RATE_LIMIT", default_value = "on", value_name = "on|off",
          action = clap::ArgAction::Set, value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    pub rate_limit: bool,
    /// Requests a second, other than moves, from one player.
    #[arg(long, env = "NEMESIS_PLAYER_RATE", default_value = "200", value_name = "N")]
    pub player_rate: std::num::NonZeroU32,
    /// Requests a second without a token, from one address.
    #[arg(long, env = "NEMESIS_ADDRESS_RATE", default_value = "1000", value_name = "N")]
    pub address_rate: std::num::NonZeroU32,
    /// Moves a second from one player; a batch is one move.
    #[arg(long, env = "NEMESIS_MOVE_RATE", default_value = "10000", value_name = "N")]
    pub move_rate: std::num::NonZeroU32,
    /// Registrations an hour from one address.
    #[arg(long, env = "NEMESIS_REGISTRATION_RATE", default_value = "1000", value_name = "N")]
    pub registration_rate: std::num::NonZeroU32,
    /// Requests with a wrong token a minute, from one address.
    #[arg(long, env = "NEMESIS_FAILED_LOGIN_RATE", default_value = "600", value_name = "N")]
    pub failed_login_rate: std::num::NonZeroU32,
    /// Open sockets and waiting requests of one player, on one node.
    #[arg(long, env = "NEMESIS_MAX_PLAYER_SOCKETS", default_value_t = 500, value_name = "N")]
    pub max_player_sockets: usize,
    /// Open sockets without a token from one address, on one node.
    #[arg(long, env = "NEMESIS_MAX_ADDRESS_SOCKETS", default_value_t = 2000, value_name = "N")]
    pub max_address_sockets: usize,
    /// HTTP connections, and apart from them sockets, on one node.
    #[arg(long, env = "NEMESIS_MAX_CONNECTIONS", default_value_t = 30_000, value_name = "N")]
    pub max_connections: u32,
    /// The size of a request body or a socket message.
    #[arg(long, env = "NEMESIS_MAX_MESSAGE_BYTES", default_value_t = 2 << 20, value_name = "BYTES")]
    pub max_message_bytes: u32,
    /// All the large messages, in or out, that clients hold in a node's memory.
    #[arg(long, env = "NEMESIS_MAX_BUFFER_BYTES", default_value_t = 2 << 30, value_name = "BYTES")]
    pub max_buffer_bytes: u64,
    /// How deep the lists and objects of a message may nest.
    #[arg(long, env = "NEMESIS_MAX_NESTING", default_value_t = 32, value_name = "N",
          value_parser = clap::value_parser!(u8).range(8..=100))]
    pub max_nesting: u8,
    /// How often sockets are pinged. A peer that is silent or does not read for three times as long is dropped.
    #[arg(long, env = "NEMESIS_PING_INTERVAL", default_value_t = 20, value_name = "SECONDS",
          value_parser = clap::value_parser!(u32).range(1..))]
    pub ping_interval: u32,
    /// Addresses or networks of proxies whose X-Forwarded-For is believed.
    #[arg(long, env = "NEMESIS_TRUSTED_PROXY", value_delimiter = ',', value_parser = network, value_name = "NETWORK")]
    pub trusted_proxy: Vec<IpNet>,
    /// Other sites whose pages may use the API, as https://example.org, or * for any.
    #[arg(long, env = "NEMESIS_ALLOW_ORIGIN", value_delimiter = ',', value_name = "ORIGIN")]
    pub allow_origin: Vec<String>,
}

fn network(text: &str) -> Result<IpNet, &'static str> {
    let address = || text.parse::<IpAddr>().map(IpNet::from);
    text.parse().or_else(|_| address()).map_err(|_| "expected an address or a network, such as 10.0.0.0/8")
}

impl Options {
    pub(super) fn allows(&self, origin: &str) -> bool {
        self.allow_origin
            .iter()
            .any(|allowed| allowed == "*" || allowed.trim_end_matches('/').eq_ignore_ascii_case(origin))
    }

    pub(super) fn ping(&self) -> Duration {
        Duration::from_secs(self.ping_interval.into())
    }

    /// How long a peer may stall before it is dropped.
    pub(super) fn peer_timeout(&self) -> Duration {
        3 * self.ping()
    }
}
