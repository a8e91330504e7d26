//! Refuses what keeps the language and the values of a Yacc grammar, but changes what its parser
//! frees, where it recovers, or when an action runs.

use std::cell::OnceCell;
use std::ops::Range;

use grammar_analysis::lr::Outcome;
use grammar_analysis::transform::{Draft, Meaning};
use grammar_analysis::{NonterminalId, ProductionId, Symbol};
use model::actions::SemanticActions;
use model::actions::action_code::ActionCode;
use model::actions::macros::Macros;
use model::actions::symbol_code::SymbolCode;
use model::grammar::source_map::{Directive, Part};
use rustc_hash::FxHashSet;

use super::states::States;
use super::{Reason, references};
use crate::grammar::view::GrammarView;

/// Code that uses one of these depends on the length of its alternative.
const INTERNALS: &[&str] = &[
    "YYBACKUP", "yyval", "yyloc", "yyvsp", "yylsp", "yyssp", "yylen", "yyn", "yylhs", "yystack_",
    "yyVAL", "yyDollar", "yyS", "yypt",
];
/// Code that uses one of these depends on whether the next token has been read.
const LOOKAHEAD: &[&str] = &["yychar", "yyclearin", "yylval", "yylloc", "yytext", "yyla"];

pub(crate) struct Hazards<'a> {
    view: GrammarView<'a>,
    actions: SemanticActions<'a>,
    pub destructors: SymbolCode<'a>,
    macros: Macros<'a>,
    states: States,
    has_effects: OnceCell<bool>,
}

impl<'a> Hazards<'a> {
    /// `None` unless the dialect has actions.
    pub fn new(view: GrammarView<'a>) -> Option<Self> {
        let actions = view.actions()?;
        Some(Hazards {
            view,
            actions,
            destructors: SymbolCode::new(actions, Directive::Destructor),
            macros: Macros::new(actions, view.root),
            states: States::new(view),
            has_effects: OnceCell::new(),
        })
    }

