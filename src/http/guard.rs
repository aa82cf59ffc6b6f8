//! Rate limits and caps on open sockets. They are counted on each node by itself.

use std::collections::HashMap;
use std::net::IpAddr;
use std::num::NonZeroU32;
use std::sync::Arc;

use governor::clock::Clock;
use governor::{DefaultKeyedRateLimiter, Quota};
use parking_lot::Mutex;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::Options;
use super::buffers::Buffers;
use crate::arena::{Error, Kind, Result};
use crate::store::PlayerId;

/// Whom something is counted against. A player's budget is their own, wherever they sit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Client {
    Player(PlayerId),
    Address(IpAddr),
}

pub(super) struct Rate {
    /// `None` when rate limits are off.
    limiter: Option<DefaultKeyedRateLimiter<Client>>,
    /// The limit in words.
    rule: String,
}

impl Rate {
    fn new(on: bool, quota: Quota, rule: String) -> Self {
        Self { limiter: on.then(|| DefaultKeyedRateLimiter::keyed(quota)), rule }
    }

    /// A rate a second, of which five seconds' worth can be spent at once.
    fn per_second(on: bool, name: &str, rate: NonZeroU32) -> Self {
        let burst = NonZeroU32::new(rate.get().saturating_mul(5)).unwrap_or(rate);
        Self::new(on, Quota::per_second(rate).allow_burst(burst), format!("{name}, {rate} a second"))
    }

    pub(super) fn check(&self, client: Client) -> Result<()> {
        let Some(limiter) = &self.limiter else { return Ok(()) };
        limiter.check_key(&client).map_err(|refused| {
            let wait = refused.wait_time_from(limiter.clock().now()).as_secs() + 1;
            let detail = format!("past the limit {}; try again in {wait} s", self.rule);
            Error::new(Kind::Limited, "rate_limited", detail).retry_after(wait)
        })
    }

    /// Waits instead of refusing. On a socket, a refusal would break the messages pipelined behind it.
    pub(super) async fn pace(&self, client: Client) {
        if let Some(limiter) = &self.limiter {
            while let Err(refused) = limiter.check_key(&client) {
                tokio::time::sleep(refused.wait_time_from(limiter.clock().now())).await;
            }
        }
    }
}

type Counts = Arc<Mutex<HashMap<Client, usize>>>;

pub(super) struct Guard {
    pub players: Rate,
    pub addresses: Rate,
    pub moves: Rate,
    pub registrations: Rate,
    pub failed_logins: Rate,
    pub buffers: Buffers,
    options: Options,
    sockets: Counts,
    room: Arc<Semaphore>,
}

impl Guard {
    pub(super) fn new(options: &Options) -> Self {
        let on = options.rate_limit;
        let (registrations, failures) = (options.registration_rate, options.failed_login_rate);
        Self {
            players: Rate::per_second(on, "player-rate", options.player_rate),
            addresses: Rate::per_second(on, "address-rate", options.address_rate),
            moves: Rate::per_second(on, "move-rate", options.move_rate),
            registrations: Rate::new(
                on,
                Quota::per_hour(registrations),
                format!("registration-rate, {registrations} an hour"),
            ),
            failed_logins: Rate::new(
                on,
                Quota::per_minute(failures),
                format!("failed-login-rate, {failures} a minute"),
            ),
            buffers: Buffers::new(options.max_buffer_bytes),
            options: options.clone(),
            sockets: Counts::default(),
            room: Arc::new(Semaphore::new(options.max_connections as usize)),
        }
    }

    /// Forgets the clients whose budgets are full again.
    pub(super) fn tidy(&self) {
        let rates = [&self.players, &self.addresses, &self.moves, &self.registrations, &self.failed_logins];
        rates
            .into_iter()
            .filter_map(|rate| rate.limiter.as_ref())
            .for_each(|limiter| limiter.retain_recent());
    }

    /// Counts one more socket or waiting request, until the pass is dropped.
    pub(super) fn admit(&self, client: Client) -> Result<Pass> {
        let permit = self.room.clone().try_acquire_owned().map_err(|_| {
            let detail =
                format!("this node is at the limit max-connections, {}", self.options.max_connections);
            Error::unavailable("too_many_sockets", detail).retry_after(5)
        })?;
        let (name, most) = match client {
            Client::Player(_) => ("max-player-sockets", self.options.max_player_sockets),
            Client::Address(_) => ("max-address-sockets", self.options.max_address_sockets),
        };
        let mut sockets = self.sockets.lock();
        if self.options.rate_limit && sockets.get(&client).copied().unwrap_or(0) >= most {
            let detail = format!("you have {most} sockets open, the limit {name}; close one first");
            return Err(Error::new(Kind::Limited, "too_many_sockets", detail).retry_after(5));
        }
        *sockets.entry(client).or_default() += 1;
        metrics::gauge!("nemesis_open_sockets").increment(1);
        Ok(Pass { client, sockets: self.sockets.clone(), _permit: permit })
    }
}

pub(super) struct Pass {
    client: Client,
    sockets: Counts,
    _permit: OwnedSemaphorePermit,
}

impl Drop for Pass {
    fn drop(&mut self) {
        metrics::gauge!("nemesis_open_sockets").decrement(1);
        let mut sockets = self.sockets.lock();
        match sockets.get_mut(&self.client) {
            Some(count) if *count > 1 => *count -= 1,
            _ => drop(sockets.remove(&self.client)),
        }
    }
}
