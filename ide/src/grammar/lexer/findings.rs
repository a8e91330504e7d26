//! What the user is told of a lexer: warnings, hovers and its page.

use automata::regex::{RuleId, Use};
use grammar_analysis::GaveUp;
use grammar_syntax::{TextRange, TextSize};
use model::lexer::PatternSource;
use model::limits::ADVICE;
use model::pattern;
use model::wording::{code, count, list, markdown_code};
use salsa::Database;

use super::{BuiltLexer, built, legible, scan, stuck};
use crate::db::{self, GrammarDef};
use crate::grammar::view::{self, GrammarView};
use crate::language::report::gave_up;
use crate::page::{Cell, Tone};
use crate::sheet::{Filled, Sheet};
use crate::{Code, Diagnostic, Hover};

const TOO_LARGE: &str = "The lexer's automaton is too large.";

#[derive(Clone, Copy)]
struct LexerView<'db> {
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    built: &'db BuiltLexer,
    /// Empty unless the grammar is written in the file at hand.
    sources: &'db [PatternSource],
}

impl<'db> LexerView<'db> {
    fn of(grammar: GrammarView<'db>) -> Result<Self, GaveUp> {
        let built = built(grammar.db, grammar.def).as_ref().map_err(|_| GaveUp)?;
        Ok(LexerView {
            db: grammar.db,
            def: grammar.def,
            built,
            sources: &grammar.source.lexer.rules,
        })
    }

    /// Its place among the patterns, unless it is a literal.
    fn declared(self, rule: RuleId) -> Option<usize> {
        rule.index().checked_sub(self.built.literal_count)
    }

    fn source(self, rule: RuleId) -> Option<PatternSource> {
        self.sources.get(self.declared(rule)?).copied()
    }

    fn name(self, rule: RuleId) -> &'db str {
        self.built.tokens[rule].map_or("%skip", |it| self.def.model(self.db).grammar.name(it))
    }

    fn written(self) -> impl Iterator<Item = (RuleId, PatternSource)> {
        self.built.tokens.indices().filter_map(move |rule| Some((rule, self.source(rule)?)))
    }

    fn unmatchable(self, rule: RuleId, range: TextRange) -> Option<Diagnostic> {
        let report = |why: String| {
            let message = format!("{} can never match. {why}", code(self.name(rule)));
            Diagnostic::new(Code::UnmatchableToken, range, message)
        };
        let (text, rivals) = match &self.built.lexer.uses[rule] {
            Use::Wins(_) => return None,
            Use::MatchesNothing => {
                return Some(report("Its pattern has no text with a character in it.".to_owned()));
            }
            Use::Shadowed { text, by } => (code(&legible(text)), by),
        };
        let describe = |&rival: &RuleId| match self.declared(rival) {
            Some(_) => format!("the earlier {}", code(self.name(rival))),
            None => format!("the literal {}", code(self.name(rival))),
        };
        let why = format!(
            "All that it matches, such as {text}, goes to {}.",
            list(rivals.iter().map(describe), 3)
        );
        let places = rivals.iter().filter_map(|&rival| self.source(rival));
        Some(places.fold(report(why), |it, rival| it.with_related(rival.name, "This comes first.")))
    }
}

pub(crate) fn check(grammar: GrammarView, found: &mut Vec<Diagnostic>) {
    let Some(first) = grammar.source.lexer.rules.first() else { return };
    let Ok(view) = LexerView::of(grammar) else {
        return found.push(Diagnostic::new(
            Code::LimitExceeded,
            first.name,
            format!("{TOO_LARGE} {ADVICE}"),
        ));
    };
    for (rule, source) in view.written() {
        if let Some(diagnostic) = view.unmatchable(rule, source.name) {
            found.push(diagnostic);
        } else if view.built.lexer.nullable.contains(&rule) {
            let message = format!(
                "The pattern of {} matches the empty text, but the lexer takes at least one character.",
                code(view.name(rule))
            );
            found.push(Diagnostic::new(Code::EmptyToken, source.pattern, message));
        }
    }
}

pub(crate) fn hover(grammar: GrammarView, offset: TextSize) -> Option<Hover> {
    let is_at = |it: &PatternSource| it.pattern.contains_inclusive(offset);
    let document = db::document(grammar.db, grammar.file);
    if !grammar.source.lexer.rules.iter().any(is_at)
        || document.reading_error_in(&grammar.source.heading).is_some()
    {
        return None;
    }
    let view = LexerView::of(grammar).ok()?;
    let (rule, source) = view.written().find(|(_, source)| is_at(source))?;
    let shortest = match &view.built.lexer.uses[rule] {
        Use::Wins(text) => markdown_code(&format!("\"{}\"", legible(text))),
        _ => "none".to_owned(),
    };
    let markdown = format!(
        "**Pattern** of {}\n\n- Shortest text that it gets: {shortest}",
        markdown_code(view.name(rule))
    );
    Some(Hover { range: source.pattern, markdown })
}

/// The page `Lexer` of a grammar that has one.
pub(crate) fn show<'db>(def: GrammarDef<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let db = sheet.db;
    let built = built(db, def).as_ref().map_err(|_| gave_up(TOO_LARGE))?;
    let written = view::find(db, sheet.file, def);
    let view =
        LexerView { db, def, built, sources: written.map_or(&[], |it| &it.source.lexer.rules) };
    let name = |rule| Cell::from(view.name(rule)).at(view.source(rule).map(|it| it.name));
    let quoted = |text: &str| Cell::from(format!("\"{}\"", legible(text)));
    let typed = sheet.field("word", "Text", "Text to split into tokens");
    if !typed.is_empty() {
        let (text, scan) = scan(db, &built.lexer, typed)
            .map_err(|GaveUp| gave_up("The lexer ran out of budget."))?;
        let rows = scan.lexemes.iter().map(|lexeme| {
            let tone = if built.tokens[lexeme.rule].is_some() { Tone::Plain } else { Tone::Faint };
            vec![name(lexeme.rule).toned(tone), quoted(&text[lexeme.range.clone()]).toned(tone)]
        });
        sheet.table("Tokens", &["Token", "Text"], rows.collect());
        if let Some(at) = scan.stuck_at {
            sheet.say(Tone::Doubt, stuck(&text, at));
        }
    }
    let rows = built.lexer.uses.iter_enumerated().map(|(rule, fate)| {
        let declared = view.declared(rule).zip(def.model(db).lexer.as_ref());
        let pattern = match (view.source(rule), declared) {
            (Some(source), _) => {
                Cell::from(&sheet.file.text(db)[source.pattern]).at(source.pattern)
            }
            (_, Some((index, model))) => pattern::text(&model.rules[index].pattern).into(),
            _ => Cell::from("literal").toned(Tone::Faint),
        };
        let shortest = match fate {
            Use::Wins(text) => quoted(text).setting("word", legible(text)),
            _ => Cell::from("never matches").toned(Tone::Bad),
        };
        vec![name(rule), pattern, shortest]
    });
    let rows = rows.collect();
    sheet.table("Rules", &["Token", "Pattern", "Shortest text"], rows);
    let states = count(built.lexer.state_count(), "state");
    sheet.say(Tone::Faint, format!("The longest match wins, and then the rule that is higher here. The automaton has {states}."));
    Ok(())
}
