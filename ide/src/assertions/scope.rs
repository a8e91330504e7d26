//! From an expression to the language that it names.

use std::sync::Arc;

use grammar_syntax::TextRange;
use grammar_syntax::native::{Expression, Statement, Word};
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Database;
use smol_str::SmolStr;

use crate::db::{self, SourceFile};
use crate::diagnostics::compact;
use crate::language::Language;
use crate::language::operations::{Call, OPERATIONS, Refusal};
use crate::lower::Heading;
use crate::wording::{code, list};
use crate::{Code, Diagnostic, Severity, Unread, limits, machines, view};

/// Bounds both the depth of definitions and, with it, the size of what `let` can double.
const LONGEST_CHAIN: usize = 64;

#[derive(Clone, Debug)]
pub(crate) enum Failure {
    Mistake(Box<Diagnostic>),
    /// Why the value cannot be had, as a sentence.
    Unknown(String),
    GaveUp(String),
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
    done: FxHashMap<(SourceFile, String), Language<'db>>,
}

#[derive(salsa::SalsaValue)]
struct Defined<'db> {
    language: Language<'db>,
    heading: Heading,
    /// Its place among the grammars of the file.
    grammar: Option<usize>,
}

/// What each name of a file stands for. Of namesakes, the first counts.
#[derive(salsa::SalsaValue)]
struct Directory<'db> {
    definitions: Vec<Defined<'db>>,
    places: FxHashMap<Option<SmolStr>, usize>,
    /// The places of `let` and `import` among the statements.
    bindings: FxHashMap<String, usize>,
}

