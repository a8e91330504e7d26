//! From an expression to the language that it names.

use std::sync::Arc;

use automata::StateId;
use grammar_analysis::general::GeneralGrammar;
use grammar_analysis::{Entry, Grammar, NonterminalId, Operation, Production, Symbol};
use grammar_syntax::TextRange;
use grammar_syntax::native::{Expression, Statement, Word};
use rustc_hash::FxHashSet;
use salsa::Database;

use crate::db::{self, AutomatonDef, GrammarDef, SourceFile};
use crate::lower::{GrammarModel, Heading};
use crate::spelling::plain_name;
use crate::wording::{code, list};
use crate::{Code, Diagnostic};

/// Bounds both the depth of definitions and, with it, the size of what `let` can double.
const LONGEST_CHAIN: usize = 64;
const MOST_PRODUCTIONS: usize = 100_000;

#[derive(Clone)]
pub(crate) enum Language<'db> {
    Grammar(GrammarDef<'db>),
    /// With the state that it starts in, if that is not its own.
    Automaton(AutomatonDef<'db>, Option<StateId>),
    General(Arc<GeneralGrammar>),
}

#[derive(Clone, Debug)]
pub(crate) enum Failure {
    Mistake(Box<Diagnostic>),
    /// Why the value cannot be had, as a sentence.
    Unknown(String),
}

pub(super) fn mistake(code: Code, range: TextRange, message: String) -> Failure {
    Failure::Mistake(Box::new(Diagnostic::new(code, range, message)))
}

#[derive(Clone, Copy)]
pub(crate) struct Scope<'db> {
    pub db: &'db dyn Database,
    file: SourceFile,
}

/// The `let` names being evaluated, and the values of those that are done.
#[derive(Default)]
struct Progress<'db> {
    open: Vec<(SourceFile, String)>,
    done: Vec<((SourceFile, String), Language<'db>)>,
}

impl<'db> Language<'db> {
    /// A grammar with several start symbols has one table, but its words are those of the first.
    pub fn with_one_start(self, db: &'db dyn Database) -> Self {
        let Language::Grammar(def) = self else { return self };
        let starts: Vec<_> = def.model(db).grammar.start_symbols().collect();
        if starts.len() > 1 { Language::Grammar(started_at(db, def, starts[0])) } else { self }
    }

    pub fn context_free(&self, db: &'db dyn Database) -> Option<GrammarDef<'db>> {
        match *self {
            Language::Grammar(def) => Some(def),
            Language::Automaton(def, start) => Some(right_linear(db, def, start)),
            Language::General(_) => None,
        }
    }
}

impl<'db> Scope<'db> {
    pub fn new(db: &'db dyn Database, file: SourceFile) -> Self {
        Scope { db, file }
    }

    pub fn evaluate(self, expression: &Expression) -> Result<Language<'db>, Failure> {
        self.value(expression, &mut Progress::default())
    }

