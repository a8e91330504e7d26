//! The macros that a file defines in its host code. They can hide a `YYERROR` from an action.

use grammar_syntax::{Node, SyntaxKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::SemanticActions;
use super::action_code::ActionCode;

/// These end an action without a reduction, and may start error recovery.
const FAILURES: [&str; 4] = ["YYERROR", "YYBACKUP", "goto", "throw"];
/// These end the whole parse.
const ENDINGS: [&str; 4] = ["YYABORT", "YYACCEPT", "YYNOMEM", "return"];

#[derive(Default)]
pub struct Macros<'a> {
    /// The tokens of each definition.
    bodies: FxHashMap<&'a str, Vec<&'a str>>,
}

impl<'a> Macros<'a> {
    pub fn new(actions: SemanticActions, root: Node<'a>) -> Self {
        let declarations = root.nodes().filter(|it| it.kind() == SyntaxKind::Declaration);
        let tokens = root.tokens().chain(declarations.flat_map(Node::tokens));
        let mut macros = Macros::default();
        for code in tokens.filter(|it| matches!(it.kind, SyntaxKind::Prologue | SyntaxKind::Code)) {
            let tokens = actions.host_code.language.tokens(code.text);
            for line in tokens.chunk_by(|last, next| !next.begins_line || last.text == "\\") {
                if let [hash, define, name, body @ ..] = line
                    && (hash.text, define.text) == ("#", "define")
                {
                    let known = macros.bodies.entry(name.text).or_default();
                    known.extend(body.iter().map(|it| it.text));
                }
            }
        }
        macros
    }

    pub fn defines(&self, name: &str) -> bool {
        self.bodies.contains_key(name)
    }

    /// The first of `wanted` that `code` holds, itself or through macros.
    pub fn find(&self, code: &ActionCode<'a>, wanted: &[&str]) -> Option<&'a str> {
        let mut pending: Vec<_> = code.words().collect();
        let mut expanded = FxHashSet::default();
        while let Some(word) = pending.pop() {
            if wanted.contains(&word) {
                return Some(word);
            }
            if let Some(body) = self.bodies.get(word).filter(|_| expanded.insert(word)) {
                pending.extend(body);
            }
        }
        None
    }

    /// The word with which `code` may end early.
    pub fn exit(&self, code: &ActionCode<'a>) -> Option<&'a str> {
        self.find(code, &ENDINGS).or_else(|| self.failure(code))
    }

    /// The word with which `code` may start error recovery. A macro from a header could be anything.
    pub fn failure(&self, code: &ActionCode<'a>) -> Option<&'a str> {
        let is_unknown_macro = |word: &&str| {
            let is_known = self.defines(word) || ENDINGS.contains(word) || *word == "YY_MOVE";
            word.len() > 1 && !word.contains(char::is_lowercase) && !is_known
        };
        self.find(code, &FAILURES).or_else(|| code.calls().find(is_unknown_macro))
    }
}
