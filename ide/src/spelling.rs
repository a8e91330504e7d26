//! Words for a grammar that is known only by its model, as an imported or computed one is.

use grammar_analysis::classes::{Dispute, Objection};
use grammar_analysis::{
    Derivation, END, Grammar, ParserClass, ProductionId, Symbol, TerminalId, Word,
};
use salsa::Database;

use crate::db::{self, GrammarDef};
use crate::lower::ebnf::{Ebnf, Stage};
use crate::view::LONGEST_FORM;
use crate::wording::{code, list, sentence};
use crate::{TreeEvent, example};

#[derive(Clone, Copy)]
pub(crate) struct Spelling<'a> {
    /// It may be the augmented grammar of an LR table.
    pub grammar: &'a Grammar,
    pub is_yacc: bool,
    pub ebnf: Option<&'a Ebnf>,
}

/// The name by which a token is the same in all dialects: Yacc's `'+'` is `+`, and `":="` is `:=`.
pub(crate) fn plain_name(name: &str) -> &str {
    let inside = |quote| name.strip_prefix::<char>(quote)?.strip_suffix::<char>(quote);
    match inside('\'').or(inside('"')) {
        None | Some("") => name,
        Some(escaped @ (r"\\" | r"\'")) => &escaped[1..],
        Some(plain) => plain,
    }
}

impl<'a> Spelling<'a> {
    pub fn of(db: &'a dyn Database, def: GrammarDef<'a>) -> Self {
        let model = def.model(db);
        Spelling {
            grammar: &model.grammar,
            is_yacc: model.yacc.is_some(),
            ebnf: model.ebnf.as_deref(),
        }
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

    pub fn tree(&self, derivation: &Derivation) -> Vec<TreeEvent> {
        let written = self.grammar.productions().len();
        self.spliced(example::tree(derivation, self.grammar, written, |it| {
            self.name(it).to_owned()
        }))
    }

    /// Without the nodes of EBNF operators, whose children take their place.
    pub fn spliced(&self, mut tree: Vec<TreeEvent>) -> Vec<TreeEvent> {
        let Some(ebnf) = self.ebnf else { return tree };
        let mut are_kept = Vec::new();
        tree.retain(|event| match *event {
            TreeEvent::Open { rule, .. } => {
                let production = ProductionId::new(rule.saturating_sub(1));
                *are_kept.push_mut(are_kept.is_empty() || ebnf.written(production) == production)
            }
            TreeEvent::Leaf(_) => true,
            TreeEvent::Close => are_kept.pop().unwrap_or(true),
        });
        tree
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
        if let Some(written) = dot.and_then(|dot| self.ebnf?.item(self.grammar, production, dot)) {
            return written;
        }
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

    /// For a message. In EBNF it is the user's text, wherever that tells which production is meant.
    fn alternative(&self, production: ProductionId) -> String {
        let ebnf = self
            .ebnf
            .filter(|it| it.stage == Stage::Threaded || it.written(production) == production);
        ebnf.and_then(|it| it.alternative(self.grammar, production))
            .unwrap_or_else(|| self.production(production))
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
        [dispute.at_fault, dispute.rival].map(|it| code(&spelling.alternative(it)));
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
        Objection::ReduceReduce if rival == at_fault && own.ebnf.is_some() => {
            format!("{}, the parser can finish {rival} in two ways.{also}", situation())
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
