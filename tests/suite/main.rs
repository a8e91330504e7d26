//! End to end: the real binary, over its command line and its protocol, against outside oracles.

mod baseline;
mod bison;
#[allow(dead_code, reason = "the benchmarks use the rest")]
#[path = "../support/bison_parser.rs"]
mod bison_parser;
mod bison_verdicts;
mod capabilities;
mod cli;
#[path = "../support/client.rs"]
mod client;
mod counterexamples;
mod docs;
mod drawing;
mod ebnf;
mod editor;
mod harness;
mod imports;
mod jflap;
mod latex;
mod limits;
mod mutation;
mod omega;
#[path = "../support/positions.rs"]
mod positions;
mod processes;
mod protocol;
mod pushdown;
mod regular;
mod repairs;
mod reviews;
mod same_parser;
mod session;
mod setups;
mod textbook;
mod tikz;
mod workbench;
mod workspace;
#[cfg(target_os = "linux")]
mod writing;
