//! A lost cut-off still gives right answers, so these tests read salsa's events.

use std::sync::{Arc, Mutex};

use grammar_syntax::notation::Notation;

use crate::db::RootDatabase;
use crate::testing::dialect;
use crate::{Code, Dialect, Host, Settings};

/// With the names of the queries that it runs.
fn logging_host() -> (Host, Arc<Mutex<Vec<String>>>) {
    let executed = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&executed);
    let storage = salsa::Storage::new(Some(Box::new(move |event| {
        if let salsa::EventKind::WillExecute { database_key } = event.kind {
            log.lock().unwrap().push(format!("{database_key:?}"));
        }
    })));
    (Host::on(RootDatabase { storage }), executed)
}

/// The stages of LR tables that run after `from` becomes `to`, and how many examples are lost.
fn work_of_edit(text: &str, from: &str, to: &str) -> (Vec<String>, usize) {
    let (mut host, executed) = logging_host();
    let file = host.open(Dialect::guess(text), text.to_owned());
    host.analysis().find_examples(file, &mut || ()).unwrap();
    host.analysis().diagnostics(file).unwrap();
    executed.lock().unwrap().clear();

    assert!(text.contains(from));
    host.set_text(file, text.replacen(from, to, 1));
    host.analysis().diagnostics(file).unwrap();
    let stage = |query: &String| Some(query.strip_prefix("lr_")?.split('(').next()?.to_owned());
    let mut stages: Vec<_> = executed.lock().unwrap().iter().filter_map(stage).collect();
    stages.sort();
    (stages, host.analysis().missing_examples(file).unwrap())
}

/// How many LR tables are built after `from` becomes `to`, and how many examples are lost.
fn cost_of_edit(text: &str, from: &str, to: &str) -> (usize, usize) {
    let (stages, lost_examples) = work_of_edit(text, from, to);
    (stages.iter().filter(|stage| *stage == "parser").count(), lost_examples)
}

const YACC: &str = "%expect 1\n%%\n/* sums */\ne: e '+' e { add(); } | 'n' { a(); } 'm' ;\n";
const BLOCKS: &str =
    "grammar G {\n  S -> S S | a\n}\ngrammar H {\n  T -> b\n}\ndfa D {\n  start p\n}\n";

#[test]
fn comments_actions_and_layout_keep_the_automaton_and_its_examples() {
    for (from, to) in [
        ("sums", "all\nsums"),
        ("add()", "sum($1, $3)"),
        ("a();", ""),
        (" | ", "\n | "),
        ("1", "2"),
    ] {
        assert_eq!(cost_of_edit(YACC, from, to), (0, 0), "{from}");
    }
}

#[test]
fn a_rule_or_a_precedence_rebuilds_it() {
    assert_eq!(cost_of_edit(YACC, "'m'", "'m' 'm'"), (1, 1));
    assert_eq!(cost_of_edit(YACC, "%expect 1", "%left '+'"), (1, 0));
}

fn stages_of_edit(text: &str, from: &str, to: &str) -> Vec<String> {
    let (stages, _) = work_of_edit(text, from, to);
    stages
}

#[test]
fn a_precedence_or_a_name_keeps_the_automaton_and_its_lookaheads() {
    let text = "%left '+'\n%%\ne: e '+' e | 'n' ;\n";
    assert_eq!(stages_of_edit(text, "%left", "%right"), ["parser", "skeleton"]);
    assert_eq!(stages_of_edit(text, "'n'", "'m'"), ["parser", "skeleton"]);
    assert_eq!(
        stages_of_edit(text, "'n'", "'n' 'n'"),
        ["automaton", "lookaheads", "parser", "skeleton"]
    );
}

#[test]
fn the_classes_share_one_automaton() {
    let stages = stages_of_edit("%parser slr(1) lalr(1) lr(1)\nS -> a S | b\n", "| b", "| b b");
    assert_eq!(stages, ["automaton", "lookaheads", "parser", "parser", "parser", "skeleton"]);
}

#[test]
fn each_block_is_its_own_query() {
    assert_eq!(cost_of_edit(BLOCKS, "start p", "start q"), (0, 0));
    assert_eq!(cost_of_edit(BLOCKS, "T -> b", "T -> c"), (1, 0));
    assert_eq!(cost_of_edit(BLOCKS, "grammar G", "grammar F {\n  U -> u\n}\ngrammar G"), (1, 0));
}

#[test]
fn a_closed_file_is_emptied_and_used_again() {
    let mut host = Host::default();
    let first = host.open(dialect("y"), YACC.to_owned());
    host.close(first);
    assert_eq!(host.text(first).len(), 0);
    let second = host.open(dialect("gram"), "S -> a".to_owned());
    assert!(first == second && host.analysis().diagnostics(second).unwrap().is_empty());
}

#[test]
fn of_all_settings_only_the_notation_makes_a_new_tree() {
    let (mut host, executed) = logging_host();
    let file = host.open(dialect("ebnf"), "a = b ;".to_owned());
    let mut parses_with = |settings| {
        host.configure(file, settings);
        host.analysis().diagnostics(file).unwrap();
        executed
            .lock()
            .unwrap()
            .drain(..)
            .filter(|query| query.starts_with("shared_parse("))
            .count()
    };
    assert_eq!(parses_with(Settings::default()), 1);
    let severities = vec![(Code::UnusedToken, None)];
    assert_eq!(parses_with(Settings { severities, ..Settings::default() }), 0);
    assert_eq!(parses_with(Settings { notation: Some(Notation::Wirth), ..Settings::default() }), 1);
}
