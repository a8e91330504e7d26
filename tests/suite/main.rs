//! End to end: the real binary, over its command line and its protocol, against outside oracles.

mod bison;
mod calculator;
mod cli;
#[path = "../support/client.rs"]
mod client;
mod counterexamples;
mod docs;
mod editor;
mod harness;
mod imports;
mod neovim;
mod protocol;
mod textbook;
