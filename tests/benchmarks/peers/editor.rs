//! An open file that is edited as in an editor.

use std::ops::Range;
use std::time::Instant;

use crate::client::{Client, full_capabilities, range};
use crate::measure::{median, read};
use crate::positions::position;

const URI: &str = "file:///benchmark.y";

pub struct Editor {
    client: Client,
    version: usize,
    text: String,
}

impl Editor {
    pub fn open(text: &str) -> Self {
        let mut client = Client::start(full_capabilities());
        client.open(URI, text);
        client.diagnostics(URI, 0);
        Editor { client, version: 0, text: text.to_owned() }
    }

    /// The milliseconds from `didChange` to the diagnostics of that version.
    pub fn replace(&mut self, old: Range<usize>, typed: &str) -> f64 {
        let place =
            range(position(&self.text, old.start, false), position(&self.text, old.end, false));
        self.text.replace_range(old, typed);
        self.version += 1;
        self.client.backlog.clear();
        let start = Instant::now();
        self.client.change(URI, self.version, place, typed);
        self.client.diagnostics(URI, self.version);
        self.milliseconds_since(start)
    }

    /// The median time of an edit that is made and undone again and again.
    pub fn repeat(&mut self, old: Range<usize>, typed: &str, rounds: usize) -> f64 {
        let original = self.text[old.clone()].to_owned();
        let times = (0..rounds).map(|_| {
            let time = self.replace(old.clone(), typed);
            self.replace(old.start..old.start + typed.len(), &original);
            time
        });
        median(times.collect())
    }

    /// The milliseconds that it takes to list those at `offset`, just after a keystroke.
    pub fn code_actions(&mut self, offset: usize) -> f64 {
        let end = self.text.len();
        self.replace(end..end, " ");
        let at = position(&self.text, offset, false);
        let start = Instant::now();
        self.client.code_actions(URI, range(at, at));
        self.milliseconds_since(start)
    }

    fn milliseconds_since(&self, start: Instant) -> f64 {
        (self.client.arrival - start).as_secs_f64() * 1000.0
    }

    pub fn resident_megabytes(&self) -> f64 {
        let status = read(&format!("/proc/{}/status", self.client.process.id()));
        let kilobytes = status.split("VmRSS:").nth(1).unwrap().split_whitespace().next().unwrap();
        kilobytes.parse::<f64>().unwrap() / 1024.0
    }
}