    pub fn named(self, name: &Word) -> Result<Language<'db>, Failure> {
        self.lookup(name, &mut Progress::default())
    }

    /// The names of the file's own definitions.
    pub fn names(self) -> Vec<&'db str> {
        db::document(self.db, self.file).headings().filter_map(|it| it.name.as_deref()).collect()
    }

    /// The bare rules, or else the file's only definition.
    pub fn sole(self) -> Option<Result<Language<'db>, Failure>> {
        let only = Some(self.names()).filter(|names| names.len() == 1).map(|names| names[0]);
        self.definition(None).or_else(|| self.definition(Some(only?)))
    }

    fn definition(self, name: Option<&str>) -> Option<Result<Language<'db>, Failure>> {
        let (db, document) = (self.db, db::document(self.db, self.file));
        let grammars = document
            .grammars
            .iter()
            .zip(db::grammars(db, self.file))
            .map(|(it, &def)| (&it.1.heading, Language::Grammar(def)));
        let automata = document
            .automata
            .iter()
            .zip(db::automata(db, self.file))
            .map(|(it, &def)| (&it.1.heading, Language::Automaton(def, None)));
        let general = document
            .general
            .iter()
            .map(|(model, heading)| (heading, Language::General(Arc::clone(model))));
        let (heading, language): (&Heading, _) =
            grammars.chain(automata).chain(general).find(|it| it.0.name.as_deref() == name)?;
        let looks_compact = crate::view::grammars(db, self.file)
            .into_iter()
            .find(|it| std::ptr::eq(&it.source.heading, heading))
            .and_then(crate::diagnostics::compact::diagnostic);
        Some(
            document
                .error_in(heading, true)
                .cloned()
                .or(looks_compact)
                .map_or(Ok(language), |error| Err(Failure::Mistake(Box::new(error)))),
        )
    }

    fn value(
        self,
        expression: &Expression,
        progress: &mut Progress<'db>,
    ) -> Result<Language<'db>, Failure> {
        match expression {
            Expression::Bare(range) => self.sole().unwrap_or_else(|| {
                Err(mistake(
                    Code::UndefinedSymbol,
                    *range,
                    "This file has no bare rules. Name a definition after `assert`.".to_owned(),
                ))
            }),
            Expression::Name(name) => self.lookup(name, progress),
            Expression::Started(inner, start) => {
                started(self.db, self.value(inner, progress)?, start)
            }
            Expression::Call(function, arguments) => self.call(function, arguments, progress),
        }
    }

    fn lookup(self, name: &Word, progress: &mut Progress<'db>) -> Result<Language<'db>, Failure> {
        let document = db::document(self.db, self.file);
        if let Some(found) = self.definition(Some(&name.text)) {
            return found;
        }
        if let Some((_, kind)) = document.unsupported.iter().find(|it| it.0 == name.text) {
            return Err(Failure::Unknown(format!(
                "This version does not check {} definitions.",
                code(kind)
            )));
        }
        let (prefix, member) = name
            .text
            .split_once('.')
            .map_or((&*name.text, None), |(prefix, member)| (prefix, Some(member)));
        for (_, statement) in &document.statements {
            match statement {
                Statement::Let(own, value) if own.text == name.text => {
                    return self.bound(name, value, progress);
                }
                Statement::Import { path, name: own } if own.text == prefix => {
                    return self.imported(path, name, member, progress);
                }
                _ => {}
            }
        }
        Err(mistake(
            Code::UndefinedSymbol,
            name.range,
            format!("{} is not defined.", code(&name.text)),
        ))
    }

    fn bound(
        self,
        name: &Word,
        value: &Expression,
        progress: &mut Progress<'db>,
    ) -> Result<Language<'db>, Failure> {
        let key = (self.file, name.text.clone());
        if let Some((_, known)) = progress.done.iter().find(|it| it.0 == key) {
            return Ok(known.clone());
        }
        if progress.open.contains(&key) || progress.open.len() > LONGEST_CHAIN {
            let how = if progress.open.contains(&key) { "itself" } else { "too many others" };
            return Err(mistake(
                Code::InvalidDeclaration,
                name.range,
                format!("{} is defined through {how}.", code(&name.text)),
            ));
        }
        progress.open.push(key);
        let language = self.value(value, progress)?;
        progress.done.extend(progress.open.pop().map(|key| (key, language.clone())));
        Ok(language)
    }

    fn import(self, path: &Word) -> Result<Scope<'db>, Failure> {
        let link = self.file.imports(self.db).iter().find(|it| it.0 == path.text).map(|it| &it.1);
        match link {
            Some(&Ok(file)) => Ok(Scope { file, ..self }),
            Some(Err(why)) => {
                Err(mistake(Code::ImportFailed, path.range, format!("The import fails: {why}.")))
            }
            None => Err(Failure::Unknown(format!("{} has not been read.", code(&path.text)))),
        }
    }

    pub fn check_import(self, path: &Word) -> Result<(), Failure> {
        let (mut pending, mut seen) =
            (vec![(self.import(path)?.file, vec![&*path.text])], FxHashSet::default());
        while let Some((file, route)) = pending.pop() {
            if file == self.file {
                let route = route.into_iter().map(code).collect::<Vec<_>>().join(" → ");
                return Err(mistake(
                    Code::ImportFailed,
                    path.range,
                    format!("This file imports itself: {route}."),
                ));
            }
            let links = file
                .imports(self.db)
                .iter()
                .filter_map(|(path, link)| Some((*link.as_ref().ok()?, &**path)));
            pending.extend(
                links
                    .filter(|it| seen.insert(it.0))
                    .map(|(next, path)| (next, [&route[..], &[path]].concat())),
            );
        }
        Ok(())
    }

    fn imported(
        self,
        path: &Word,
        name: &Word,
        member: Option<&str>,
        progress: &mut Progress<'db>,
    ) -> Result<Language<'db>, Failure> {
        self.check_import(path)?;
        let other = self.import(path)?;
        let is_let = |wanted: &str| {
            db::document(self.db, other.file)
                .statements
                .iter()
                .any(|it| matches!(&it.1, Statement::Let(own, _) if own.text == wanted))
        };
        let found = match member {
            None => other.sole(),
            Some(member) if is_let(member) || other.names().contains(&member) => {
                Some(other.lookup(&Word { text: member.to_owned(), ..name.clone() }, progress))
            }
            Some(_) => None,
        };
        let Some(found) = found else {
            let prefix = name.text.split('.').next().unwrap_or_default();
            let names =
                list(other.names().into_iter().map(|it| code(&format!("{prefix}.{it}"))), 6);
            let has = if names.is_empty() {
                "has no such definition".to_owned()
            } else {
                format!("defines {names}")
            };
            return Err(mistake(
                Code::UndefinedSymbol,
                name.range,
                format!("{} {has}.", code(&path.text)),
            ));
        };
        // Its ranges mean nothing in this file.
        found.map_err(|failure| match failure {
            Failure::Mistake(error) => mistake(
                Code::ImportFailed,
                name.range,
                format!("{} has an error: {}", code(&path.text), error.message),
            ),
            unknown => unknown,
        })
    }

    fn call(
        self,
        function: &Word,
        arguments: &[Expression],
        progress: &mut Progress<'db>,
    ) -> Result<Language<'db>, Failure> {
        let refuse = |why: &str| {
            Err(mistake(
                Code::InvalidDeclaration,
                function.range,
                format!("{} {why}.", code(&function.text)),
            ))
        };
        let operation = match (&*function.text, arguments.len()) {
            ("union", 2..) => Operation::Union,
            ("concat", 2..) => Operation::Concat,
            ("star", 1) => Operation::Star,
            ("reverse", 1) => Operation::Reverse,
            ("union" | "concat", _) => return refuse("takes two or more operands"),
            ("star" | "reverse", _) => return refuse("takes one operand"),
            (
                "intersect" | "difference" | "complement" | "map" | "preimage" | "determinize"
                | "minimize" | "regex" | "grammar" | "top_down" | "bottom_up" | "collapse",
                _,
            ) => {
                return Err(Failure::Unknown(format!(
                    "This version does not evaluate {}.",
                    code(&function.text)
                )));
            }
            _ => return refuse("is no operation"),
        };
        let mut operands = Vec::new();
        for argument in arguments {
            let Some(def) = self.value(argument, progress)?.context_free(self.db) else {
                return refuse("takes context-free operands");
            };
            operands.push(def);
        }
        if operands.iter().map(|it| it.model(self.db).grammar.productions().len()).sum::<usize>()
            > MOST_PRODUCTIONS
        {
            return Err(Failure::Unknown("The grammar would be too large.".to_owned()));
        }
        let pair = |left, &right| combined(self.db, left, Some(right), operation);
        Ok(Language::Grammar(if operands.len() == 1 {
            combined(self.db, operands[0], None, operation)
        } else {
            operands[1..].iter().fold(operands[0], pair)
        }))
    }
}

