//! Words for a grammar that is known only by its model, as an imported or computed one is.

use grammar_analysis::classes::{Dispute, Objection};
use grammar_analysis::{END, Grammar, ParserClass, ProductionId, Symbol, TerminalId, Word};
use salsa::Database;

use crate::db::{self, GrammarDef};
use crate::view::LONGEST_FORM;
use crate::wording::{code, list, sentence};

#[derive(Clone, Copy)]
pub(crate) struct Spelling<'a> {
    /// It may be the augmented grammar of an LR table.
    pub grammar: &'a Grammar,
    pub is_yacc: bool,
}

/// The name by which a token is the same in all dialects: Yacc's `'+'` is `+`.
pub(crate) fn plain_name(name: &str) -> &str {
    name.strip_prefix('\'')
        .and_then(|it| it.strip_suffix('\''))
        .filter(|it| !it.is_empty())
        .unwrap_or(name)
}

impl<'a> Spelling<'a> {
    pub fn of(db: &'a dyn Database, def: GrammarDef<'a>) -> Self {
        Spelling { grammar: &def.model(db).grammar, is_yacc: def.model(db).yacc.is_some() }
    }

    pub fn name(&self, symbol: impl Into<Symbol>) -> &'a str {
        match symbol.into() {
            Symbol::Terminal(END) => self.end(),
            symbol => self.grammar.name(symbol),
        }
    }

    /// Many textbooks have a `$` of their own.
    fn end(&self) -> &'static str {
        if self.is_yacc || self.grammar.terminals.iter().any(|it| it.name == "$") {
            "$end"
        } else {
            "$"
        }
    }

    pub fn tree(&self, derivation: &grammar_analysis::Derivation) -> Vec<crate::TreeEvent> {
        let written = self.grammar.productions().len();
        crate::example::tree(derivation, self.grammar, written, |it| self.name(it).to_owned())
    }

    pub fn word(&self, tokens: &[TerminalId]) -> String {
        sentence(tokens.iter().map(|&it| self.name(it)), LONGEST_FORM)
    }

    /// One that is shorter than `k` ends the input.
    pub fn lookahead(&self, word: &Word, k: usize) -> String {
        word.iter()
            .chain((word.len() < k.max(1)).then_some(&END))
            .map(|&it| self.name(it))
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn item(&self, production: ProductionId, dot: Option<usize>) -> String {
        let mut words: Vec<_> =
            self.grammar[production].rhs.iter().map(|&it| self.name(it)).collect();
        dot.into_iter().for_each(|dot| words.insert(dot, "•"));
        format!(
            "{}{} {}",
            self.name(self.grammar[production].lhs),
            if self.is_yacc { ":" } else { " ->" },
            sentence(words, LONGEST_FORM)
        )
    }

    pub fn production(&self, production: ProductionId) -> String {
        self.item(production, None)
    }
}

/// Why the grammar is not in `class`, as a clause that ends in a full stop.
pub(crate) fn explain(
    db: &dyn Database,
    def: GrammarDef,
    class: ParserClass,
    parser: &db::ClassParser,
    dispute: &Dispute,
) -> String {
    let own = Spelling::of(db, def);
    let spelling = Spelling { grammar: parser.parser.grammar().unwrap_or(own.grammar), ..own };
    let [at_fault, rival] =
        [dispute.at_fault, dispute.rival].map(|it| code(&spelling.production(it)));
    let situation = || {
        let read: Vec<_> = db::shortest_words(db, def)
            .word(own.grammar, &dispute.read)
            .take(LONGEST_FORM + 1)
            .collect();
        let place = if read.is_empty() {
            "at the start of the input".to_owned()
        } else {
            format!("after {}", code(&own.word(&read)))
        };
        let next = code(&own.lookahead(&dispute.lookaheads[0], class.k()));
        if class.k() == 0 { place } else { format!("{place}, with {next} next") }
    };
    let others =
        list(dispute.lookaheads.iter().skip(1).map(|it| code(&own.lookahead(it, class.k()))), 3);
    let also = if others.is_empty() || class.k() == 0 {
        String::new()
    } else {
        format!(" The same happens with {others}.")
    };
    match dispute.objection {
        Objection::Expansions => {
            format!("{}, the parser can expand {rival} or {at_fault}.{also}", situation())
        }
        Objection::ReduceReduce => {
            format!("{}, the parser can finish either {rival} or {at_fault}.{also}", situation())
        }
        Objection::ShiftReduce(dot) => {
            format!(
                "{}, the parser can finish {at_fault} or go on with {}.{also}",
                situation(),
                code(&spelling.item(dispute.rival, Some(dot)))
            )
        }
        Objection::Relations(one, other) => {
            let pair = &dispute.lookaheads[0];
            let [one, other] = [one, other].map(|it| {
                code(&format!("{} {} {}", own.name(pair[0]), it.sign(), own.name(pair[1])))
            });
            format!("{at_fault} gives {one}, but {rival} gives {other}.")
        }
        Objection::BeginsWithoutTerminal => format!("{at_fault} does not begin with a terminal."),
        Objection::IsEmpty => format!("{at_fault} is empty."),
        Objection::AdjacentNonterminals => format!("{at_fault} has two nonterminals side by side."),
    }
}
