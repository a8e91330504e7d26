//! Cuts and mutates the examples, and asks for every feature at random places. `SEEDS=FROM..TO`
//! runs other seeds than CI does.

use fastrand::Rng;
use grammar_syntax::{ebnf, native, yacc};
use serde_json::{Value, json};

use crate::client::{Client, full_capabilities, range};
use crate::harness::*;
use crate::positions::{offset, position};

const PIECES: &str = "\n \r\n \r \t \u{c} \u{feff} \u{a0} 😀 e\u{301} ε ( ) [ ] { } < > ' \" \\ | , ; : . = * + ? ! ~ - \
    -> ::= => // /* */ (* %% %{ $1 $$ @ # 0 1 99 4294967296 %compact %token %left %prec %start %empty assert let start final not";

/// Each example, and what some of them become in the notations of other programs.
fn samples() -> Vec<(String, String)> {
    let mut paths: Vec<_> =
        std::fs::read_dir(project("examples")).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    paths.push(project("tests/cases/calculator.y").into());
    let own = paths.iter().map(|it| (it.extension().unwrap().display().to_string(), read(it)));
    let source = "nfa N {\nstart p\nfinal q\np a, b -> p, q\nq ε -> p\n}\nregex R = (a|b)*a\n\
        pda P {\nstart p\nfinal q\np a -> p A\np b A -> q\n}\ngrammar G {\nS -> a S b | S S | ε\n}\n\
        muller B {\nstart p\naccept {p q} {q}\np a -> p, q\nq b -> p, q\n}\nlts L {\np a -> q\nq b -> p\n}\n";
    let folder = Folder::with("a.automaton", source);
    let targets =
        [("N", "jff"), ("R", "jff"), ("P", "jff"), ("G", "jff"), ("B", "hoa"), ("L", "aut")];
    let converted = targets.map(|(name, target)| {
        let run = folder.sentential(&["convert", "a.automaton", "--name", name, "--to", target]);
        assert_eq!(run.code, 0, "{}", run.stderr);
        (target.to_owned(), run.stdout)
    });
    own.chain(converted).collect()
}

fn somewhere(random: &mut Rng, text: &str) -> usize {
    let at = text.floor_char_boundary(random.usize(..=text.len()));
    at - usize::from(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
}

/// A range of `text`, and what takes its place.
fn mutation(random: &mut Rng, text: &str, other: &str) -> (std::ops::Range<usize>, String) {
    let start = somewhere(random, text);
    let word_end = text[start..].find(char::is_whitespace).map_or(text.len(), |it| start + it);
    let line_end = text[start..].find(['\r', '\n']).map_or(text.len(), |it| start + it);
    let word = random.choice(text.split_whitespace().collect::<Vec<_>>()).unwrap_or_default();
    let line = random.choice(other.lines().collect::<Vec<_>>()).unwrap_or_default();
    match random.u8(..12) {
        0 => (start..text.len(), String::new()),
        1 => (start..line_end, String::new()),
        2 | 3 => (start..word_end, String::new()),
        4 => (line_end..line_end, format!("\n{line}")),
        5..8 => (word_end..word_end, format!(" {word}")),
        8 => (start..word_end, word.to_owned()),
        _ => {
            (start..start, random.choice(PIECES.split(' ').collect::<Vec<_>>()).unwrap().to_owned())
        }
    }
}

struct Session<'a> {
    client: &'a mut Client,
    random: Rng,
    uri: String,
    text: String,
}

