//! What a parser's behaviour depends on besides its language: values, the stack and precedence.

use grammar_analysis::transform::{Draft, Meaning};
use grammar_analysis::{NonterminalId, Production, ProductionId, Symbol};
use index_vec::{IndexVec, index_vec};
use model::actions::references::Slot;
use model::grammar::source_map::{Directive, PartKind};
use model::wording::code;
use rustc_hash::FxHashSet;

use super::hazards::Hazards;
use super::{Reason, references};
use crate::grammar::view::GrammarView;

pub(crate) struct Semantics<'a> {
    view: GrammarView<'a>,
    /// Whether anything may read the nonterminal's value.
    pub has_value: IndexVec<NonterminalId, bool>,
    /// Whether precedence decides when the production is reduced.
    pub is_resolved: IndexVec<ProductionId, bool>,
    pub reads_locations: bool,
    /// How far the nonterminal's actions reach under it into the stack, with `$0` and below.
    reach: IndexVec<NonterminalId, usize>,
    /// The symbols whose value is somewhere read or set as another member of the union.
    punned: FxHashSet<Symbol>,
    pub hazards: Option<Hazards<'a>>,
}

impl<'a> Semantics<'a> {
    pub fn new(view: GrammarView<'a>) -> Self {
        let grammar = view.grammar;
        let mut is_resolved = index_vec![false; grammar.productions().len()];
        if grammar.terminals.iter().any(|it| it.precedence.is_some()) {
            match view.parser() {
                Some(parser) => {
                    for resolution in parser.table.resolutions() {
                        is_resolved[resolution.production] = true;
                    }
                }
                // Without a table, any precedence may decide something.
                None => {
                    is_resolved =
                        is_resolved.indices().map(|it| grammar.precedence(it).is_some()).collect()
                }
            }
        }
        let mut semantics = Semantics {
            view,
            has_value: grammar.per_nonterminal(false),
            is_resolved,
            reads_locations: false,
            reach: grammar.per_nonterminal(0),
            punned: FxHashSet::default(),
            hazards: Hazards::new(view),
        };
        if view.profile().has_actions {
            semantics.trace_values();
        }
        semantics
    }

    /// Reads the references of all actions.
    fn trace_values(&mut self) {
        let view = self.view;
        let grammar = self.view.grammar;
        let mut read: Vec<_> =
            grammar.nonterminals().filter(|&it| view.tag(it).is_some()).collect();
        let mut reaching = Vec::new();
        let mut destructors = view.source.declarations_of(Directive::Destructor);
        self.reads_locations = destructors.any(|it| view.text[it.range].contains("@$"));
        read.extend(grammar.nonterminals().filter(|&it| self.is_owned(it.into())));
        for (id, production) in grammar.productions().iter_enumerated() {
            for used in references::all_uses(view, id) {
                self.reads_locations |= used.reference.is_location;
                let symbol = match used.slot {
                    Slot::At(at @ 1..) => production.rhs.get(at as usize - 1).copied(),
                    Slot::Own if !used.is_in_mid_rule => Some(production.lhs.into()),
                    _ => None,
                };
                let is_punned = |&symbol: &Symbol| {
                    used.reference.tag.is_some_and(|tag| Some(tag) != view.tag(symbol))
                };
                self.punned.extend(symbol.filter(is_punned));
                match used.slot {
                    Slot::At(at @ ..=0) => {
                        reaching.push((production.lhs, 1 + at.unsigned_abs() as usize))
                    }
                    Slot::At(_) if !used.reference.is_location => {
                        read.extend(symbol.and_then(Symbol::nonterminal))
                    }
                    _ => {}
                }
            }
        }
        // `$0` could be the value of any symbol.
        if !reaching.is_empty() {
            read.extend(grammar.nonterminals());
        }
        self.spread_values(read);
        self.spread_reach(reaching);
    }

    /// A value that is read makes those matter that are handed on to it as `$1`.
    fn spread_values(&mut self, mut read: Vec<NonterminalId>) {
        let view = self.view;
        let grammar = view.grammar;
        while let Some(nonterminal) = read.pop() {
            if !std::mem::replace(&mut self.has_value[nonterminal], true) {
                let handing = grammar
                    .alternatives(nonterminal)
                    .iter()
                    .filter(|&&it| references::hands_on_first(view, it));
                read.extend(handing.filter_map(|&it| grammar[it].rhs[0].nonterminal()));
            }
        }
    }

    /// What reaches under a nonterminal reaches under its users too, less the symbols before it.
    fn spread_reach(&mut self, mut reaching: Vec<(NonterminalId, usize)>) {
        let grammar = self.view.grammar;
        let uses = if reaching.is_empty() { IndexVec::new() } else { grammar.uses() };
        while let Some((nonterminal, depth)) = reaching.pop() {
            if depth > self.reach[nonterminal] {
                self.reach[nonterminal] = depth;
                for user in uses[nonterminal].iter().map(|&it| &grammar[it]) {
                    let before =
                        user.rhs.iter().take_while(|&&it| it != nonterminal.into()).count();
                    reaching.push((user.lhs, depth.saturating_sub(before)));
                }
            }
        }
    }

    /// Whether the value of the alternative is its first symbol's, and matters.
    pub fn relies_on_first(&self, production: ProductionId) -> bool {
        self.has_value[self.view.grammar[production].lhs]
            && references::hands_on_first(self.view, production)
    }

    /// Whether `symbol` has a destructor.
    pub fn is_owned(&self, symbol: Symbol) -> bool {
        self.hazards.as_ref().is_some_and(|it| it.destructors.of(symbol).is_some())
    }