fn started<'db>(
    db: &'db dyn Database,
    language: Language<'db>,
    start: &Word,
) -> Result<Language<'db>, Failure> {
    let (found, noun) = match language {
        Language::Grammar(def) => {
            let grammar = &def.model(db).grammar;
            (
                grammar
                    .nonterminals()
                    .find(|&it| grammar.name(it) == start.text)
                    .map(|it| Language::Grammar(started_at(db, def, it))),
                "rule",
            )
        }
        Language::Automaton(def, _) => (
            def.model(db)
                .states
                .position(|it| *it == start.text)
                .map(|it| Language::Automaton(def, Some(it))),
            "state",
        ),
        Language::General(model) => {
            let place = model.symbols.iter().position(|it| it.1 && it.0 == start.text);
            (
                place.map(|start| {
                    Language::General(Arc::new(GeneralGrammar { start, ..(*model).clone() }))
                }),
                "nonterminal",
            )
        }
    };
    found.ok_or_else(|| {
        mistake(
            Code::UndefinedSymbol,
            start.range,
            format!("There is no {noun} {}.", code(&start.text)),
        )
    })
}

#[salsa::tracked(returns(copy))]
fn started_at<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    start: NonterminalId,
) -> GrammarDef<'db> {
    let mut model = GrammarModel::clone(def.model(db));
    model.grammar.entries = vec![Entry { selector: None, symbol: start.into() }];
    GrammarDef::computed(db, model)
}

