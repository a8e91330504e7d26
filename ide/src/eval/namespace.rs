//! From an expression to the language that it names.

use std::cell::RefCell;
use std::rc::Rc;

use grammar_syntax::TextRange;
use grammar_syntax::native::{Expression, Statement, Word};
use model::limits;
use model::wording::{code, list};
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::definition::AnyDefinition;
use crate::language::Language;
use crate::language::operations::{Call, Operation, Refusal};
use crate::{Code, Diagnostic, Severity, Unread, kinds};

/// How deeply `let` lines may nest. Each can double the size of a value, so this bounds that too.
const LONGEST_CHAIN: usize = 64;

#[derive(Clone, Debug)]
pub(crate) enum EvalError {
    Mistake(Box<Diagnostic>),
    /// Why the value cannot be had, as a sentence.
    Unknown(String),
    GaveUp(String),
}

pub(super) fn mistake(code: Code, range: TextRange, message: String) -> EvalError {
    EvalError::Mistake(Box::new(Diagnostic::new(code, range, message)))
}

/// The names of one file.
#[derive(Clone)]
pub(crate) struct Namespace<'db> {
    pub db: &'db dyn Database,
    file: SourceFile,
    /// Of this file and of those that it imports, each made when it is first needed.
    directories: Rc<RefCell<FxHashMap<SourceFile, Rc<Directory<'db>>>>>,
}

/// What each name of a file stands for. Of namesakes, the first counts.
struct Directory<'db> {
    definitions: Vec<AnyDefinition<'db>>,
    places: FxHashMap<Option<&'db str>, usize>,
    /// The statements that are a `let` or an `import`.
    bindings: FxHashMap<&'db str, &'db Statement>,
}

impl<'db> Directory<'db> {
    fn new(db: &'db dyn Database, file: SourceFile) -> Self {
        let definitions: Vec<_> = kinds::definitions(db, file).collect();
        let names = definitions.iter().map(|definition| definition.heading().name.as_deref());
        let places = names.enumerate().rev().map(|(place, name)| (name, place)).collect();
        let statements = db::document(db, file).statements.iter().rev();
        let bindings =
            statements.filter_map(|it| Some((&*it.name()?.text, &it.statement))).collect();
        Directory { definitions, places, bindings }
    }
}

/// The `let` names being evaluated, and the values of those that are done.
#[derive(Default)]
struct Progress<'db> {
    open: Vec<(SourceFile, String)>,
    done: FxHashMap<(SourceFile, String), Language<'db>>,
}

impl<'db> Namespace<'db> {
    pub fn new(db: &'db dyn Database, file: SourceFile) -> Self {
        Namespace { db, file, directories: Rc::default() }
    }

