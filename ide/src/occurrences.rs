//! Every place at which a file names something, which may be defined in a file that it imports.

use grammar_analysis::Symbol;
use grammar_syntax::native::{Expression, Predicate, Statement, Word};
use grammar_syntax::{TextRange, TextSize, span};
use model::actions::references::Slot;
use model::actions::references::Target;
use model::document::WrittenStatement;
use model::outline::NameKind;
use salsa::Database;
use smol_str::SmolStr;

use crate::FileId;
use crate::db::{self, SourceFile};
use crate::grammar::rewrite::references;
use crate::grammar::view::{self, GrammarView};

/// The numbers are places among the file's grammars and machines.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Entity {
    Symbol(SourceFile, usize, Symbol),
    /// A state, variable or letter, by its kind and number.
    Local(SourceFile, usize, NameKind, usize),
    Definition(SourceFile, SmolStr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Definition,
    Use,
    /// A token by its string, which a new name leaves alone.
    Alias,
    /// After the `$` or `@` of an action.
    InAction,
}

#[derive(Clone)]
pub struct Occurrence {
    pub file: FileId,
    pub range: TextRange,
    pub role: Role,
    pub(crate) entity: Entity,
}

impl Occurrence {
    pub fn kind(&self) -> NameKind {
        match self.entity {
            Entity::Symbol(_, _, Symbol::Nonterminal(_)) => NameKind::Rule,
            Entity::Symbol(..) => NameKind::Token,
            Entity::Local(_, _, kind, _) => kind,
            Entity::Definition(..) => NameKind::Definition,
        }
    }
}

struct Finder<'db> {
    db: &'db dyn Database,
    file: SourceFile,
    found: Vec<Occurrence>,
}

/// In the order of the text.
pub(crate) fn all(db: &dyn Database, file: SourceFile) -> Vec<Occurrence> {
    let mut finder = Finder { db, file, found: Vec::new() };
    let document = db::document(db, file);
    view::grammars(db, file).into_iter().for_each(|view| finder.grammar(view));
    for (index, outline) in document.machines.outlines().enumerate() {
        let homes = [NameKind::Rule, NameKind::Token, NameKind::State].map(|it| outline.homes(it));
        for it in &outline.mentions {
            let is_home = homes[it.kind as usize][it.number] == Some(it.range);
            let role = if is_home { Role::Definition } else { Role::Use };
            finder.add(Entity::Local(file, index, it.kind, it.number), it.range, role);
        }
    }
    for (name, heading) in document.headings().filter_map(|it| Some((it.name.clone()?, it))) {
        finder.add(Entity::Definition(file, name), heading.anchor, Role::Definition);
    }
    document
        .statements
        .iter()
        .for_each(|WrittenStatement { statement, .. }| finder.statement(statement));
    finder.found.sort_by_key(|it| it.range.start());
    // `3 * a` uses `a` three times.
    finder.found.dedup_by(|next, last| next.range == last.range && next.entity == last.entity);
    finder.found
}

pub(crate) fn at(db: &dyn Database, file: SourceFile, offset: TextSize) -> Option<Occurrence> {
    all(db, file).into_iter().rfind(|it| it.range.contains_inclusive(offset))
}

/// Those in `files` of what is named at `offset`.
pub(crate) fn alike(
    db: &dyn Database,
    file: SourceFile,
    offset: TextSize,
    files: &[FileId],
) -> Vec<Occurrence> {
    let Some(here) = at(db, file, offset) else { return Vec::new() };
    files
        .iter()
        .flat_map(|it| all(db, SourceFile::of(*it)))
        .filter(|it| it.entity == here.entity)
        .collect()
}

