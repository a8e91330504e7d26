//! One-line edits of the sorts that maintainers make.

use grammar_analysis::{NonterminalId, ProductionId, Symbol, Usefulness};
use model::document::LoweredGrammar;
use model::grammar::source_map::{Part, PartKind};

pub const SORTS: [&str; 7] = [
    "an optional",
    "a dropped part",
    "a suffix",
    "a keyword as a name",
    "a repetition",
    "an operator",
    "a mid-rule action",
];

pub struct Mutation {
    pub offset: usize,
    pub inserted: String,
    /// For the report.
    pub rule: String,
}

pub struct Mutator<'a> {
    pub text: &'a str,
    pub lowered: &'a LoweredGrammar,
    pub usefulness: Usefulness,
    pub random: fastrand::Rng,
}

impl<'a> Mutator<'a> {
    /// `None` if the alternative that was drawn does not lend itself to that sort.
    pub fn draw(&mut self, sort: &str) -> Option<Mutation> {
        let LoweredGrammar { model, source } = self.lowered;
        let grammar = &model.grammar;
        let id = ProductionId::new(self.random.usize(..grammar.productions().len()));
        let rule = grammar[id].lhs;
        if source.is_mid_rule(rule) || !self.usefulness.is_useful(rule) {
            return None;
        }
        let name = grammar.name(rule);
        let mut words: Vec<_> = self.symbols(id).map(|part| &self.text[part.core]).collect();
        match sort {
            "an optional" if self.random.bool() => words.clear(),
            "an optional" => {
                let is_optional = |it: &NonterminalId| {
                    self.usefulness.is_nullable(*it) && !source.is_mid_rule(*it)
                };
                let optionals: Vec<_> = grammar.nonterminals().filter(is_optional).collect();
                let optional = grammar.name(self.random.choice(optionals)?);
                words.insert(self.random.usize(..=words.len()), optional);
            }
            "a dropped part" if words.len() > 1 => {
                _ = words.remove(self.random.usize(..words.len()))
            }
            "a suffix" if !words.is_empty() => words.push(self.used_symbol(|_| true)?),
            "a keyword as a name" if matches!(grammar[id].rhs[..], [Symbol::Terminal(_)]) => {
                words = vec![self.used_symbol(|it| {
                    it.terminal().is_some() && !grammar.name(it).starts_with('\'')
                })?];
            }
            "a repetition" => words = vec![name, words.last()?],
            "an operator" if grammar[id].rhs.first() == Some(&rule.into()) && words.len() > 2 => {
                words = vec![name, "'\\a'", name];
            }
            "a mid-rule action" if words.len() > 1 => return self.mid_rule_action(id),
            _ => return None,
        }
        let last = *source.rule_of(id).alternatives.last()?;
        let is_duplicate = |&it: &ProductionId| {
            self.symbols(it).map(|part| &self.text[part.core]).eq(words.iter().copied())
        };
        let body = if words.is_empty() { "%empty".to_owned() } else { words.join(" ") };
        (!grammar.alternatives(rule).iter().any(is_duplicate)).then(|| Mutation {
            offset: source.alternatives[last].range.end().into(),
            inserted: format!("\n    | {body}"),
            rule: name.to_owned(),
        })
    }

    fn symbols(&self, id: ProductionId) -> impl Iterator<Item = &'a Part> + use<'a> {
        self.lowered.source.symbols(id).filter(|part| part.kind == PartKind::Symbol)
    }

    /// Drawn by how often the rules use it.
    fn used_symbol(&mut self, fits: impl Fn(Symbol) -> bool) -> Option<&'a str> {
        let part = self.random.choice(self.lowered.source.all_parts())?;
        let word = &self.text[part.core];
        (part.kind == PartKind::Symbol && fits(part.symbol?) && word != "error").then_some(word)
    }

    /// Only where no `$n` would have to be renumbered, so that the edit is one line.
    fn mid_rule_action(&mut self, id: ProductionId) -> Option<Mutation> {
        let parts: Vec<_> = self.lowered.source.symbols(id).collect();
        let at = self.random.usize(1..parts.len());
        let written = &self.text[self.lowered.source.alternatives[id].range];
        let is_renumbered = (at + 1..=parts.len())
            .any(|it| ["$", ">", "@"].iter().any(|sign| written.contains(&format!("{sign}{it}"))));
        (!is_renumbered).then(|| Mutation {
            offset: parts[at - 1].range.end().into(),
            inserted: " { mark(); }".to_owned(),
            rule: written.split_whitespace().take(6).collect::<Vec<_>>().join(" "),
        })
    }
}