    fn rhs(&self, production: ProductionId) -> &'a [Symbol] {
        &self.view.grammar[production].rhs
    }

    fn all_code(&self, production: ProductionId) -> impl Iterator<Item = ActionCode<'a>> {
        self.actions.parts_with_code(production).map(move |it| self.actions.code(production, it))
    }

    fn final_code(&self, production: ProductionId) -> Option<ActionCode<'a>> {
        references::final_code(self.view, production).map(|it| self.actions.code(production, it))
    }

    fn word_in(&self, production: ProductionId, words: &[&str]) -> Option<&'a str> {
        self.all_code(production).find_map(|it| self.macros.find(&it, words))
    }

    /// The word with which the last action may end without a reduction.
    fn exit(&self, production: ProductionId) -> Option<&'a str> {
        self.macros.exit(&self.final_code(production)?)
    }

    fn first_owned(&self, symbols: impl IntoIterator<Item = Symbol>) -> Option<Symbol> {
        symbols.into_iter().find(|&it| self.destructors.of(it).is_some())
    }

    /// A symbol with a destructor, on either side of `production`.
    fn owned_in(&self, production: ProductionId) -> Option<Symbol> {
        let rule = self.view.grammar[production].lhs;
        self.first_owned(self.rhs(production).iter().copied().chain([rule.into()]))
    }

    /// The file's own `YYLLOC_DEFAULT` may give an empty alternative any location.
    pub fn has_own_locations(&self) -> bool {
        self.macros.defines("YYLLOC_DEFAULT")
    }

    fn frees_otherwise(&self, symbol: impl Into<Symbol>) -> Reason {
        format!(
            "After a syntax error, the `%destructor` of {} would not free the same values.",
            self.view.quoted(symbol)
        )
    }

    fn recovers_otherwise(&self, production: ProductionId) -> Reason {
        format!(
            "Recovery from a syntax error in {} could go another way.",
            self.view.quoted_production(production)
        )
    }

    /// Whether anyone could tell which reductions the parser makes just before a syntax error.
    fn has_effects(&self) -> bool {
        let is_impure = |it| self.all_code(it).any(|code| !code.is_pure());
        *self.has_effects.get_or_init(|| {
            self.states.recovers
                || !self.destructors.is_empty()
                || self.actions.alternatives().any(is_impure)
        })
    }

    /// The parser reduces by default on a token that is wrong. Fails if a change to which
    /// reduction that is, around `production`, could be noticed.
    fn keep_default(&self, production: ProductionId) -> Result<(), Reason> {
        if self.states.recovers {
            Err(self.recovers_otherwise(production))
        } else if self.has_effects() {
            Err(format!(
                "{} shares a state with another reduction, so other actions could run before a syntax error.",
                self.view.quoted_production(production)
            ))
        } else {
            Ok(())
        }
    }

    /// Of two reductions with as many lookaheads, the earlier in the file is the default.
    fn moved(&self, production: ProductionId) -> Result<(), Reason> {
        let actions = self.rhs(production).iter().filter(|&&it| self.view.source.is_mid_rule(it));
        let mid_rules = actions
            .filter_map(|it| it.nonterminal())
            .flat_map(|it| self.view.grammar.alternatives(it));
        match mid_rules.chain([&production]).any(|&it| self.states.has_doubtful_default(it)) {
            true => self.keep_default(production),
            false => Ok(()),
        }
    }

    pub fn check(&self, draft: &Draft) -> Result<(), Reason> {
        let mut carried = FxHashSet::default();
        for alternative in draft.rules.iter().flatten() {
            let (sources, is_resized) = match &alternative.meaning {
                Meaning::Same(of) => {
                    if alternative.place != *of {
                        self.moved(*of)?;
                    }
                    (vec![*of], false)
                }
                Meaning::Renamed { of, needs_precedence } => {
                    if !needs_precedence {
                        self.keep_reductions(*of)?;
                        self.without_precedence(*of)?;
                        self.split_into_levels(*of, draft)?;
                    }
                    (vec![*of], false)
                }
                Meaning::Tail { of, from } => {
                    self.cut_from_prefix(*of, *from)?;
                    (vec![*of], true)
                }
                Meaning::Outer { of, .. } => {
                    self.moved(*of)?;
                    (vec![*of], true)
                }
                Meaning::Inlined { of, inner } => {
                    (inner.iter().map(|&(_, body)| body).chain([*of]).collect(), true)
                }
                _ => continue,
            };
            for source in sources {
                if is_resized {
                    self.keep_reductions(source)?;
                }
                if is_resized && let Some(word) = self.word_in(source, INTERNALS) {
                    return Err(format!(
                        "The action of {} uses `{word}`, which depends on the alternative's length.",
                        self.view.quoted_production(source)
                    ));
                }
                if !carried.insert(source) && self.word_in(source, &["static", "goto"]).is_some() {
                    return Err(format!(
                        "The action of {} has a `static` or a label, so it cannot be copied.",
                        self.view.quoted_production(source)
                    ));
                }
            }
        }
        Ok(())
    }

    /// With variants, every reduction runs the destructors of its symbols. So no reduction may
    /// come or go around `production` if it has such a symbol.
    fn keep_reductions(&self, production: ProductionId) -> Result<(), Reason> {
        let owned = self.owned_in(production);
        match owned.filter(|_| self.actions.host_code.uses_variants) {
            Some(owned) => Err(format!(
                "With variants, each reduction runs the `%destructor` of {}, and their number would change.",
                self.view.quoted(owned)
            )),
            None => Ok(()),
        }
    }

    /// For an alternative of which only the language is kept.
    pub fn reshaped(&self, production: ProductionId) -> Result<(), Reason> {
        if let Some(owned) = self.owned_in(production) {
            return Err(self.frees_otherwise(owned));
        }
        match self.states.recovers {
            true => Err(self.recovers_otherwise(production)),
            false => Ok(()),
        }
    }

    /// For an alternative that goes because another rule has the same one.
    pub fn merged(&self, production: ProductionId) -> Result<(), Reason> {
        let cause =
            match (self.word_in(production, &["static"]), self.word_in(production, LOOKAHEAD)) {
                (Some(_), _) => "has a `static`, which two rules would then share",
                (_, Some(_)) => "depends on whether the next token has been read",
                _ if self.states.has_doubtful_default(production) => {
                    return self.keep_default(production);
                }
                _ => return Ok(()),
            };
        Err(format!("The action of {} {cause}.", self.view.quoted_production(production)))
    }

    /// With levels, an operand gets a state of its own, apart from that of an alternative with
    /// `error` after the same symbol. So recovery could not resume there.
    fn split_into_levels(&self, production: ProductionId, draft: &Draft) -> Result<(), Reason> {
        let is_split = |symbol: &Symbol| symbol.nonterminal().is_some_and(|it| !draft.keeps(it));
        let operands = self.rhs(production).iter().zip(1..).filter(|(symbol, _)| is_split(symbol));
        match self.states.resumes_within(production, operands.map(|(_, dot)| dot)) {
            true => Err(self.recovers_otherwise(production)),
            false => Ok(()),
        }
    }

    /// `%nonassoc` stops the parser before it reduces. Levels stop it only afterwards.
    fn without_precedence(&self, production: ProductionId) -> Result<(), Reason> {
        let mut resolutions = self.view.parser().into_iter().flat_map(|it| it.table.resolutions());
        let is_stopped =
            resolutions.any(|it| it.production == production && it.outcome == Outcome::Error);
        if is_stopped && self.has_effects() {
            return Err(format!(
                "The parser would reduce {}, and run actions, before the error that `%nonassoc` asks for.",
                self.view.quoted_production(production)
            ));
        }
        Ok(())
    }

    /// An action that ends early takes its own symbols off the stack, and frees none of them.
    /// After left factoring, the first `from` symbols are not its own.
    fn cut_from_prefix(&self, production: ProductionId, from: usize) -> Result<(), Reason> {
        let Some(code) = self.final_code(production) else { return Ok(()) };
        let alternative = self.view.quoted_production(production);
        if let Some(owned) = self.first_owned(self.rhs(production)[..from].iter().copied())
            && let Some(exit) = self.macros.exit(&code)
        {
            let owned = self.view.quoted(owned);
            return Err(format!(
                "`{exit}` in {alternative} could then run the `%destructor` of {owned}."
            ));
        }
        let failure = self.macros.failure(&code);
        match failure.filter(|_| self.states.resumes_within(production, 1..=from)) {
            Some(exit) => {
                Err(format!("`{exit}` in {alternative} could then recover from another place."))
            }
            None => Ok(()),
        }
    }

    /// Whether it matters that the action of `body` would end early as the last one of `of`.
    pub fn ends_otherwise(&self, of: ProductionId, body: ProductionId) -> bool {
        self.exit(body).is_some()
            && (self.states.recovers || !self.destructors.is_empty())
            && self.rhs(of).len() > 1
    }

    /// For `action` of `production`, which is to run after the parser has read on.
    pub fn delayed(&self, production: ProductionId, action: &Part) -> Result<(), Reason> {
        let code = self.actions.code(production, action);
        // An action that ends early frees none of its symbols, and it would have more of them.
        let exit = self.macros.exit(&code).filter(|_| !self.destructors.is_empty());
        let exit = exit.or(code.breaks_out().then_some("break"));
        match exit.or_else(|| self.macros.find(&code, &[LOOKAHEAD, INTERNALS].concat())) {
            Some(word) => Err(format!(
                "The action of {} uses `{word}`, so it cannot run later.",
                self.view.quoted_production(production)
            )),
            None => Ok(()),
        }
    }

    /// A mid-rule action takes over the value of `rule`, and with it a default destructor.
    pub fn new_mid_rule(&self, rule: NonterminalId) -> Result<(), Reason> {
        let tag = self.actions.tag(rule).filter(|_| self.actions.host_code.tags_are_types);
        match self.destructors.of_type(tag) {
            Some(new) if self.destructors.of(rule) != Some(new) => Err(format!(
                "The value of {} would get another `%destructor`.",
                self.view.quoted(rule)
            )),
            _ => Ok(()),
        }
    }

    /// `span` gets a rule of its own, with the type `tag`, and hands on the value at `exported`.
    pub fn extracted(
        &self,
        of: ProductionId,
        span: &Range<usize>,
        exported: Option<usize>,
        tag: Option<&'a str>,
    ) -> Result<(), Reason> {
        let rhs = self.rhs(of);
        let dropped = span.clone().filter(|&at| Some(at) != exported).map(|at| rhs[at]);
        if let Some(owned) = self.first_owned(dropped) {
            return Err(self.frees_otherwise(owned));
        }
        let exported = exported.map(|at| rhs[at]);
        if exported.and_then(|it| self.destructors.of(it)) != self.destructors.of_type(tag) {
            return Err(match exported {
                Some(symbol) if self.destructors.of(symbol).is_some() => {
                    self.frees_otherwise(symbol)
                }
                _ => "The `%destructor` of `<>` would apply to the new rule.".to_owned(),
            });
        }
        let end = self.states.at(of, span.end);
        if self.states.resumes_within(of, span.start + 1..span.end)
            || self.states.recovers && end.is_shared
        {
            return Err(self.recovers_otherwise(of));
        }
        if end.is_shared && end.reduces_another { self.keep_default(of) } else { Ok(()) }
    }

    /// `body` takes the place of the symbol at `position` of `of`, and its symbols stay on the
    /// stack until `of` is reduced. `handed_on` is the one that is its value, if no action makes it.
    pub fn inlined(
        &self,
        of: ProductionId,
        position: usize,
        body: ProductionId,
        handed_on: Option<usize>,
    ) -> Result<(), Reason> {
        if self.view.source.alternatives[body].parent.is_some() {
            return Err(format!(
                "The mid-rule action of {} would be lost.",
                self.view.quoted_production(of)
            ));
        }
        self.copied_before(of, position, body)?;
        let after = self.states.at(of, position + 1);
        let length = self.rhs(body).len();
        // Then no error can come between the two reductions.
        let is_immediate =
            position + 1 == self.rhs(of).len() && !after.is_shared && self.exit(body).is_none();
        if !is_immediate {
            self.frees_the_same(body, handed_on)?;
        }
        self.moved(body)?;
        if after.shifts_error || !is_immediate && self.states.resumes_within(body, 1..=length) {
            return Err(self.recovers_otherwise(body));
        }
        let rule = self.view.grammar[body].lhs;
        let is_used_again = self.rhs(of)[position + 1..].contains(&rule.into());
        let is_copied =
            after.is_shared || is_used_again && self.view.grammar.alternatives(rule).len() > 1;
        // The parser needs the next token to choose among the copies.
        if is_copied && self.final_code(body).is_some() && self.has_effects() {
            return Err(format!(
                "The action of {} would be copied, and wait for the next token.",
                self.view.quoted_production(body)
            ));
        }
        Ok(())
    }

    /// Each alternative that is inlined gets a copy of the mid-rule actions before it, and the
    /// parser needs the next token to choose among the copies.
    fn copied_before(
        &self,
        of: ProductionId,
        position: usize,
        body: ProductionId,
    ) -> Result<(), Reason> {
        let copies = self.view.grammar.alternatives(self.view.grammar[body].lhs).len();
        let follows_action =
            self.rhs(of)[..position].iter().any(|&it| self.view.source.is_mid_rule(it));
        if copies > 1 && follows_action && self.has_effects() {
            return Err(format!(
                "The mid-rule action of {} would be copied, and wait for the next token.",
                self.view.quoted_production(of)
            ));
        }
        Ok(())
    }

    fn frees_the_same(&self, body: ProductionId, handed_on: Option<usize>) -> Result<(), Reason> {
        let rule = self.view.grammar[body].lhs;
        let rhs = self.rhs(body);
        let heir = handed_on.map(|at| rhs[at]).filter(|&it| self.frees_alike(rule, it, rhs.len()));
        if heir.is_none() && self.destructors.of(rule).is_some() {
            return Err(self.frees_otherwise(rule));
        }
        let others = (0..rhs.len()).filter(|&at| heir.is_none() || Some(at) != handed_on);
        self.first_owned(others.map(|at| rhs[at]))
            .map_or(Ok(()), |it| Err(self.frees_otherwise(it)))
    }

    /// Whether popping `heir`, one of `length` symbols, does what popping `rule` did.
    fn frees_alike(&self, rule: NonterminalId, heir: Symbol, length: usize) -> bool {
        let destructor = self.destructors.of(rule);
        let reads_location = destructor.is_some_and(|it| self.view.text[it].contains('@'));
        destructor == self.destructors.of(heir)
            && (destructor.is_none() || self.actions.tag(rule) == self.actions.tag(heir))
            && (length == 1 || !reads_location)
    }
}
