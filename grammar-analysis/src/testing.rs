//! Small grammars for tests, and a brute-force reading of what they derive.

use std::collections::BTreeSet;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::*;

/// Reads lines of `A -> x y | z`. Left sides are the nonterminals, and the first is the start.
/// Lines of `%left` or `%right` give precedence.
pub fn grammar(text: &str) -> Grammar {
    let (levels, rules): (Vec<_>, Vec<_>) = text.lines().partition(|line| line.starts_with('%'));
    let mut grammar = Grammar::default();
    let mut symbols = FxHashMap::<&str, Symbol>::default();
    let rules: Vec<_> = rules.iter().map(|line| line.split_once(" ->").unwrap()).collect();
    for (name, _) in &rules {
        symbols.entry(name).or_insert_with(|| grammar.add_nonterminal(*name).into());
    }
    for (name, alternatives) in &rules {
        let lhs = symbols[name].nonterminal().unwrap();
        for alternative in alternatives.split('|') {
            let words = alternative.split_whitespace();
            let rhs = words
                .map(|word| {
                    *symbols.entry(word).or_insert_with(|| grammar.add_terminal(word).into())
                })
                .collect();
            grammar.add_production(Production::new(lhs, rhs));
        }
    }
    for (line, level) in levels.iter().zip(1..) {
        let associativity =
            if line.starts_with("%left") { Associativity::Left } else { Associativity::Right };
        for token in line.split(' ').filter_map(|word| symbols.get(word)?.terminal()) {
            grammar.terminals[token].precedence = Some(Precedence { level, associativity });
        }
    }
    grammar.entries.push(Entry { selector: None, symbol: symbols[rules[0].0] });
    grammar
}

pub fn show(grammar: &Grammar, production: ProductionId) -> String {
    let rhs = grammar[production].rhs.iter().map(|&symbol| format!(" {}", grammar.name(symbol)));
    format!("{} ->{}", grammar.name(grammar[production].lhs), rhs.collect::<String>())
}

/// The same grammars on every run, rich in ε-rules, cycles and useless symbols.
pub fn random_grammars(count: u64) -> impl Iterator<Item = Grammar> {
    (0..count).map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let names = &["S", "A", "B", "C"][..random.usize(1..=4)];
        let symbols = [names, &["a", "b", "c", "a", "b"]].concat();
        let alternative = |random: &mut fastrand::Rng| {
            let words = (0..random.usize(0..=3)).map(|_| *random.choice(&symbols).unwrap());
            words.collect::<Vec<_>>().join(" ")
        };
        let rules = names.iter().map(|name| {
            let alternatives: Vec<_> =
                (0..random.usize(1..=3)).map(|_| alternative(&mut random)).collect();
            format!("{name} -> {}\n", alternatives.join(" | "))
        });
        grammar(&rules.collect::<String>())
    })
}

/// Every word of at most `bound` tokens that each nonterminal derives.
pub fn words_by_nonterminal(
    grammar: &Grammar,
    bound: usize,
) -> IndexVec<NonterminalId, BTreeSet<Word>> {
    let mut words = grammar.per_nonterminal(BTreeSet::<Word>::new());
    loop {
        let before = words.clone();
        for production in grammar.productions() {
            let mut heads = BTreeSet::from([Word::new()]);
            for &symbol in &production.rhs {
                let tails = match symbol {
                    Symbol::Terminal(terminal) => &BTreeSet::from([vec![terminal]]),
                    Symbol::Nonterminal(nonterminal) => &words[nonterminal],
                };
                let pairs =
                    heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                heads = pairs
                    .filter(|(head, tail)| head.len() + tail.len() <= bound)
                    .map(|(head, tail)| [&head[..], tail].concat())
                    .collect();
            }
            words[production.lhs].extend(heads);
        }
        if words == before {
            return words;
        }
    }
}

pub struct Analysed {
    pub grammar: Grammar,
    pub usefulness: Usefulness,
    pub sets: Sets,
    pub shortest: ShortestWords,
}

impl Analysed {
    pub fn new(grammar: Grammar) -> Self {
        let usefulness = Usefulness::new(&grammar);
        let sets = Sets::new(&grammar, &usefulness);
        let shortest = ShortestWords::new(&grammar);
        Analysed { grammar, usefulness, sets, shortest }
    }

    pub fn facts(&self) -> Facts<'_> {
        let Analysed { grammar, usefulness, sets, shortest } = self;
        Facts { grammar, usefulness, sets, shortest }
    }

    pub fn parser(&self, class: ParserClass) -> classes::Parser {
        let budget = &mut Budget::steps(usize::MAX);
        classes::Parser::new(&self.grammar, &self.usefulness, class, lr::Options::default(), budget)
            .unwrap()
    }

    pub fn table(&self) -> lr::Table {
        let budget = &mut Budget::steps(usize::MAX);
        lr::Table::new(
            &self.grammar,
            &self.usefulness,
            ParserClass::Lalr(1),
            lr::Options::default(),
            budget,
        )
        .unwrap()
    }
}
