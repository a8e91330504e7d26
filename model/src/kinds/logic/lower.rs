//! Lowers `mso` statements, and reports what is wrong with their variables and letters.

use std::sync::Arc;

use automata::LetterId;
use automata::logic::{Atom, Item, Sentence, Sort, Variable, VariableId};
use grammar_syntax::native::Word;
use grammar_syntax::native::formula::{self, Definition, Part, Relation};
use grammar_syntax::{TextRange, ast};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::SentenceSource;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::document::Document;
use crate::machines::Lowered;
use crate::outline::{Heading, Mention, NameKind, Outline};
use crate::wording::code;

/// The reader of formulas finds the name, so the heading is made here.
pub(crate) fn lower(definition: ast::Definition, _: Heading, document: &mut Document) {
    let statement = definition.node;
    let written = formula::read(statement);
    document.problems.extend(written.error.iter().map(Diagnostic::from));
    let Some(name) = &written.name else { return };
    let listed = written.alphabet.as_ref().unwrap_or(&written.letters);
    let mut lowering = Lowering {
        written: &written,
        letters: listed.iter().map(|letter| letter.text.as_str()).collect(),
        binders: (0..written.occurrences.len())
            .filter(|&at| written.occurrences[at].binder == Some(at))
            .collect(),
        problems: Vec::new(),
    };
    let mut items: Vec<_> = written.parts.iter().filter_map(|&part| lowering.item(part)).collect();
    lowering.check_names(name.range);
    let is_sound = written.error.is_none()
        && lowering.problems.iter().all(|it| it.severity != Severity::Error);
    if !is_sound {
        items = vec![Item::Atom(Atom::Constant(false))];
    }
    let variables = lowering.binders.iter().map(|&binder| {
        let name = &written.occurrences[binder].name;
        Variable { name: name.text.as_str().into(), sort: sort(name) }
    });
    let letters = lowering.letters.iter().map(|&letter| letter.into()).collect();
    let model = Arc::new(Sentence { letters, variables: variables.collect(), items });
    let outline = Outline {
        heading: Heading {
            name: Some(name.text.as_str().into()),
            anchor: name.range,
            range: statement.range(),
        },
        mentions: lowering.mentions(),
        keywords: "over exists forall not and or in first last succ true false",
    };
    lowering.problems.sort_by_key(|it| (it.range.start(), it.code));
    lowering.problems.dedup_by_key(|it| (it.range, it.code));
    document.problems.append(&mut lowering.problems);
    document.machines.push(Lowered { model, outline, source: SentenceSource { is_sound } });
}

fn sort(name: &Word) -> Sort {
    if name.text.starts_with(char::is_uppercase) { Sort::Set } else { Sort::Position }
}

struct Lowering<'a> {
    written: &'a Definition,
    letters: IndexSet<&'a str>,
    /// For each variable, the occurrence that binds it.
    binders: Vec<usize>,
    problems: Vec<Diagnostic>,
}

