//! Writes messages to the client, in order, on a thread of its own.

use std::io::{self, Write};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};

use serde::Serialize;
use tower_lsp::lsp_types::notification::Notification;

/// `None` asks the writer to stop.
#[derive(Clone)]
pub struct Outbox(Sender<Option<Vec<u8>>>);

pub type Writing = JoinHandle<io::Result<()>>;

#[derive(Serialize)]
struct Envelope<'a, P> {
    jsonrpc: &'static str,
    method: &'static str,
    params: &'a P,
}

impl Outbox {
    pub fn open(output: impl Write + Send + 'static) -> (Self, Writing) {
        let (sender, outgoing) = channel();
        (Outbox(sender), thread::spawn(move || write_messages(outgoing, output)))
    }

    pub fn send(&self, message: &impl Serialize) {
        if let Ok(body) = serde_json::to_vec(message) {
            _ = self.0.send(Some(body));
        }
    }

    /// tower-lsp would first build a JSON tree, which costs several times as much as the text.
    pub fn notify<N: Notification>(&self, params: &N::Params) {
        self.send(&Envelope { jsonrpc: "2.0", method: N::METHOD, params });
    }

    /// Waits until all that was sent before is written.
    pub fn close(&self, writing: Writing) {
        _ = self.0.send(None);
        _ = writing.join();
    }
}

fn write_messages(outgoing: Receiver<Option<Vec<u8>>>, mut output: impl Write) -> io::Result<()> {
    while let Ok(Some(body)) = outgoing.recv() {
        let head = format!("Content-Length: {}\r\n\r\n", body.len());
        output.write_all(&[head.as_bytes(), &body].concat())?;
        output.flush()?;
    }
    Ok(())
}
