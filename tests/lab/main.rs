//! Tests that need no server: the rules, the referee and the offline commands.

mod common;

mod algorithms;
mod attack;
mod k_server;
mod models;
mod paging;
mod reproduce;
mod simulate;
mod solve;
mod walks;
