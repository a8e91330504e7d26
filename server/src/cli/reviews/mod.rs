//! Diagnostics for pull requests: GitHub's workflow commands, and SARIF 2.1.0.

pub mod github;
mod review_path;
mod rules;
pub mod sarif;

pub use self::review_path::ReviewPath;
