//! Random sentences that use a given rule, made from Bison's own list of the rules.

use std::collections::HashMap;

use crate::bison_parser::Rule;

/// Up to this depth, any alternative may be chosen. Below it, only the shortest.
const FREE_DEPTH: usize = 2;

pub struct Sentences<'a> {
    rules: &'a [Rule],
    alternatives: HashMap<&'a str, Vec<usize>>,
    /// For each nonterminal, the rule with the smallest tree, and the size of that.
    smallest: HashMap<&'a str, (usize, usize)>,
    /// For each nonterminal, the rules that use it, and how far it is from the start.
    users: HashMap<&'a str, Vec<usize>>,
    depths: HashMap<&'a str, usize>,
}

impl<'a> Sentences<'a> {
    pub fn new(rules: &'a [Rule]) -> Self {
        let mut all = Sentences {
            rules,
            alternatives: HashMap::new(),
            smallest: HashMap::new(),
            users: HashMap::new(),
            depths: HashMap::from([("$accept", 0)]),
        };
        for (number, rule) in rules.iter().enumerate() {
            all.alternatives.entry(&rule.lhs).or_default().push(number);
            rule.rhs.iter().for_each(|symbol| all.users.entry(symbol).or_default().push(number));
        }
        while all.improve() {}
        all
    }

    fn improve(&mut self) -> bool {
        let mut has_improved = false;
        for (number, rule) in self.rules.iter().enumerate() {
            let size_of = |symbol: &String| match self.alternatives.contains_key(&**symbol) {
                true => self.smallest.get(&**symbol).map(|&(_, size)| size),
                false => Some(if symbol == "error" { 1000 } else { 10 }),
            };
            if let Some(size) = rule.rhs.iter().map(size_of).sum::<Option<usize>>()
                && self.smallest.get(&*rule.lhs).is_none_or(|&(_, known)| size + 1 < known)
            {
                self.smallest.insert(&rule.lhs, (number, size + 1));
                has_improved = true;
            }
            let Some(&depth) = self.depths.get(&*rule.lhs) else { continue };
            for symbol in &rule.rhs {
                if self.depths.get(&**symbol).is_none_or(|&known| depth + 1 < known) {
                    self.depths.insert(symbol, depth + 1);
                    has_improved = true;
                }
            }
        }
        has_improved
    }

    pub fn using(&self, rule: usize, random: &mut fastrand::Rng) -> Vec<&'a str> {
        let freedom = random.usize(..=FREE_DEPTH);
        let mut word = self.derive(&self.rules[rule].rhs, freedom, random);
        let mut inner = &*self.rules[rule].lhs;
        let mut detours = random.usize(..3);
        while let Some(users) = self.users.get(inner) {
            let is_nearer = |&&it: &&usize| {
                detours > 0 || self.depths[&*self.rules[it].lhs] < self.depths[inner]
            };
            let user = &self.rules
                [*random.choice(users.iter().filter(is_nearer).collect::<Vec<_>>()).unwrap()];
            let at = user.rhs.iter().position(|it| it == inner).unwrap();
            word = [
                self.derive(&user.rhs[..at], 0, random),
                word,
                self.derive(&user.rhs[at + 1..], 0, random),
            ]
            .concat();
            detours = detours.saturating_sub(1);
            inner = &user.lhs;
        }
        word.retain(|&token| token != "$end" && token != self.rules[0].rhs[1]);
        word
    }

    fn derive(
        &self,
        symbols: &'a [String],
        freedom: usize,
        random: &mut fastrand::Rng,
    ) -> Vec<&'a str> {
        let mut word = Vec::new();
        for symbol in symbols {
            let rule = match self.alternatives.get(&**symbol) {
                None => {
                    word.push(&**symbol);
                    continue;
                }
                Some(all) if freedom > 0 => *random.choice(all).unwrap(),
                Some(_) => self.smallest[&**symbol].0,
            };
            word.extend(self.derive(&self.rules[rule].rhs, freedom.saturating_sub(1), random));
        }
        word
    }
}
