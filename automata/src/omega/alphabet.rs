//! What the letters are, and how automata over different alphabets come to share one.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use grammar_analysis::{Budget, GaveUp};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smol_str::SmolStr;

use super::{Label, Labels, Letter, OmegaAutomaton};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// A letter is one of these names, and its bits spell the name's index.
    Named(Vec<SmolStr>),
    /// A letter is a set of these, written `{a,b}`. A bare `a` stands for `{a}`.
    Propositions(Vec<SmolStr>),
}

impl Letter {
    /// The letter whose bits spell `number`.
    pub fn numbered(number: usize) -> Self {
        Letter { bits: (0..usize::BITS).filter(|bit| number >> bit & 1 == 1).collect() }
    }

    /// The inverse of [`Letter::numbered`].
    fn number(&self) -> usize {
        self.bits.iter().map(|bit| 1 << bit).sum()
    }
}

/// The propositions in a name such as `{a,"x, y"}`. Within quotes, a quote is doubled.
fn members(name: &str) -> Option<Vec<SmolStr>> {
    let mut rest = name.strip_prefix('{')?.strip_suffix('}')?.trim_start();
    let mut members = Vec::new();
    while !rest.is_empty() {
        let (member, after) = match rest.strip_prefix('"') {
            Some(quoted) => up_to_closing_quote(quoted)?,
            None => {
                let (member, after) = rest.split_once(',').unwrap_or((rest, ""));
                (member.trim_end().to_owned(), after)
            }
        };
        members.push(member.into());
        rest = after.trim_start_matches(|it: char| it == ',' || it.is_whitespace());
    }
    Some(members)
}

/// Splits what follows an opening quote into the quoted member and the text after it.
fn up_to_closing_quote(mut rest: &str) -> Option<(String, &str)> {
    let mut member = String::new();
    loop {
        let (piece, after) = rest.split_once('"')?;
        member += piece;
        let Some(further) = after.strip_prefix('"') else { return Some((member, after)) };
        member.push('"');
        rest = further;
    }
}

/// A proposition as it is written within braces, in quotes if it would be misread without.
fn as_member(name: &str) -> String {
    let is_plain = !name.is_empty()
        && name.trim() == name
        && !name.contains([',', '{', '}'])
        && !name.starts_with('"');
    if is_plain { name.to_owned() } else { format!("\"{}\"", name.replace('"', "\"\"")) }
}

/// Each named letter as a set of propositions: what its name lists if all names are in braces, and
/// otherwise just its name.
fn as_sets(names: &[SmolStr]) -> Vec<Vec<SmolStr>> {
    let listed: Option<_> = names.iter().map(|name| members(name)).collect();
    listed.unwrap_or_else(|| names.iter().map(|name| vec![name.clone()]).collect())
}

/// The letter in which just `members` hold. `None` if one of them is not among `propositions`.
fn set_of(members: &[SmolStr], propositions: &[SmolStr]) -> Option<Letter> {
    let bits =
        members.iter().map(|name| Some(propositions.iter().position(|it| it == name)? as u32));
    let bits: BTreeSet<_> = bits.collect::<Option<_>>()?;
    Some(Letter { bits: bits.into_iter().collect() })
}

impl Alphabet {
    /// The number of bits in a letter.
    pub fn width(&self) -> u32 {
        match self {
            Alphabet::Named(names) => names.len().next_power_of_two().ilog2(),
            Alphabet::Propositions(names) => names.len() as u32,
        }
    }

    pub fn name(&self, letter: &Letter) -> String {
        match self {
            Alphabet::Named(names) => names[letter.number()].to_string(),
            Alphabet::Propositions(names) => {
                let holding: Vec<_> =
                    letter.bits.iter().map(|&bit| as_member(&names[bit as usize])).collect();
                format!("{{{}}}", holding.join(","))
            }
        }
    }

    pub fn letter(&self, name: &str) -> Option<Letter> {
        match self {
            Alphabet::Named(names) => names.iter().position(|it| it == name).map(Letter::numbered),
            Alphabet::Propositions(names) => {
                set_of(&members(name).unwrap_or_else(|| vec![name.into()]), names)
            }
        }
    }

    /// The propositions that the letters are sets of.
    pub fn propositions(&self) -> Vec<SmolStr> {
        match self {
            Alphabet::Named(names) => distinct(as_sets(names).iter().flatten()),
            Alphabet::Propositions(names) => names.clone(),
        }
    }

