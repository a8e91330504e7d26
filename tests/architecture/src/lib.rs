//! Tests that the source keeps to the layers of `docs/architecture.md`. Each rule is also run on a
//! few lines that break it, to show that it can fail.

#![cfg(test)]

mod cycles;
mod source;
mod vocabulary;