    fn directory(&self) -> Rc<Directory<'db>> {
        let mut directories = self.directories.borrow_mut();
        let new = || Rc::new(Directory::new(self.db, self.file));
        Rc::clone(directories.entry(self.file).or_insert_with(new))
    }

    pub fn evaluate(&self, expression: &Expression) -> Result<Language<'db>, EvalError> {
        self.value(expression, &mut Progress::default())
    }

    pub fn named(&self, name: &Word) -> Result<Language<'db>, EvalError> {
        self.lookup(name, &mut Progress::default())
    }

    /// The names of the file's own definitions.
    pub fn names(&self) -> Vec<&'db str> {
        db::document(self.db, self.file).headings().filter_map(|it| it.name.as_deref()).collect()
    }

    /// The bare rules, or else the file's only definition.
    pub fn sole(&self) -> Option<Result<Language<'db>, EvalError>> {
        self.definition(None).or_else(|| match &self.directory().definitions[..] {
            [only] => self.definition(only.heading().name.as_deref()),
            _ => None,
        })
    }

    pub fn definition(&self, name: Option<&str>) -> Option<Result<Language<'db>, EvalError>> {
        let directory = self.directory();
        let definition = &directory.definitions[*directory.places.get(&name)?];
        Some(match definition.error(db::document(self.db, self.file)) {
            Some(error) => Err(EvalError::Mistake(Box::new(error))),
            None => Ok(definition.language()),
        })
    }

    fn value(
        &self,
        expression: &Expression,
        progress: &mut Progress<'db>,
    ) -> Result<Language<'db>, EvalError> {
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

    fn lookup(
        &self,
        name: &Word,
        progress: &mut Progress<'db>,
    ) -> Result<Language<'db>, EvalError> {
        if let Some(found) = self.definition(Some(&name.text)) {
            return found;
        }
        let (prefix, member) = match name.text.split_once('.') {
            Some((prefix, member)) => (prefix, Some(member)),
            None => (&*name.text, None),
        };
        let directory = self.directory();
        for statement in
            [&*name.text, prefix].into_iter().filter_map(|it| directory.bindings.get(it))
        {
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
        &self,
        name: &Word,
        value: &Expression,
        progress: &mut Progress<'db>,
    ) -> Result<Language<'db>, EvalError> {
        let key = (self.file, name.text.clone());
        if let Some(known) = progress.done.get(&key) {
            return Ok(known.clone());
        }
        if progress.open.contains(&key) {
            let message = format!("{} is defined through itself.", code(&name.text));
            return Err(mistake(Code::InvalidDeclaration, name.range, message));
        }
        if progress.open.len() > LONGEST_CHAIN {
            return Err(EvalError::GaveUp(format!(
                "It is defined through a chain of more than {LONGEST_CHAIN} `let` lines. `sentential eval` prints a value, to stand in for some of them."
            )));
        }
        progress.open.push(key);
        let language = self.value(value, progress)?;
        progress.done.extend(progress.open.pop().map(|key| (key, language.clone())));
        Ok(language)
    }

    fn import(&self, path: &Word) -> Result<Namespace<'db>, EvalError> {
        let link = self.file.imports(self.db).iter().find(|link| link.path == path.text);
        match link.map(|link| &link.file) {
            Some(&Ok(file)) => Ok(Namespace { file: SourceFile::of(file), ..self.clone() }),
            Some(Err(Unread::Unbounded)) => {
                let message = format!(
                    "{} is not read: it is a device, a pipe, or a file of more than {} MiB.",
                    code(&path.text),
                    limits::LARGEST_FILE >> 20
                );
                let error = Diagnostic::new(Code::LimitExceeded, path.range, message);
                Err(EvalError::Mistake(Box::new(error.with_severity(Severity::Error))))
            }
            Some(Err(Unread::Failed(why))) => {
                Err(mistake(Code::ImportFailed, path.range, format!("The import fails: {why}.")))
            }
            None => Err(EvalError::Unknown(format!("{} has not been read.", code(&path.text)))),
        }
    }

    pub fn check_import(&self, path: &Word) -> Result<(), EvalError> {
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
            for link in file.imports(self.db) {
                if let Ok(next) = link.file.as_ref().map(|&id| SourceFile::of(id))
                    && seen.insert(next)
                {
                    pending.push((next, [&route[..], &[&*link.path]].concat()));
                }
            }
        }
        Ok(())
    }

    fn imported(
        &self,
        path: &Word,
        name: &Word,
        member: Option<&str>,
        progress: &mut Progress<'db>,
    ) -> Result<Language<'db>, EvalError> {
        self.check_import(path)?;
        let other = self.import(path)?;
        let is_let = |wanted| db::document(self.db, other.file).value_of(wanted).is_some();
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
            EvalError::Mistake(error) => mistake(
                Code::ImportFailed,
                name.range,
                format!("{} has an error: {}", code(&path.text), error.message),
            ),
            unknown => unknown,
        })
    }

    fn call(
        &self,
        function: &Word,
        arguments: &[Expression],
        pairs: &[(Word, Word)],
        progress: &mut Progress<'db>,
    ) -> Result<Language<'db>, EvalError> {
        let refuse = |why: &str| {
            Err(mistake(
                Code::InvalidDeclaration,
                function.range,
                format!("{} {why}.", code(&function.text)),
            ))
        };
        let Some(operation) = Operation::named(&function.text) else {
            return refuse("is no operation");
        };
        if let Some(why) = misuse(operation, arguments.len(), !pairs.is_empty()) {
            return refuse(why);
        }
        let mut letters = FxHashSet::default();
        if let Some((letter, _)) = pairs.iter().find(|(letter, _)| !letters.insert(&letter.text)) {
            let message = format!("{} has an image already.", code(&letter.text));
            return Err(mistake(Code::InvalidDeclaration, letter.range, message));
        }
        let pairs: Vec<_> =
            pairs.iter().map(|(letter, image)| (letter.text.clone(), image.text.clone())).collect();
        let operate = |first: &Language<'db>, second: Option<&Language<'db>>| match apply(&Call {
            db: self.db,
            operation,
            first,
            second,
            pairs: &pairs,
        }) {
            Ok(value) => Ok(value),
            Err(Refusal::Because(why)) => refuse(&why),
            Err(Refusal::GaveUp) => Err(EvalError::GaveUp(format!(
                "The result of {} is too large. {}",
                code(&function.text),
                limits::ADVICE
            ))),
        };
        let first = self.value(&arguments[0], progress)?.with_one_start(self.db);
        if !operation.is_binary() {
            return operate(&first, None);
        }
        arguments[1..].iter().try_fold(first, |value, next| {
            operate(&value, Some(&self.value(next, progress)?.with_one_start(self.db)))
        })
    }
}

/// What is wrong with the arguments of a call, as the rest of a sentence.
fn misuse(operation: Operation, operands: usize, has_pairs: bool) -> Option<&'static str> {
    if operation.is_binary() && operands < 2 {
        Some("takes two or more operands")
    } else if !operation.is_binary() && operands > 1 {
        Some("takes one operand")
    } else if operation.takes_pairs() && !has_pairs {
        Some("needs pairs such as `a -> \"xy\"` after its operand")
    } else if !operation.takes_pairs() && has_pairs {
        Some("takes no pairs")
    } else {
        None
    }
}

fn apply<'db>(call: &Call<'_, 'db>) -> Result<Language<'db>, Refusal> {
    kinds::ALL.iter().find_map(|kind| (kind.apply)(call)).unwrap_or_else(|| {
        let nouns = list(call.operands().map(|operand| operand.noun(call.db).to_owned()), 2);
        Err(Refusal::Because(format!("does not apply to {nouns}")))
    })
}