impl Finder<'_> {
    fn add(&mut self, entity: Entity, range: TextRange, role: Role) {
        self.found.push(Occurrence { file: self.file.id(), range, role, entity });
    }

    fn grammar(&mut self, view: GrammarView) {
        let source = view.source;
        let mut add = |symbol: Symbol, range: TextRange, role| {
            let is_alias = view.profile().quotes_literals
                && view.text[range].starts_with(['"', '_'])
                && view.text[range].contains('"');
            let is_home = source
                .in_own_file(source.symbol(symbol).definition.or(source.symbol(symbol).first_use))
                == Some(range);
            let role = if is_home { Role::Definition } else { role };
            self.add(
                Entity::Symbol(view.file, view.index, symbol),
                range,
                if is_alias && role == Role::Use { Role::Alias } else { role },
            );
        };
        source
            .declarations
            .iter()
            .flat_map(|it| &it.mentions)
            .for_each(|it| add(it.symbol, it.range, Role::Use));
        source.rules.iter().for_each(|rule| add(rule.lhs.into(), rule.name, Role::Definition));
        for (id, production) in view.grammar.productions().iter_enumerated() {
            for part in source.parts(id) {
                let Some(symbol) = part.symbol.filter(|_| source.is_name(part)) else {
                    let named = references::uses(view, id, part)
                        .into_iter()
                        .filter(|it| part.is_code() && !it.is_labelled);
                    for it in named {
                        let Target::Name(name) = &it.reference.target else { continue };
                        let range = &it.reference.range;
                        let symbol = if let Slot::At(at) = it.slot {
                            production.rhs[at as usize - 1]
                        } else {
                            production.lhs.into()
                        };
                        let start = range.start
                            + view.text[part.core][range.clone()].rfind(name).unwrap_or_default();
                        add(
                            symbol,
                            span(start, start + name.len()) + part.core.start(),
                            Role::InAction,
                        );
                    }
                    continue;
                };
                add(symbol, part.core, Role::Use);
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Import { name, .. } | Statement::Let(name, _) => {
                self.add(
                    Entity::Definition(self.file, name.text.as_str().into()),
                    name.range,
                    Role::Definition,
                );
                if let Statement::Let(_, value) = statement {
                    self.expression(value);
                }
            }
            Statement::Assert(claim) => {
                self.expression(&claim.subject);
                match &claim.predicate {
                    Predicate::Compares { other, .. } | Predicate::Bisimilar { other, .. } => {
                        self.expression(other)
                    }
                    Predicate::Accepts(word) => _ = self.tokens(&claim.subject, word),
                    _ => {}
                }
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Bare(_) => {}
            Expression::Call { arguments, .. } => {
                arguments.iter().for_each(|it| self.expression(it))
            }
            Expression::Name(name) => {
                let member = name.text.split_once('.').and_then(|(prefix, member)| {
                    Some((prefix, member, imported(self.db, self.file, prefix)?))
                });
                let own = member.map_or(&*name.text, |it| it.0);
                self.add(
                    Entity::Definition(self.file, own.into()),
                    TextRange::at(name.range.start(), TextSize::of(own)),
                    Role::Use,
                );
                if let Some((_, member, file)) = member {
                    self.add(
                        Entity::Definition(file, member.into()),
                        TextRange::new(name.range.end() - TextSize::of(member), name.range.end()),
                        Role::Use,
                    );
                }
            }
            Expression::Started(inner, start) => {
                self.expression(inner);
                let Some((file, name)) = home(self.db, self.file, inner, 0) else { return };
                let rule = grammar_named(self.db, file, &name).and_then(|view| {
                    let rule = view
                        .grammar
                        .nonterminals()
                        .find(|&it| view.grammar.name(it) == start.text)?;
                    Some(Entity::Symbol(file, view.index, rule.into()))
                });
                match rule {
                    Some(rule) => self.add(rule, start.range, Role::Use),
                    None => _ = self.locals(file, &name, start),
                }
            }
        }
    }

    /// The state, or the variables of the process, that a definition is started in.
    fn locals(&mut self, file: SourceFile, name: &Option<SmolStr>, start: &Word) -> Option<()> {
        let mut outlines = db::document(self.db, file).machines.outlines().enumerate();
        let (index, outline) = outlines.find(|it| it.1.heading.name == *name)?;
        let named = |piece: &str| {
            outline.mentions.iter().find(|it| it.kind != NameKind::Token && it.name == piece)
        };
        let mut at = start.range.start();
        let is_one = named(&start.text).is_some();
        for piece in start.text.split(|it| !is_one && matches!(it, ' ' | '|')) {
            if let Some(it) = named(piece) {
                self.add(
                    Entity::Local(file, index, it.kind, it.number),
                    TextRange::at(at, TextSize::of(piece)),
                    Role::Use,
                );
            }
            at += TextSize::of(piece) + TextSize::of(' ');
        }
        Some(())
    }

    /// The tokens that a word spells out between blanks.
    fn tokens(&mut self, subject: &Expression, word: &Word) -> Option<()> {
        let (file, name) = home(self.db, self.file, subject, 0)?;
        let view = grammar_named(self.db, file, &name)?;
        let written = &self.file.text(self.db)[word.range];
        let mut start = word.range.start() + TextSize::of('"');
        for piece in written[1..written.len() - 1].split(' ') {
            let token = view.grammar.terminals.position(|it| it.name == piece);
            token.into_iter().for_each(|it| {
                self.add(
                    Entity::Symbol(file, view.index, it.into()),
                    TextRange::at(start, TextSize::of(piece)),
                    Role::Use,
                )
            });
            start += TextSize::of(piece) + TextSize::of(' ');
        }
        Some(())
    }
}

pub(crate) fn grammar_named<'db>(
    db: &'db dyn Database,
    file: SourceFile,
    name: &Option<SmolStr>,
) -> Option<GrammarView<'db>> {
    view::grammars(db, file).into_iter().find(|it| it.source.heading.name == *name)
}

fn imported(db: &dyn Database, file: SourceFile, wanted: &str) -> Option<SourceFile> {
    db::document(db, file).statements.iter().find_map(|WrittenStatement { statement, .. }| {
        match statement {
            Statement::Import { path, name } if name.text == wanted => {
                let link = file.imports(db).iter().find(|link| link.path == path.text)?;
                link.file.clone().ok().map(SourceFile::of)
            }
            _ => None,
        }
    })
}

/// The written definition that `expression` stands for: its file, and its name unless it is bare.
pub(crate) fn home(
    db: &dyn Database,
    file: SourceFile,
    expression: &Expression,
    depth: usize,
) -> Option<(SourceFile, Option<SmolStr>)> {
    let sole = |file| {
        let names: Vec<_> = db::document(db, file).headings().map(|it| it.name.clone()).collect();
        Some((file, if names.len() == 1 { names[0].clone() } else { None }))
    };
    let name = match expression {
        Expression::Bare(_) => return sole(file),
        Expression::Started(inner, _) => return home(db, file, inner, depth),
        Expression::Name(name) if depth < 64 => &name.text,
        _ => return None,
    };
    match (
        db::document(db, file).value_of(name),
        name.split_once('.')
            .and_then(|(prefix, member)| Some((imported(db, file, prefix)?, member))),
    ) {
        (Some(value), _) => home(db, file, value, depth + 1),
        (_, Some((other, member))) => Some((other, Some(member.into()))),
        _ => imported(db, file, name).map_or(Some((file, Some(name.into()))), sole),
    }
}