    /// Yacc copies the whole union. Fails unless `$$ = $n` does as well for a value of `symbol`.
    pub fn can_hand_on(&self, symbol: impl Into<Symbol>) -> Result<(), Reason> {
        let symbol = symbol.into();
        let member = self.view.tag(symbol).map(|it| it.trim_matches(['<', '>']));
        let unions = self.view.source.declarations_of(Directive::Union);
        let mut members = unions.flat_map(|it| self.view.text[it.range].split([';', ',']));
        let is_array = |declarator: &str| {
            let name = declarator.split_once('[').map(|(name, _)| name.trim_end());
            name.and_then(|it| it.rsplit(|it: char| !it.is_alphanumeric() && it != '_').next())
                == member
        };
        let is_c = self.view.source.host_code.as_ref().is_some_and(|it| it.has_usual_generator());
        let cause = if self.punned.contains(&symbol) {
            "is also used with another type"
        } else if is_c && member.is_some() && members.any(is_array) {
            "is an array"
        } else {
            return Ok(());
        };
        Err(format!(
            "The value of {} {cause}, so `$$ = …` cannot hand it on.",
            self.view.quoted(symbol)
        ))
    }

    /// Fails if an empty symbol that comes or goes at an end of `production` could move its location.
    pub fn keep_empty_location(&self, production: ProductionId) -> Result<(), Reason> {
        if self.reads_locations && self.hazards.as_ref().is_some_and(Hazards::has_own_locations) {
            return Err(format!(
                "The file's `YYLLOC_DEFAULT` could give {} another location.",
                self.view.quoted_production(production)
            ));
        }
        Ok(())
    }

    /// Fails if one of `symbols` reads the stack from before them, where it is about to change.
    pub fn keep_stack_under(&self, symbols: &[Symbol]) -> Result<(), Reason> {
        let reaches = |&(at, symbol): &(usize, &Symbol)| {
            symbol.nonterminal().is_some_and(|it| self.reach[it] > at)
        };
        match symbols.iter().enumerate().find(reaches) {
            Some((_, &symbol)) => Err(format!(
                "{} reads the stack under it with `$0` or below.",
                self.view.quoted(symbol)
            )),
            None => Ok(()),
        }
    }

    pub fn has_no_annotation(&self, production: ProductionId) -> Result<(), Reason> {
        let annotation = self.view.source.part(production, PartKind::Annotation);
        match annotation.filter(|_| self.view.profile().has_actions) {
            Some(part) => Err(format!(
                "{} depends on its {}.",
                self.view.quoted_production(production),
                code(&self.view.text[part.range])
            )),
            None => Ok(()),
        }
    }

    fn code_count(&self, production: ProductionId) -> usize {
        let mid_rules =
            self.view.source.parts(production).iter().filter(|it| it.kind == PartKind::MidRule);
        mid_rules.count() + usize::from(references::final_code(self.view, production).is_some())
    }

    /// Fails if the parser depends on more of `production` than the words that it derives.
    fn is_plain(&self, production: ProductionId) -> Result<(), Reason> {
        let Production { lhs, rhs, .. } = &self.view.grammar[production];
        if self.code_count(production) > 0 {
            Err(format!(
                "The action of {} has no place in the result.",
                self.view.quoted_production(production)
            ))
        } else if self.has_value[*lhs] {
            Err(format!("The value of {} would be lost.", self.view.quoted(*lhs)))
        } else if self.reads_locations
            && rhs.iter().all(|&it| self.view.usefulness().is_nullable(it))
        {
            Err(format!(
                "Actions read locations, and that of {} would be lost.",
                self.view.quoted_production(production)
            ))
        } else if self.is_resolved[production] {
            Err(format!(
                "The precedence of {} has no place in the result.",
                self.view.quoted_production(production)
            ))
        } else {
            self.keep_stack_under(rhs)?;
            self.has_no_annotation(production)?;
            self.hazards.iter().try_for_each(|it| it.reshaped(production))
        }
    }

    /// Checks the productions that `draft` keeps no trace of, and counts the actions that it removes.
    pub fn account_for(&self, draft: &Draft, may_remove_code: bool) -> Result<usize, Reason> {
        let Some(hazards) = &self.hazards else { return Ok(0) };
        let mut is_carried = index_vec![false; self.is_resolved.len()];
        let alternatives = draft.rules.iter_enumerated().flat_map(|(rule, alternatives)| {
            alternatives.iter().map(move |alternative| (rule, alternative))
        });
        for (rule, alternative) in alternatives {
            match &alternative.meaning {
                Meaning::Same(of)
                | Meaning::Renamed { of, .. }
                | Meaning::Tail { of, .. }
                | Meaning::Outer { of, .. } => is_carried[*of] = true,
                Meaning::Inlined { of, inner } => {
                    is_carried[*of] = true;
                    for &(_, body) in inner {
                        is_carried[body] = true;
                    }
                }
                Meaning::Lost if !self.view.source.is_mid_rule(draft.ancestor(rule)) => {
                    self.is_plain(alternative.place)?
                }
                Meaning::Lost | Meaning::Link | Meaning::Head { .. } | Meaning::Inner { .. } => {}
            }
        }
        hazards.check(draft)?;
        let mut removed = 0;
        for (id, production) in self.view.grammar.productions().iter_enumerated() {
            let parent = self.view.source.alternatives[id].parent;
            if draft.was_opened(production.lhs) || !is_carried[id] && !may_remove_code {
                self.is_plain(parent.unwrap_or(id))?;
            }
            let is_merged = draft.rules[production.lhs].is_empty()
                && self.view.usefulness().is_useful(production.lhs);
            if !is_carried[id] && may_remove_code && is_merged {
                hazards.merged(id)?;
            }
            if !is_carried[id] {
                removed += self.code_count(id);
            }
        }
        Ok(removed)
    }
}
