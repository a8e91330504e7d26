//! All that lowering makes of one file.

use std::sync::Arc;

use grammar_analysis::general::GeneralGrammar;
use grammar_syntax::native::{Expression, Statement, Word};
use grammar_syntax::{Node, TextRange, TextSize};

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::grammar::GrammarModel;
use crate::grammar::source_map::GrammarSource;
use crate::grammar::written::WrittenGrammar;
use crate::location::FileId;
use crate::machines::Machines;
use crate::outline::Heading;

#[derive(Debug, Default)]
pub struct Document {
    pub file: FileId,
    pub grammars: Vec<LoweredGrammar>,
    pub machines: Machines,
    /// The grammars that are not context-free.
    pub general: Vec<LoweredGeneral>,
    pub statements: Vec<WrittenStatement>,
    /// The ranges of all blocks and statements. Bare rules stand around them.
    pub definition_ranges: Vec<TextRange>,
    pub problems: Vec<Diagnostic>,
}

#[derive(Debug)]
pub struct LoweredGrammar {
    pub model: Arc<GrammarModel>,
    pub source: GrammarSource,
}

impl LoweredGrammar {
    pub fn with_text<'a>(&'a self, text: &'a str, root: Node<'a>) -> WrittenGrammar<'a> {
        let LoweredGrammar { model, source } = self;
        WrittenGrammar { model, grammar: &model.grammar, source, text, root }
    }
}

#[derive(Debug)]
pub struct LoweredGeneral {
    pub model: Arc<GeneralGrammar>,
    pub heading: Heading,
}

/// An `assert`, a `let` or an `import`.
#[derive(Debug)]
pub struct WrittenStatement {
    pub range: TextRange,
    pub statement: Statement,
}

impl WrittenStatement {
    /// The name that it defines.
    pub fn name(&self) -> Option<&Word> {
        match &self.statement {
            Statement::Let(name, _) | Statement::Import { name, .. } => Some(name),
            Statement::Assert(_) => None,
        }
    }
}

impl Document {
    pub fn with_problems(file: FileId, problems: Vec<Diagnostic>) -> Self {
        Document { file, problems, ..Document::default() }
    }

    pub fn headings(&self) -> impl Iterator<Item = &Heading> {
        let grammars = self.grammars.iter().map(|grammar| &grammar.source.heading);
        let machines = self.machines.outlines().map(|outline| &outline.heading);
        grammars.chain(machines).chain(self.general.iter().map(|general| &general.heading))
    }

    pub fn heading(&self, name: &str) -> Option<&Heading> {
        self.headings().find(|heading| heading.name.as_deref() == Some(name))
    }

    /// The names that `let` and `import` define.
    pub fn bound_names(&self) -> impl Iterator<Item = &Word> {
        self.statements.iter().filter_map(WrittenStatement::name)
    }

    /// Whether a definition, a `let` or an `import` has this name.
    pub fn defines(&self, name: &str) -> bool {
        self.heading(name).is_some() || self.bound_names().any(|bound| bound.text == name)
    }

    /// What `let` binds `name` to.
    pub fn value_of(&self, name: &str) -> Option<&Expression> {
        self.statements.iter().find_map(|written| match &written.statement {
            Statement::Let(own, value) if own.text == name => Some(value),
            _ => None,
        })
    }

    pub fn statement_at(&self, offset: TextSize) -> Option<&WrittenStatement> {
        self.statements.iter().find(|written| written.range.contains_inclusive(offset))
    }

    pub fn is_in_definition(&self, range: TextRange) -> bool {
        self.definition_ranges.iter().any(|whole| whole.contains_range(range))
    }

    /// The first error of a definition.
    pub fn error_in(&self, heading: &Heading) -> Option<&Diagnostic> {
        self.errors_in(heading).min_by_key(|error| error.range.start())
    }

    /// The first error that leaves the rules of a definition in doubt. An undefined name does not.
    pub fn reading_error_in(&self, heading: &Heading) -> Option<&Diagnostic> {
        let errors = self.errors_in(heading).filter(|error| error.code != Code::UndefinedSymbol);
        errors.min_by_key(|error| error.range.start())
    }

    /// Bare rules span the whole file, but its blocks and statements are not theirs.
    fn errors_in(&self, heading: &Heading) -> impl Iterator<Item = &Diagnostic> {
        let is_bare = heading.name.is_none();
        let range = heading.range;
        self.problems.iter().filter(move |problem| {
            problem.severity == Severity::Error
                && range.contains_range(problem.range)
                && !(is_bare && self.is_in_definition(problem.range))
        })
    }

    /// Whether the two define the same, wherever it stands in their texts.
    pub fn has_models_of(&self, other: &Document) -> bool {
        let [own_grammars, other_grammars] =
            [self, other].map(|it| it.grammars.iter().map(|grammar| &grammar.model));
        let [own_general, other_general] =
            [self, other].map(|it| it.general.iter().map(|general| &general.model));
        own_grammars.eq(other_grammars)
            && own_general.eq(other_general)
            && self.machines.has_models_of(&other.machines)
    }
}
