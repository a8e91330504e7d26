//! Carries messages between the standard streams and tower-lsp's service.
//!
//! It replaces tower-lsp's own loop, which may reorder edits, ends on a panic or a malformed
//! message, rejects `"params": null`, and waits for more input after `exit`.

use std::io::{BufRead, Read};
use std::panic::AssertUnwindSafe;
use std::thread;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use tokio::sync::mpsc;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use tower_lsp::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use super::backend;
use super::outbox::Outbox;

/// Returns whether the client asked for `shutdown` before it left.
pub async fn run(
    (mut service, socket): (LspService<impl LanguageServer>, ClientSocket),
    input: impl BufRead + Send + 'static,
    outbox: &Outbox,
) -> bool {
    let mut inbox = spawn_reader(input);

    let (requests, mut replies) = socket.split();
    let to_client = outbox.clone();
    tokio::spawn(requests.map(move |request| to_client.send(&request)).collect::<()>());

    let mut was_shut_down = false;
    while let Some(body) = inbox.recv().await {
        let request = match decode(&body) {
            Ok(Incoming::Request(request)) if request.method() == "exit" => break,
            Ok(Incoming::Request(request)) => backend::addressed(request),
            Ok(Incoming::Reply(reply)) => {
                _ = AssertUnwindSafe(replies.send(reply)).catch_unwind().await;
                continue;
            }
            Err(response) => {
                outbox.send(&response);
                continue;
            }
        };
        was_shut_down |= request.method() == "shutdown";
        let id = request.id().cloned();
        let outbox = outbox.clone();
        let mut handling =
            Box::pin(AssertUnwindSafe(service.call(request)).catch_unwind().map(move |result| {
                match result {
                    Ok(Ok(Some(response))) => outbox.send(&response),
                    Ok(_) => {}
                    Err(_panic) => {
                        if let Some(id) = id {
                            outbox.send(&Response::from_error(id, Error::internal_error()));
                        }
                    }
                }
            }));
        // Each handler tells the engine before it first waits, so polling once keeps their order.
        if futures::poll!(&mut handling).is_pending() {
            tokio::spawn(handling);
        }
    }
    was_shut_down
}

/// Reading blocks, so it gets a thread of its own, which passes on the body of each message.
fn spawn_reader(mut input: impl BufRead + Send + 'static) -> mpsc::UnboundedReceiver<Vec<u8>> {
    let (sender, inbox) = mpsc::unbounded_channel();
    thread::spawn(move || {
        while let Some(body) = read_message(&mut input) {
            if sender.send(body).is_err() {
                break;
            }
        }
    });
    inbox
}

/// `None` at the end of the input.
fn read_message(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // Searching the whole line finds the next header again after a wrong length.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

enum Incoming {
    Request(Request),
    Reply(Response),
}

fn decode(body: &[u8]) -> Result<Incoming, Box<Response>> {
    let text = String::from_utf8_lossy(body);
    let value = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)));
    let mut value: Value =
        value.map_err(|_| Response::from_error(Id::Null, Error::parse_error()))?;
    let id =
        value.get("id").and_then(|id| serde_json::from_value(id.clone()).ok()).unwrap_or(Id::Null);
    if let Some(fields) = value.as_object_mut() {
        let is_bare = fields.get("method").is_some_and(|method| method == "shutdown");
        fields.retain(|key, value| key != "params" || !(value.is_null() || is_bare));
    }
    let message = match value.get("method") {
        Some(_) => serde_json::from_value(value).map(Incoming::Request),
        None => serde_json::from_value(value).map(Incoming::Reply),
    };
    Ok(message.map_err(|_| Response::from_error(id, Error::invalid_request()))?)
}

/// An editor's text may hold half an emoji. Dropping its edit would lose track of the document,
/// so the half becomes U+FFFD, which is as wide in UTF-16.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut repaired = String::new();
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        repaired += &rest[..at];
        rest = &rest[at..];
        let (kept, length) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (&rest[..12], 12),
            (Some(0xd800..0xe000), _) => ("\\ufffd", 6),
            _ if rest.starts_with("\\\\") => ("\\\\", 2),
            _ => ("\\", 1),
        };
        repaired += kept;
        rest = &rest[length..];
    }
    repaired + rest
}

#[cfg(test)]
mod tests {
    use std::io::{self, Read};

    use tower_lsp::jsonrpc::Result;
    use tower_lsp::lsp_types::{InitializeParams, InitializeResult, InitializedParams};

    use super::*;

    struct Faulty;

    #[tower_lsp::async_trait]
    impl LanguageServer for Faulty {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn initialized(&self, _: InitializedParams) {
            panic!("in a notification");
        }

        async fn shutdown(&self) -> Result<()> {
            panic!("in a request");
        }
    }

    #[tokio::test]
    async fn a_panic_costs_one_message() {
        let messages = [
            r#""id":1,"method":"initialize","params":{"capabilities":{}}"#,
            r#""method":"initialized","params":{}"#,
            r#""id":2,"method":"shutdown""#,
            r#""id":3,"method":"shutdown""#,
        ];
        let bodies = messages.map(|fields| format!(r#"{{"jsonrpc":"2.0",{fields}}}"#));
        let input =
            bodies.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).concat();
        let (mut reader, writer) = io::pipe().unwrap();
        let mut output = String::new();
        let (outbox, writing) = Outbox::open(writer);
        run(LspService::new(|_| Faulty), io::Cursor::new(input), &outbox).await;
        outbox.close(writing);
        reader.read_to_string(&mut output).unwrap();
        assert!(
            output.contains(r#""Internal error"},"id":2"#) && output.contains(r#""id":3"#),
            "{output}"
        );
    }
}