impl Session<'_> {
    /// A refusal with a reason is an answer too. A panic is not.
    fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri });
        let mut reply = self.client.request(method, params.clone());
        let is_answer = reply["error"].is_null() || reply["error"]["code"] == -32803;
        assert!(is_answer, "{method} {params} gave {reply} on\n{:?}", self.text);
        reply["result"].take()
    }

    fn span(&self, span: std::ops::Range<usize>) -> Value {
        range(position(&self.text, span.start, false), position(&self.text, span.end, false))
    }

    /// Fails if the edits overlap.
    fn applied(&self, edits: &Value) -> String {
        let mut result = String::new();
        let mut done = 0;
        let mut edits: Vec<_> = edits.as_array().into_iter().flatten().collect();
        edits.sort_by_key(|it| offset(&self.text, &it["range"]["start"]));
        for edit in edits {
            result += &self.text[done..offset(&self.text, &edit["range"]["start"])];
            result += edit["newText"].as_str().unwrap();
            done = offset(&self.text, &edit["range"]["end"]);
        }
        result + &self.text[done..]
    }

    fn ask_about_the_file(&mut self) {
        for method in
            ["documentSymbol", "semanticTokens/full", "foldingRange", "codeLens", "inlayHint"]
        {
            self.ask(
                &format!("textDocument/{method}"),
                json!({ "range": self.span(0..self.text.len()) }),
            );
        }
        self.ask("workspace/symbol", json!({ "query": "" }));
        let edits = self.ask(
            "textDocument/formatting",
            json!({ "options": { "tabSize": 2, "insertSpaces": true } }),
        );
        let ink = |text: &str| text.replace(|it: char| it.is_whitespace() || it == '\u{feff}', "");
        assert_eq!(ink(&self.applied(&edits)), ink(&self.text));
    }

    fn ask_at_some_place(&mut self) {
        let start = somewhere(&mut self.random, &self.text);
        let end = if self.random.bool() {
            start
        } else {
            start + somewhere(&mut self.random, &self.text[start..])
        };
        let selection = self.span(start..end);
        let params = json!({
            "uri": self.uri, "range": selection, "position": selection["start"], "positions": [selection["start"]],
            "newName": self.random.choice(["x", "Fresh", "S", "a b", "<b>", "'"]),
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
        });
        for method in [
            "hover",
            "definition",
            "references",
            "documentHighlight",
            "selectionRange",
            "completion",
            "prepareRename",
        ] {
            self.ask(&format!("textDocument/{method}"), params.clone());
        }
        self.ask("sentential/hoverSelection", params.clone());
        let renamed = self.ask("textDocument/rename", params.clone());
        self.applied(&renamed["documentChanges"][0]["edits"]);
        if let Some(item) = self.ask("textDocument/prepareCallHierarchy", params.clone()).get(0) {
            self.ask("callHierarchy/incomingCalls", json!({ "item": item }));
            self.ask("callHierarchy/outgoingCalls", json!({ "item": item }));
        }
        let actions = self.ask("textDocument/codeAction", params.clone());
        if let Some(action) = self.random.choice(actions.as_array().unwrap()) {
            let resolved = self.ask("codeAction/resolve", action.clone());
            self.applied(&resolved["edit"]["documentChanges"][0]["edits"]);
        }
        self.browse(&params["position"]);
    }

    /// Opens a page of the workbench, and follows links and fills in fields from there.
    fn browse(&mut self, cursor: &Value) {
        let mut params = json!({ "position": cursor, "inputs": {} });
        for turn in 0..4 {
            let page = self.ask("sentential/page", params.clone());
            self.draw(&page);
            let mut links = Vec::new();
            collect_links(&page, &mut links);
            for control in page["controls"].as_array().unwrap() {
                let typed = json!(["", "a", "a b", "aabb", "3", "0", "a (b)^w", "id + id", "é ("]);
                let options =
                    control["options"].as_array().filter(|it| !it.is_empty()).or(typed.as_array());
                links.push(json!({ control["key"].as_str().unwrap(): self.random.choice(options.unwrap()) }));
            }
            let title = json!({ "page": self.random.choice(page["titles"].as_array().unwrap()) });
            let link = self.random.choice(links).filter(|_| turn > 0).unwrap_or(title);
            for (key, value) in link.as_object().unwrap() {
                let slot = if key == "page" || key == "name" {
                    &mut params[key]
                } else {
                    &mut params["inputs"][key]
                };
                *slot = value.clone();
            }
        }
    }

    /// Makes a gesture, if the page has a drawing.
    fn draw(&mut self, page: &Value) {
        let mut sections = page["sections"].as_array().unwrap().iter();
        let Some(states) = sections.find_map(|it| it["drawing"]["states"].as_array()) else {
            return;
        };
        let [state, target] = [(); 2]
            .map(|()| self.random.choice(states).map_or(json!("q"), |it| it["name"].clone()));
        let label = self.random.choice(["a, b", "", "a, Z / A Z", "'", "é -> // }"]).unwrap();
        let kinds = [
            "addState",
            "arrange",
            "rename",
            "removeStates",
            "toggleStart",
            "toggleFinal",
            "connect",
            "relabel",
            "disconnect",
        ];
        let gesture = json!({
            "kind": self.random.choice(kinds), "at": { "x": -5, "y": 1e30 }, "label": label, "name": label,
            "state": state, "states": [state], "source": state, "target": target,
        });
        let edits =
            self.ask("sentential/draw", json!({ "name": page["name"], "gesture": gesture }));
        self.applied(&edits);
    }
}

fn collect_links(value: &Value, links: &mut Vec<Value>) {
    links.extend(value.get("inputs").cloned());
    let fields = value.as_object().into_iter().flat_map(|it| it.values());
    fields.chain(value.as_array().into_iter().flatten()).for_each(|it| collect_links(it, links));
}

#[test]
fn no_panic_no_hang_and_no_lost_byte() {
    let samples = samples();
    let client = &mut Client::start(full_capabilities());
    for seed in seeds(0..300) {
        let (extension, text) = samples[seed as usize % samples.len()].clone();
        let uri = format!("file:///tests/{seed}.{extension}");
        client.open(&uri, &text);
        let mut session = Session { client, random: Rng::with_seed(seed), uri, text };
        for version in 1..=3 {
            let other = &session.random.choice(&samples).unwrap().1;
            let (span, new) = mutation(&mut session.random, &session.text, other);
            let changed = session.span(span.clone());
            session.client.change(&session.uri, version, changed, &new);
            session.text.replace_range(span, &new);
            session.ask_about_the_file();
            session.ask_at_some_place();
            session.client.diagnostics(&session.uri, version);
        }
        let Session { uri, text, .. } = session;
        for parse in [native::parse(&text), yacc::parse(&text), ebnf::parse(&text, None)] {
            let mut joined = String::new();
            parse.root().for_each_token(&mut |token| joined += token.text);
            assert_eq!(joined, text);
        }
        client.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
        assert_eq!(client.panics(), "", "{uri}\n{text:?}");
        client.backlog.clear();
    }
}