    fn union(&self, other: &Alphabet) -> Alphabet {
        let join = |left: &[SmolStr], right: &[SmolStr]| distinct(left.iter().chain(right));
        match (self, other) {
            (Alphabet::Named(left), Alphabet::Named(right)) => Alphabet::Named(join(left, right)),
            _ => Alphabet::Propositions(join(&self.propositions(), &other.propositions())),
        }
    }

    /// The set of all letters. Among named letters, some patterns of bits may stand for none.
    pub(super) fn all(&self, labels: &mut Labels, budget: &mut Budget) -> Result<Label, GaveUp> {
        let Alphabet::Named(names) = self else { return Ok(Label::TRUE) };
        (0..names.len()).try_fold(Label::FALSE, |all, number| {
            let letter = labels.only(&Letter::numbered(number), self.width(), budget)?;
            labels.or(all, letter, budget)
        })
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a SmolStr>) -> Vec<SmolStr> {
    names.collect::<IndexSet<_, FxBuildHasher>>().into_iter().cloned().collect()
}

impl OmegaAutomaton {
    /// The same automaton, with letters that are sets of propositions.
    pub fn over_propositions(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        self.over(Alphabet::Propositions(self.alphabet.propositions()), Labels::default(), budget)
    }

    /// Both over the union of their alphabets, with the same [`Labels`]. An automaton does not care
    /// about a proposition that it lacks, and has no move on a named letter that it lacks.
    pub(super) fn align(&self, other: &Self, budget: &mut Budget) -> Result<[Self; 2], GaveUp> {
        let alphabet = self.alphabet.union(&other.alphabet);
        let mut left = self.over(alphabet.clone(), Labels::default(), budget)?;
        let right = other.over(alphabet, left.labels, budget)?;
        left.labels = right.labels.clone();
        Ok([left, right])
    }

    /// The same automaton over `alphabet`, which must include the present one. Its labels are added
    /// to `labels`.
    fn over(
        &self,
        alphabet: Alphabet,
        mut labels: Labels,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let (Alphabet::Named(names) | Alphabet::Propositions(names)) = &self.alphabet;
        let (Alphabet::Named(wider) | Alphabet::Propositions(wider)) = &alphabet;
        budget.spend(self.edges.len() + names.len() * wider.len() / 16)?;
        let is_named = matches!(self.alphabet, Alphabet::Named(_));
        let letters: Vec<_> = match alphabet {
            Alphabet::Named(_) => names.iter().filter_map(|name| alphabet.letter(name)).collect(),
            _ => as_sets(names).iter().filter_map(|members| set_of(members, wider)).collect(),
        };
        let bits = names.iter().filter_map(|name| wider.iter().position(|it| it == name));
        let bits: Vec<_> = bits.map(|bit| bit as u32).collect();
        let mut translate = |label| {
            if !is_named {
                return labels.import(&self.labels, label, &bits, budget);
            }
            budget.spend(letters.len())?;
            self.letter_numbers(label).try_fold(Label::FALSE, |all, number| {
                let letter = labels.only(&letters[number], alphabet.width(), budget)?;
                labels.or(all, letter, budget)
            })
        };
        let mut translated = FxHashMap::default();
        let mut edges = self.edges.clone();
        for edge in &mut edges {
            edge.label = match translated.entry(edge.label) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => *new.insert(translate(edge.label)?),
            };
        }
        let states = self.states.clone();
        let starts = self.starts.clone();
        let acceptance = self.acceptance.clone();
        Ok(OmegaAutomaton { alphabet, labels, acceptance, states, starts, edges })
    }

    /// The numbers of the letters in `label`. This tries every letter of the alphabet.
    pub fn letter_numbers(&self, label: Label) -> impl Iterator<Item = usize> {
        (0..self.letter_count().unwrap_or(usize::MAX))
            .filter(move |&number| self.labels.contains(label, &Letter::numbered(number)))
    }

    /// `None` if it is too large to be a number.
    pub fn letter_count(&self) -> Option<usize> {
        match &self.alphabet {
            Alphabet::Named(names) => Some(names.len()),
            Alphabet::Propositions(_) => 1usize.checked_shl(self.alphabet.width()),
        }
    }
}
