//! Every place at which a file names something, which may be defined in a file that it imports.

use grammar_analysis::{ProductionId, Symbol};
use grammar_syntax::native::{Expression, Predicate, Statement, Word};
use grammar_syntax::{TextRange, TextSize, span};
use model::actions::references::{Slot, Target};
use model::grammar::source_map::Part;
use model::outline::{Mention, NameKind};
use salsa::Database;
use smol_str::SmolStr;

use crate::FileId;
use crate::db::{self, SourceFile};
use crate::grammar::rewrite::references;
use crate::grammar::view::{self, GrammarView};

/// How many `let` lines are followed to a definition. They may form a cycle.
const LONGEST_CHAIN: usize = 64;

/// What a name stands for. `grammar` and `machine` are indices among those of `file`.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Entity {
    Symbol {
        file: SourceFile,
        grammar: usize,
        symbol: Symbol,
    },
    /// A state, variable or letter, by its kind and number.
    Local {
        file: SourceFile,
        machine: usize,
        kind: NameKind,
        number: usize,
    },
    Definition {
        file: SourceFile,
        name: SmolStr,
    },
}

impl Entity {
    fn symbol(view: GrammarView, symbol: impl Into<Symbol>) -> Self {
        Entity::Symbol { file: view.file, grammar: view.index, symbol: symbol.into() }
    }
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
            Entity::Symbol { symbol: Symbol::Nonterminal(_), .. } => NameKind::Rule,
            Entity::Symbol { .. } => NameKind::Token,
            Entity::Local { kind, .. } => kind,
            Entity::Definition { .. } => NameKind::Definition,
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
    for view in view::grammars(db, file) {
        finder.grammar(view);
    }
    for (machine, outline) in document.machines.outlines().enumerate() {
        let homes = [NameKind::Rule, NameKind::Token, NameKind::State].map(|it| outline.homes(it));
        for &Mention { kind, number, range, .. } in &outline.mentions {
            let is_home = homes[kind as usize][number] == Some(range);
            let role = if is_home { Role::Definition } else { Role::Use };
            finder.add(Entity::Local { file, machine, kind, number }, range, role);
        }
    }
    for heading in document.headings() {
        if let Some(name) = heading.name.clone() {
            finder.add(Entity::Definition { file, name }, heading.anchor, Role::Definition);
        }
    }
    for written in &document.statements {
        finder.statement(&written.statement);
    }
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
        for mention in source.declarations.iter().flat_map(|declaration| &declaration.mentions) {
            self.symbol(view, mention.symbol, mention.range, Role::Use);
        }
        for rule in &source.rules {
            self.symbol(view, rule.lhs.into(), rule.name, Role::Definition);
        }
        for production in view.grammar.productions().indices() {
            for part in source.parts(production) {
                match part.symbol {
                    Some(symbol) if source.is_name(part) => {
                        self.symbol(view, symbol, part.core, Role::Use)
                    }
                    _ if part.is_code() => self.action(view, production, part),
                    _ => {}
                }
            }
        }
    }

    /// A symbol that is never defined counts as defined where it is first used.
    fn symbol(&mut self, view: GrammarView, symbol: Symbol, range: TextRange, role: Role) {
        let source = view.source.symbol(symbol);
        let is_home =
            view.source.in_own_file(source.definition.or(source.first_use)) == Some(range);
        let is_alias = view.profile().quotes_literals
            && view.text[range].starts_with(['"', '_'])
            && view.text[range].contains('"');
        let role = match role {
            _ if is_home => Role::Definition,
            Role::Use if is_alias => Role::Alias,
            _ => role,
        };
        self.add(Entity::symbol(view, symbol), range, role);
    }

    /// The references such as `$expr`, which name a symbol and not a label.
    fn action(&mut self, view: GrammarView, id: ProductionId, part: &Part) {
        let production = &view.grammar[id];
        for used in references::uses(view, id, part).into_iter().filter(|it| !it.is_labelled) {
            let Target::Name(name) = &used.reference.target else { continue };
            let symbol = match used.slot {
                Slot::At(position) => production.rhs[position as usize - 1],
                _ => production.lhs.into(),
            };
            let written = &view.text[part.core][used.reference.range.clone()];
            let start = used.reference.range.start + written.rfind(name).unwrap_or_default();
            let range = span(start, start + name.len()) + part.core.start();
            self.symbol(view, symbol, range, Role::InAction);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Import { name, .. } | Statement::Let(name, _) => {
                let entity =
                    Entity::Definition { file: self.file, name: name.text.as_str().into() };
                self.add(entity, name.range, Role::Definition);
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
                for argument in arguments {
                    self.expression(argument);
                }
            }
            Expression::Name(name) => self.definition_name(name),
            Expression::Started(inner, start) => {
                self.expression(inner);
                _ = self.start(inner, start);
            }
        }
    }

    /// `A.B` names both the import `A` and the definition `B` in that file.
    fn definition_name(&mut self, name: &Word) {
        let member = imported_member(self.db, self.file, &name.text);
        let own = member.as_ref().map_or(&*name.text, |member| member.prefix);
        let range = TextRange::at(name.range.start(), TextSize::of(own));
        self.add(Entity::Definition { file: self.file, name: own.into() }, range, Role::Use);
        if let Some(ImportedMember { file, member, .. }) = member {
            let range = TextRange::new(name.range.end() - TextSize::of(member), name.range.end());
            self.add(Entity::Definition { file, name: member.into() }, range, Role::Use);
        }
    }

    /// The `x` of `G[x]`.
    fn start(&mut self, definition: &Expression, start: &Word) -> Option<()> {
        let home = home(self.db, self.file, definition)?;
        let rule = home.grammar(self.db).and_then(|view| {
            let rule =
                view.grammar.nonterminals().find(|&it| view.grammar.name(it) == start.text)?;
            Some(Entity::symbol(view, rule))
        });
        let Some(rule) = rule else { return self.locals(&home, start) };
        self.add(rule, start.range, Role::Use);
        Some(())
    }

    /// The state, or the variables of the process, that a definition is started in.
    fn locals(&mut self, home: &Home, start: &Word) -> Option<()> {
        let mut outlines = db::document(self.db, home.file).machines.outlines().enumerate();
        let (machine, outline) = outlines.find(|(_, outline)| outline.heading.name == home.name)?;
        let named = |piece: &str| {
            outline.mentions.iter().find(|it| it.kind != NameKind::Token && it.name == piece)
        };
        let mut at = start.range.start();
        let is_one = named(&start.text).is_some();
        for piece in start.text.split(|it| !is_one && matches!(it, ' ' | '|')) {
            if let Some(&Mention { kind, number, .. }) = named(piece) {
                let entity = Entity::Local { file: home.file, machine, kind, number };
                self.add(entity, TextRange::at(at, TextSize::of(piece)), Role::Use);
            }
            at += TextSize::of(piece) + TextSize::of(' ');
        }
        Some(())
    }

    /// The tokens that a word spells out between blanks.
    fn tokens(&mut self, subject: &Expression, word: &Word) -> Option<()> {
        let view = home(self.db, self.file, subject)?.grammar(self.db)?;
        let written = &self.file.text(self.db)[word.range];
        let mut start = word.range.start() + TextSize::of('"');
        for piece in written[1..written.len() - 1].split(' ') {
            if let Some(token) = view.grammar.terminals.position(|it| it.name == piece) {
                let range = TextRange::at(start, TextSize::of(piece));
                self.add(Entity::symbol(view, token), range, Role::Use);
            }
            start += TextSize::of(piece) + TextSize::of(' ');
        }
        Some(())
    }
}

