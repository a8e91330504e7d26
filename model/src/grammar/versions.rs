//! A model in the forms in which it is compared with another.

use grammar_analysis::difference::{Choices, Machine};
use grammar_analysis::lr::Table;
use grammar_analysis::revision::Version;
use grammar_analysis::{ParserClass, Symbol, TerminalId};

use super::GrammarModel;

impl GrammarModel {
    pub fn version(&self, class: ParserClass) -> Version<'_> {
        let rules = self.grammar.nonterminals();
        let is_inner = rules.map(|it| self.is_mid_rule(it) || self.is_invented(it)).collect();
        Version { grammar: &self.grammar, is_inner, class, options: self.options }
    }

    /// Whether its parser tries every action of a conflict.
    pub fn is_glr(&self) -> bool {
        self.generated_parser.is_some_and(|it| it.is_glr)
    }

    /// The token on which its parser recovers from a syntax error.
    pub fn error_token(&self) -> Option<TerminalId> {
        self.grammar.terminals.position(|it| self.profile.error_token == Some(&it.name))
    }

    /// The number in the name of a mid-rule action changes with every action before it.
    pub fn lasting_name(&self, symbol: Symbol) -> &str {
        if self.is_mid_rule(symbol) { "{}" } else { self.grammar.name(symbol) }
    }

    /// `version` and `table` are this model's.
    pub fn machine<'a>(
        &'a self,
        version: &'a Version<'a>,
        table: &'a Table,
        choices: Choices<'a>,
    ) -> Machine<'a> {
        Machine::new(version, table, choices, self.error_token(), |it| self.lasting_name(it))
    }
}