#[salsa::tracked(no_eq)]
fn directory<'db>(db: &'db dyn Database, file: SourceFile) -> Directory<'db> {
    let document = db::document(db, file);
    let defined = |language, heading: &Heading, grammar| Defined {
        language,
        heading: heading.clone(),
        grammar,
    };
    let grammars = view::grammars(db, file)
        .into_iter()
        .map(|it| defined(Language::Grammar(it.def), &it.source.heading, Some(it.index)));
    let machines = machines::all(db, file).map(|it| defined(it.1.language(), &it.0.heading, None));
    let general = document
        .general
        .iter()
        .map(|it| defined(Language::General(Arc::clone(&it.0)), &it.1, None));
    let definitions: Vec<_> = grammars.chain(machines).chain(general).collect();
    let places = definitions.iter().enumerate().rev().map(|(at, it)| (it.heading.name.clone(), at));
    let bindings =
        document.statements.iter().enumerate().rev().filter_map(|(at, it)| match &it.1 {
            Statement::Let(name, _) | Statement::Import { name, .. } => {
                Some((name.text.clone(), at))
            }
            Statement::Assert(_) => None,
        });
    Directory { places: places.collect(), bindings: bindings.collect(), definitions }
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
        self.definition(None).or_else(|| match &directory(self.db, self.file).definitions[..] {
            [only] => self.definition(only.heading.name.as_deref()),
            _ => None,
        })
    }

    pub fn definition(self, name: Option<&str>) -> Option<Result<Language<'db>, Failure>> {
        let directory = directory(self.db, self.file);
        let Defined { language, heading, grammar } =
            &directory.definitions[*directory.places.get(&name.map(SmolStr::new))?];
        let looks_compact = || compact::diagnostic(view::grammar(self.db, self.file, (*grammar)?));
        let error = db::document(self.db, self.file).error_in(heading, true).cloned();
        let error = error.or_else(looks_compact).map(|it| Failure::Mistake(Box::new(it)));
        Some(error.map_or_else(|| Ok(language.clone()), Err))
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
                let started = self.value(inner, progress)?.started(self.db, &start.text);
                started.map_err(|why| mistake(Code::UndefinedSymbol, start.range, why))
            }
            Expression::Call { function, arguments, pairs } => {
                self.call(function, arguments, pairs, progress)
            }
        }
    }

    fn lookup(self, name: &Word, progress: &mut Progress<'db>) -> Result<Language<'db>, Failure> {
        let document = db::document(self.db, self.file);
        if let Some(found) = self.definition(Some(&name.text)) {
            return found;
        }
        let (prefix, member) = name
            .text
            .split_once('.')
            .map_or((&*name.text, None), |(prefix, member)| (prefix, Some(member)));
        let bindings = &directory(self.db, self.file).bindings;
        for &at in [&*name.text, prefix].into_iter().filter_map(|it| bindings.get(it)) {
            match &document.statements[at].1 {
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
        if let Some(known) = progress.done.get(&key) {
            return Ok(known.clone());
        }
        if progress.open.contains(&key) {
            let message = format!("{} is defined through itself.", code(&name.text));
            return Err(mistake(Code::InvalidDeclaration, name.range, message));
        }
        if progress.open.len() > LONGEST_CHAIN {
            return Err(Failure::GaveUp(format!(
                "It is defined through a chain of more than {LONGEST_CHAIN} `let` lines. `sentential eval` prints a value, to stand in for some of them."
            )));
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
            Some(Err(Unread::Unbounded)) => {
                let message = format!(
                    "{} is not read: it is a device, a pipe, or a file of more than {} MiB.",
                    code(&path.text),
                    limits::LARGEST_FILE >> 20
                );
                let error = Diagnostic::new(Code::LimitExceeded, path.range, message);
                Err(Failure::Mistake(Box::new(error.with_severity(Severity::Error))))
            }
            Some(Err(Unread::Failed(why))) => {
                Err(mistake(Code::ImportFailed, path.range, format!("The import fails: {why}.")))
            }
            None => Err(Failure::Unknown(format!("{} has not been read.", code(&path.text)))),
        }
    }

    pub fn check_import(self, path: &Word) -> Result<(), Failure> {
        let mut pending = vec![(self.import(path)?.file, vec![&*path.text])];
        let mut seen = FxHashSet::default();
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
        pairs: &[(Word, Word)],
        progress: &mut Progress<'db>,
    ) -> Result<Language<'db>, Failure> {
        let refuse = |why: &str| {
            Err(mistake(
                Code::InvalidDeclaration,
                function.range,
                format!("{} {why}.", code(&function.text)),
            ))
        };
        let Some(&(_, operation)) = OPERATIONS.iter().find(|it| it.0 == function.text) else {
            return refuse("is no operation");
        };
        match (operation.is_binary(), arguments.len(), operation.takes_pairs() == pairs.is_empty())
        {
            (true, ..2, _) => return refuse("takes two or more operands"),
            (false, 2.., _) => return refuse("takes one operand"),
            (.., true) if pairs.is_empty() => {
                return refuse("needs pairs such as `a -> \"xy\"` after its operand");
            }
            (.., true) => return refuse("takes no pairs"),
            _ => {}
        }
        let mut letters = FxHashSet::default();
        if let Some((letter, _)) = pairs.iter().find(|it| !letters.insert(&it.0.text)) {
            let message = format!("{} has an image already.", code(&letter.text));
            return Err(mistake(Code::InvalidDeclaration, letter.range, message));
        }
        let pairs: Vec<_> = pairs.iter().map(|it| (it.0.text.clone(), it.1.text.clone())).collect();
        let apply = |first: &Language<'db>, second: Option<&Language<'db>>| match (Call {
            db: self.db,
            operation,
            first,
            second,
            pairs: &pairs,
        })
        .apply()
        {
            Ok(value) => Ok(value),
            Err(Refusal::Because(why)) => refuse(&why),
            Err(Refusal::GaveUp) => Err(Failure::GaveUp(format!(
                "The result of {} is too large. {}",
                code(&function.text),
                limits::ADVICE
            ))),
        };
        let first = self.value(&arguments[0], progress)?.with_one_start(self.db);
        if !operation.is_binary() {
            return apply(&first, None);
        }
        arguments[1..].iter().try_fold(first, |value, next| {
            apply(&value, Some(&self.value(next, progress)?.with_one_start(self.db)))
        })
    }
}