impl Lowering<'_> {
    fn variable(&self, occurrence: usize) -> Option<VariableId> {
        let binder = self.written.occurrences[occurrence].binder?;
        self.binders.binary_search(&binder).ok().map(VariableId::new)
    }

    fn of_sort(&mut self, occurrence: usize, wanted: Sort) -> Option<VariableId> {
        let name = &self.written.occurrences[occurrence].name;
        if sort(name) != wanted {
            let mismatch = match wanted {
                Sort::Position => {
                    "is a set, but a position is needed here. Positions begin in lower case"
                }
                Sort::Set => "is a position, but a set is needed here. Sets begin in upper case",
            };
            self.problems.push(Diagnostic::new(
                Code::WrongSort,
                name.range,
                format!("{} {mismatch}.", code(&name.text)),
            ));
        }
        self.variable(occurrence)
    }

    fn item(&mut self, part: Part) -> Option<Item> {
        Some(match part {
            Part::Constant(holds) => Item::Atom(Atom::Constant(holds)),
            Part::Letter { letter, position } => {
                let position = self.of_sort(position, Sort::Position)?;
                let letter =
                    self.letters.get_index_of(self.written.letters[letter].text.as_str())?;
                Item::Atom(Atom::Letter(LetterId::new(letter), position))
            }
            Part::First(position) => {
                Item::Atom(Atom::First(self.of_sort(position, Sort::Position)?))
            }
            Part::Last(position) => Item::Atom(Atom::Last(self.of_sort(position, Sort::Position)?)),
            Part::Related(left, relation, right) => {
                Item::Atom(self.related(left, relation, right)?)
            }
            Part::Not => Item::Not,
            Part::And => Item::And,
            Part::Or => Item::Or,
            Part::Implies => Item::Implies,
            Part::Iff => Item::Iff,
            Part::Exists(binder) => Item::Exists(self.variable(binder)?),
            Part::Forall(binder) => Item::Forall(self.variable(binder)?),
        })
    }

    fn related(&mut self, left: usize, relation: Relation, right: usize) -> Option<Atom> {
        use Sort::{Position, Set};
        let (atom, sorts): (fn(_, _) -> _, _) =
            match (relation, sort(&self.written.occurrences[left.min(right)].name)) {
                (Relation::Less, _) => (Atom::Less, [Position; 2]),
                (Relation::Successor, _) => (Atom::Successor, [Position; 2]),
                (Relation::Member, _) => (Atom::Member, [Position, Set]),
                (Relation::AtMost, Position) => (Atom::AtMost, [Position; 2]),
                (Relation::Equal, Position) => (Atom::SamePosition, [Position; 2]),
                (Relation::AtMost, Set) | (Relation::Subset, _) => (Atom::Subset, [Set; 2]),
                (Relation::Equal, Set) => (Atom::SameSet, [Set; 2]),
            };
        let left = self.of_sort(left, sorts[0]);
        let right = self.of_sort(right, sorts[1]);
        Some(atom(left?, right?))
    }

    fn check_names(&mut self, anchor: TextRange) {
        let written = self.written;
        let mut report = |kind, name: &Word, rest: &str| {
            self.problems.push(Diagnostic::new(
                kind,
                name.range,
                format!("{} {rest}", code(&name.text)),
            ));
        };
        let mut seen = FxHashSet::default();
        let unbound = written.occurrences.iter().filter(|it| it.binder.is_none());
        for free in unbound.filter(|it| seen.insert(&it.name.text)) {
            report(Code::FreeVariable, &free.name, "is free. Bind it with `exists` or `forall`.");
        }
        for letter in written.letters.iter().filter(|it| !self.letters.contains(it.text.as_str())) {
            report(Code::UndefinedSymbol, letter, "is not in the alphabet.");
        }
        // The rest of a broken formula is unread, and may use anything.
        if written.error.is_some() {
            return;
        }
        let occurrences = written.occurrences.iter().enumerate();
        let uses =
            occurrences.filter_map(|(at, occurrence)| occurrence.binder.filter(|&it| it != at));
        // In `exists x in X`, the occurrence that binds `x` is also a use of it.
        let limited = written.parts.iter().flat_map(|part| match *part {
            Part::Related(left, _, right) => vec![left, right],
            _ => Vec::new(),
        });
        let used: FxHashSet<_> = uses.chain(limited).collect();
        for &binder in self.binders.iter().filter(|it| !used.contains(it)) {
            report(Code::UnusedVariable, &written.occurrences[binder].name, "is never used.");
        }
        if self.letters.is_empty() {
            let message =
                "This sentence names no letter. List its alphabet, as in `mso M over a b = …`.";
            self.problems.push(Diagnostic::new(Code::InvalidDeclaration, anchor, message));
        }
    }

    /// A variable has the number that it has in the model.
    fn mentions(&self) -> Vec<Mention> {
        let mention = |kind, number, word: &Word, defines| Mention {
            kind,
            number,
            name: word.text.as_str().into(),
            range: word.range,
            defines,
        };
        let variables =
            self.written.occurrences.iter().enumerate().filter_map(|(at, occurrence)| {
                let number = self.variable(at)?.index();
                Some(mention(
                    NameKind::Rule,
                    number,
                    &occurrence.name,
                    occurrence.binder == Some(at),
                ))
            });
        let declared_letters = self.written.alphabet.iter().flatten();
        let letters = declared_letters.chain(&self.written.letters).filter_map(|letter| {
            let number = self.letters.get_index_of(letter.text.as_str())?;
            Some(mention(NameKind::Token, number, letter, false))
        });
        let mut mentions: Vec<_> = variables.chain(letters).collect();
        mentions.sort_by_key(|mention| mention.range.start());
        mentions
    }
}
