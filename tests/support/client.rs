//! A small LSP client that drives the real binary, for the tests and the benchmarks.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::NamedTempFile;

/// Only so that a hang ends as a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Child,
    pub capabilities: Value,
    input: ChildStdin,
    inbox: mpsc::Receiver<(Instant, Value)>,
    /// When the last byte came of the latest message that was taken from `inbox`.
    pub arrival: Instant,
    /// The server's standard error.
    log: NamedTempFile,
    /// Received, but not yet waited for.
    pub backlog: VecDeque<Value>,
    next_id: u64,
}

impl Client {
    pub fn start(capabilities: Value) -> Self {
        Client::start_with(json!({ "capabilities": capabilities }))
    }

    pub fn start_with(initialize: Value) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sentential"));
        let log = NamedTempFile::new().unwrap();
        let mut process = command
            .args(["lsp", "--stdio"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(log.reopen().unwrap())
            .spawn()
            .unwrap();
        let input = process.stdin.take().unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let mut body =
                    vec![0; 2 + header["Content-Length:".len()..].trim().parse::<usize>().unwrap()];
                output.read_exact(&mut body).unwrap();
                _ = sender.send((Instant::now(), serde_json::from_slice::<Value>(&body).unwrap()));
                header.clear();
            }
        });
        let mut client = Client {
            process,
            capabilities: Value::Null,
            input,
            inbox,
            arrival: Instant::now(),
            log,
            backlog: VecDeque::new(),
            next_id: 0,
        };
        client.capabilities =
            client.request("initialize", initialize)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn send_raw(&mut self, body: &str) {
        self.input
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_raw(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn send_request(&mut self, method: &str, params: Value) -> u64 {
        self.next_id += 1;
        self.send_raw(
            &json!({ "jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params })
                .to_string(),
        );
        self.next_id
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send_request(method, params);
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    /// Waits for the server's next request of that method, and answers it. Returns its parameters.
    #[allow(dead_code, reason = "the benchmarks have no use for it")]
    pub fn answer(&mut self, method: &str, result: Value) -> Value {
        let mut request = self.wait_for(|message| message["method"] == method);
        let reply = json!({ "jsonrpc": "2.0", "id": request["id"], "result": result });
        self.send_raw(&reply.to_string());
        request["params"].take()
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.backlog.iter().position(&is_wanted) {
            return self.backlog.remove(at).unwrap();
        }
        loop {
            let (arrival, message) =
                self.inbox.recv_timeout(PATIENCE).expect("the server stopped answering");
            self.arrival = arrival;
            if is_wanted(&message) {
                return message;
            }
            self.backlog.push_back(message);
        }
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": "", "version": 0, "text": text } }),
        );
    }

    pub fn change(&mut self, uri: &str, version: usize, range: Value, text: &str) {
        let changes = [json!({ "range": range, "text": text })];
        self.notify("textDocument/didChange", json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes }));
    }

    /// The next diagnostics for that version.
    pub fn diagnostics(&mut self, uri: &str, version: usize) -> Vec<Value> {
        let message = self.wait_for(|it| {
            it["method"] == "textDocument/publishDiagnostics"
                && it["params"]["uri"] == uri
                && it["params"]["version"] == version
        });
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// Waits for the server to end by itself.
    #[allow(dead_code, reason = "the benchmarks have no use for it")]
    pub fn exit_code(&mut self) -> Option<i32> {
        loop {
            match self.inbox.recv_timeout(PATIENCE) {
                Ok((_, message)) => self.backlog.push_back(message),
                Err(mpsc::RecvTimeoutError::Timeout) => panic!("the server is still running"),
                Err(_) => return self.process.wait().unwrap().code(),
            }
        }
    }

    /// The server survives a panic, but it tells of it.
    pub fn panics(&self) -> String {
        let log = std::fs::read_to_string(&self.log).unwrap_or_default();
        if log.contains("panicked") { log } else { String::new() }
    }

    pub fn code_actions(&mut self, uri: &str, range: Value) -> Vec<Value> {
        let params = json!({ "textDocument": { "uri": uri }, "range": range, "context": { "diagnostics": [] } });
        self.request("textDocument/codeAction", params)["result"].as_array().unwrap().clone()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
        eprint!("{}", self.panics());
    }
}

pub fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({ "start": { "line": start.0, "character": start.1 }, "end": { "line": end.0, "character": end.1 } })
}

/// What VS Code declares, as far as the server reads it.
pub fn full_capabilities() -> Value {
    json!({
        "window": { "workDoneProgress": true },
        "workspace": { "workspaceEdit": { "documentChanges": true, "resourceOperations": ["create"] } },
        "textDocument": { "codeAction": { "disabledSupport": true, "resolveSupport": { "properties": ["edit"] } } },
    })
}
