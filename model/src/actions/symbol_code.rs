//! Which `%destructor` or `%printer` holds for a symbol.

use grammar_analysis::{END, Symbol};
use grammar_syntax::TextRange;
use rustc_hash::FxHashMap;

use super::SemanticActions;
use crate::grammar::source_map::{Directive, Origin};

/// A declaration is known by its range.
pub struct SymbolCode<'a> {
    actions: SemanticActions<'a>,
    by_name: FxHashMap<Symbol, TextRange>,
    /// `<*>` and `<>` are among the tags.
    by_tag: FxHashMap<&'a str, TextRange>,
}

impl<'a> SymbolCode<'a> {
    /// `directive` is [`Directive::Destructor`] or [`Directive::Printer`].
    pub fn new(actions: SemanticActions<'a>, directive: Directive) -> Self {
        let mut by_name = FxHashMap::default();
        let mut by_tag = FxHashMap::default();
        for declaration in actions.source.declarations_of(directive) {
            by_name.extend(declaration.mentions.iter().map(|it| (it.symbol, declaration.range)));
            by_tag
                .extend(declaration.tags.iter().map(|&it| (&actions.text[it], declaration.range)));
        }
        SymbolCode { actions, by_name, by_tag }
    }

    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty() && self.by_tag.is_empty()
    }

    pub fn of(&self, symbol: impl Into<Symbol>) -> Option<TextRange> {
        let symbol = symbol.into();
        self.by_name.get(&symbol).or_else(|| self.by_tag.get(self.tag_for(symbol)?)).copied()
    }

    /// What would hold for a new symbol of this type.
    pub fn of_type(&self, tag: Option<&'a str>) -> Option<TextRange> {
        self.by_tag.get(self.own_or_default(tag)).copied()
    }

    /// The tag under which `symbol` finds its code, unless a declaration names it.
    pub fn tag_for(&self, symbol: Symbol) -> Option<&'a str> {
        let own = self.actions.tag(symbol);
        match self.by_name.contains_key(&symbol) {
            true => None,
            false if self.takes_default(symbol) => Some(self.own_or_default(own)),
            false => own,
        }
    }

    /// The tag under which a new symbol of this type would find its code.
    pub fn own_or_default(&self, tag: Option<&'a str>) -> &'a str {
        match tag {
            Some(own) if self.by_tag.contains_key(own) => own,
            Some(_) => "<*>",
            None => "<>",
        }
    }

    /// `<*>` and `<>` are for the user's symbols. A mid-rule action is one if it has a value.
    fn takes_default(&self, symbol: Symbol) -> bool {
        let source = self.actions.source.symbol(symbol);
        match (source.origin, symbol) {
            (Origin::BuiltIn, _) => symbol == END.into() && source.definition.is_some(),
            (Origin::MidRule, Symbol::Nonterminal(action)) => {
                let own_rule = self.actions.grammar.alternatives(action)[0];
                let parent = self.actions.source.alternatives[own_rule].parent;
                parent.is_some_and(|it| self.actions.valued_symbols(it).contains(&symbol))
            }
            _ => true,
        }
    }
}
