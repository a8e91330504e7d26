//! Why a request has no result.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RequestError {
    InvalidParams(String),
    /// The text has changed since the request was made.
    ContentModified,
    /// With a sentence for the user.
    Failed(String),
}
