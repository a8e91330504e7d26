//! Moves the ranges of a source map to where a change to its file has put them.
//!
//! The patterns name every field, so that a new one cannot be forgotten here.

use grammar_syntax::{Change, TextRange};

use crate::diagnostic::{Diagnostic, Fix, Related};
use crate::edit::TextEdit;
use crate::grammar::source_map::{
    AlternativeSource, Declaration, DeclaredSymbol, Expected, ExpectedCount, GrammarSource,
    HostCode, OperatorSource, Part, RuleSource, SymbolSource,
};
use crate::lexer::{LexerSource, PatternSource};
use crate::location::Location;
use crate::outline::Heading;

/// For what stands in one file.
pub(crate) trait Movable {
    fn move_by(&mut self, change: Change);
}

impl Movable for TextRange {
    fn move_by(&mut self, change: Change) {
        *self = change.moved(*self);
    }
}

impl<T: Movable> Movable for [T] {
    fn move_by(&mut self, change: Change) {
        self.iter_mut().for_each(|element| element.move_by(change));
    }
}

impl<T: Movable> Movable for Option<T> {
    fn move_by(&mut self, change: Change) {
        self.as_mut_slice().move_by(change);
    }
}

impl<T: Movable> Movable for Box<T> {
    fn move_by(&mut self, change: Change) {
        T::move_by(self, change);
    }
}

/// Lists the fields that hold ranges, and after a semicolon those that do not.
macro_rules! movable {
    ($($name:ident { $($moved:ident),* ; $($kept:ident),* })*) => {$(
        impl Movable for $name {
            fn move_by(&mut self, change: Change) {
                let $name { $($moved,)* $($kept: _,)* } = self;
                $($moved.move_by(change);)*
            }
        }
    )*};
}

movable! {
    AlternativeSource { opener, range, expected; rule, parent, parts }
    Declaration { range, mentions, tags; file, directive, name }
    DeclaredSymbol { range, tag; symbol }
    Diagnostic { range, related, cause, fixes; code, severity, message, example, culprit }
    Expected { shift_reduce, reduce_reduce; }
    ExpectedCount { range; count }
    Fix { edits; title }
    Heading { anchor, range; name }
    LexerSource { rules; }
    Location { range; file }
    OperatorSource { range; alternatives }
    Part { range, core; kind, symbol }
    PatternSource { name, pattern; }
    Related { range; file, message }
    RuleSource { name, label, range; file, lhs, alternatives, is_compact }
    SymbolSource { definition, tag, precedence, first_use; origin, spelling, alias }
    TextEdit { range; text }
}

impl Movable for HostCode {
    fn move_by(&mut self, change: Change) {
        self.separator.move_by(change);
        if let Some(foreign) = &mut self.foreign {
            foreign.range.move_by(change);
        }
    }
}

impl Movable for GrammarSource {
    fn move_by(&mut self, change: Change) {
        let GrammarSource {
            file: _,
            classes: _,
            heading,
            host_code,
            expected,
            lexer,
            declarations,
            rules,
            alternatives,
            terminals,
            nonterminals,
            operators,
            parts,
        } = self;
        heading.move_by(change);
        host_code.move_by(change);
        expected.move_by(change);
        lexer.move_by(change);
        declarations.move_by(change);
        rules.move_by(change);
        alternatives.raw.move_by(change);
        terminals.raw.move_by(change);
        nonterminals.raw.move_by(change);
        operators.values_mut().for_each(|operator| operator.move_by(change));
        parts.move_by(change);
    }
}
