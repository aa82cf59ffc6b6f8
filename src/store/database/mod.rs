//! Connections, transactions and statements, for Postgres and SQLite alike.

mod pool;
mod sql;
mod stalls;
mod store;
mod types;

pub(crate) use pool::Contended;
pub(super) use pool::{Pool, STATEMENT_TIMEOUT, within};
pub(crate) use sql::{Arg, Bind, Sql, sql};
pub(crate) use store::{On, Store, Tx};
pub(super) use types::{id, number, words};