#[salsa::tracked(returns(copy))]
fn combined<'db>(
    db: &'db dyn Database,
    first: GrammarDef<'db>,
    second: Option<GrammarDef<'db>>,
    operation: Operation,
) -> GrammarDef<'db> {
    let operands: Vec<_> =
        [first].into_iter().chain(second).map(|it| &it.model(db).grammar).collect();
    GrammarDef::computed(
        db,
        GrammarModel { grammar: operation.apply(&operands, plain_name), ..GrammarModel::default() },
    )
}

/// One rule per state, so that whatever answers for grammars answers for automata.
#[salsa::tracked(returns(copy))]
fn right_linear<'db>(
    db: &'db dyn Database,
    def: AutomatonDef<'db>,
    start: Option<StateId>,
) -> GrammarDef<'db> {
    let (automaton, mut grammar) = (def.model(db), Grammar::default());
    let rules: Vec<_> =
        automaton.states.iter().map(|name| grammar.add_nonterminal(name.clone())).collect();
    let tokens: Vec<Symbol> =
        automaton.letters.iter().map(|name| grammar.add_terminal(name.clone()).into()).collect();
    for step in &automaton.transitions {
        let rhs = step
            .letter
            .map(|it| tokens[it.index()])
            .into_iter()
            .chain([rules[step.target.index()].into()]);
        grammar.add_production(Production::new(rules[step.source.index()], rhs.collect()));
    }
    automaton
        .finals
        .iter()
        .for_each(|it| _ = grammar.add_production(Production::new(rules[it.index()], Vec::new())));
    let symbol = match start.as_ref().map_or(&automaton.starts[..], std::slice::from_ref) {
        [only] => rules[only.index()],
        starts => {
            let top = grammar.add_nonterminal("S₀");
            starts.iter().for_each(|it| {
                _ = grammar.add_production(Production::new(top, vec![rules[it.index()].into()]))
            });
            top
        }
    };
    grammar.entries.push(Entry { selector: None, symbol: symbol.into() });
    GrammarDef::computed(db, GrammarModel { grammar, ..GrammarModel::default() })
}