/// The file that `file` imports as `wanted`.
fn imported(db: &dyn Database, file: SourceFile, wanted: &str) -> Option<SourceFile> {
    db::document(db, file).statements.iter().find_map(|written| match &written.statement {
        Statement::Import { path, name } if name.text == wanted => {
            let link = file.imports(db).iter().find(|link| link.path == path.text)?;
            link.file.clone().ok().map(SourceFile::of)
        }
        _ => None,
    })
}

/// A name `prefix.member`, where `file` is imported as `prefix`.
struct ImportedMember<'a> {
    prefix: &'a str,
    member: &'a str,
    file: SourceFile,
}

fn imported_member<'a>(
    db: &dyn Database,
    importer: SourceFile,
    name: &'a str,
) -> Option<ImportedMember<'a>> {
    let (prefix, member) = name.split_once('.')?;
    Some(ImportedMember { prefix, member, file: imported(db, importer, prefix)? })
}

/// Where a definition is written.
pub(crate) struct Home {
    file: SourceFile,
    /// `None` for bare rules.
    name: Option<SmolStr>,
}

impl Home {
    /// The only definition of `file`, or else its bare rules.
    fn sole(db: &dyn Database, file: SourceFile) -> Self {
        let headings: Vec<_> = db::document(db, file).headings().collect();
        let name = if let [only] = headings[..] { only.name.clone() } else { None };
        Home { file, name }
    }

    pub fn grammar<'db>(&self, db: &'db dyn Database) -> Option<GrammarView<'db>> {
        view::grammars(db, self.file).into_iter().find(|view| view.source.heading.name == self.name)
    }
}

/// The written definition that `expression` stands for. `None` if its value is computed.
pub(crate) fn home(db: &dyn Database, file: SourceFile, expression: &Expression) -> Option<Home> {
    home_at_depth(db, file, expression, 0)
}

fn home_at_depth(
    db: &dyn Database,
    file: SourceFile,
    expression: &Expression,
    depth: usize,
) -> Option<Home> {
    let name = match expression {
        Expression::Bare(_) => return Some(Home::sole(db, file)),
        Expression::Started(inner, _) => return home_at_depth(db, file, inner, depth),
        Expression::Name(name) if depth < LONGEST_CHAIN => &name.text,
        _ => return None,
    };
    if let Some(value) = db::document(db, file).value_of(name) {
        return home_at_depth(db, file, value, depth + 1);
    }
    if let Some(ImportedMember { file, member, .. }) = imported_member(db, file, name) {
        return Some(Home { file, name: Some(member.into()) });
    }
    Some(match imported(db, file, name) {
        Some(other) => Home::sole(db, other),
        None => Home { file, name: Some(name.into()) },
    })
}
