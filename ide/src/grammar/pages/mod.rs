//! The pages of a grammar.

mod automaton;
pub(super) mod conflicts;
mod overview;
pub(crate) mod playground;
pub(crate) mod pumping;
mod railroad;
mod table;
mod verdict;

use grammar_analysis::{NonterminalId, ParserClass, ProductionId};
use grammar_syntax::TextRange;
use indexmap::IndexSet;
use model::grammar::spelling::Spelling;
use model::wording::{self, sentence};
use salsa::Database;

use super::lexer;
use super::reports::table::too_large;
use super::reports::words::{self, WordOrder};
use super::view::{self, GrammarView};
use crate::ReportError;
use crate::db::{self, ClassParser, GrammarDef};
use crate::language::{Language, WordList};
use crate::page::{Cell, Tone, View};
use crate::sheet::{DIAGRAM, Filled, OVERVIEW, PLAYGROUND, Sheet, Tab};

const TABLE: &str = "Table";
const CONFLICTS: &str = "Conflicts";

/// Offered after those that the grammar aims for.
const USUAL_CLASSES: [ParserClass; 11] = {
    use ParserClass::*;
    [
        Lalr(1),
        Ll(1),
        Lr(0),
        Slr(1),
        Ielr,
        Lr(1),
        StrongLl(2),
        Ll(2),
        Lalr(2),
        Lr(2),
        OperatorPrecedence,
    ]
};

pub(crate) fn tabs<'db>(db: &'db dyn Database, language: &Language<'db>) -> Option<Vec<Tab<'db>>> {
    let def = language.downcast::<GrammarDef>()?;
    let tab = |title, show: fn(ShownGrammar<'db>, &mut Sheet<'_, 'db>) -> Filled| {
        Tab::new(title, move |sheet| {
            let view = view::find(db, sheet.file, def);
            show(
                ShownGrammar { db, def, spelling: Spelling::with_aliases(def.model(db)), view },
                sheet,
            )
        })
    };
    let mut tabs = vec![
        tab(OVERVIEW, overview::show),
        tab(CONFLICTS, conflicts::show),
        tab(TABLE, table::show),
        tab(DIAGRAM, automaton::show),
        tab("Railroad", railroad::show),
        tab(PLAYGROUND, playground::show),
    ];
    if def.model(db).lexer.is_some() {
        tabs.push(Tab::new("Lexer", move |sheet| lexer::show(def, sheet)));
    }
    tabs.push(pumping::tab(language));
    Some(tabs)
}

#[derive(Clone, Copy)]
struct ShownGrammar<'db> {
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    spelling: Spelling<'db>,
    /// `None` for a grammar that is computed or imported.
    view: Option<GrammarView<'db>>,
}

impl<'db> ShownGrammar<'db> {
    /// Where `production` is written. `None` for the start rule that an LR parser adds.
    fn place(self, production: ProductionId) -> Option<TextRange> {
        let source = self.view?.source;
        (production.index() < source.alternatives.len()).then(|| source.focus(production))
    }

    /// By the number that trees give it.
    fn numbered_place(self, rule: usize) -> Option<TextRange> {
        self.place(ProductionId::new(rule.checked_sub(1)?))
    }

    /// Where `rule` is defined, if that is in this file.
    fn home(self, rule: NonterminalId) -> Option<TextRange> {
        let source = self.view?.source;
        source.in_own_file(source.nonterminals.get(rule)?.definition)
    }

    /// The rules that the user wrote.
    fn rules(self) -> impl Iterator<Item = NonterminalId> {
        self.spelling.grammar.nonterminals().filter(move |&it| !self.is_invented(it))
    }

    fn is_invented(self, rule: NonterminalId) -> bool {
        self.def.model(self.db).is_invented(rule) || self.def.model(self.db).is_mid_rule(rule)
    }

    fn alternative_at_cursor(self, sheet: &Sheet) -> Option<ProductionId> {
        let source = self.view?.source;
        let cursor = sheet.cursor()?;
        source
            .alternative_at(cursor)
            .or_else(|| source.rule_at(cursor)?.alternatives.first().copied())
    }

    /// Those that the user aims for, then the usual ones, then any other that `typed` names.
    fn classes(self, typed: Option<&str>) -> Vec<ParserClass> {
        let aims = self
            .view
            .filter(|it| it.source.classes.is_some() || it.has_generator())
            .map(|it| it.classes());
        let all = aims
            .into_iter()
            .flatten()
            .chain(USUAL_CLASSES)
            .chain(typed.and_then(|it| it.parse().ok()));
        all.collect::<IndexSet<_>>().into_iter().collect()
    }

    /// Offers the classes that `fits` allows. `self` becomes the grammar that the chosen parser is
    /// built on.
    fn choose_parser(
        &mut self,
        sheet: &mut Sheet,
        fits: fn(ParserClass) -> bool,
    ) -> Result<(ParserClass, &'db ClassParser), ReportError> {
        let mut classes = self.classes(sheet.input("parser"));
        classes.retain(|&it| fits(it));
        let class = classes[sheet.choice("parser", "Parser", &classes)?];
        *self = self.for_class(class);
        // The two are one class, and the strong table is the one that textbooks print.
        let kind = if class == ParserClass::Ll(1) { ParserClass::StrongLl(1) } else { class };
        let built = db::class_parser(self.db, self.def, kind).as_ref();
        Ok((class, built.map_err(|_| too_large(class))?))
    }

    /// The grammar that a parser of `class` is built on.
    fn for_class(self, class: ParserClass) -> Self {
        let def = db::for_class(self.db, self.def, class);
        ShownGrammar { def, spelling: Spelling::with_aliases(def.model(self.db)), ..self }
    }

    /// Knows the start rule that `built` adds.
    fn spelling_for(self, built: &'db ClassParser) -> Spelling<'db> {
        Spelling {
            grammar: built.parser.grammar().unwrap_or(self.spelling.grammar),
            ..self.spelling
        }
    }
}

/// A table of the shortest words. A click tries one in the playground.
pub(crate) fn example_words<'db>(language: &Language<'db>, sheet: &mut Sheet<'_, 'db>) {
    const EXAMPLES: usize = 12;
    /// In letters: about two rows of the panel.
    const ROOM: usize = 110;
    let Some(WordList { mut words, cut }) = shortest_words(sheet.db, language, EXAMPLES) else {
        return;
    };
    if !sheet.is_whole() {
        let mut letters = 0;
        words.retain(|word| {
            let has_room = letters < ROOM;
            letters += word.iter().map(|token| token.len() + 1).sum::<usize>();
            has_room
        });
    }
    let buttons = words.iter().map(|word| {
        let spelt = spelt_word(sheet.db, language, word);
        Cell::from(sentence(spelt.iter().map(String::as_str), wording::LONGEST_FORM))
            .toned(Tone::Faint)
            .setting("page", PLAYGROUND)
            .setting("word", as_typed(sheet.db, language, word))
    });
    let view = match cut {
        _ if !words.is_empty() => View::Buttons(buttons.collect()),
        Some(_) => View::Text(Tone::Doubt, "The search for a word ran out of budget.".to_owned()),
        None => View::Text(Tone::Plain, "The language is empty.".to_owned()),
    };
    sheet.add("Shortest words", view);
}

fn shortest_words<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    count: usize,
) -> Option<WordList> {
    words::words(db, &language.clone().with_one_start(db), WordOrder::Shortest, count, None).ok()
}

/// With aliases for the names of tokens.
fn spelt_word<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    word: &[String],
) -> Vec<String> {
    let Some(def) = language.downcast::<GrammarDef>() else { return word.to_vec() };
    let spelling = Spelling::with_aliases(def.model(db));
    let spell = |name: &String| {
        let token = spelling.grammar.terminals.position(|it| it.name == *name);
        token.map_or(name.as_str(), |token| spelling.name(token)).to_owned()
    };
    word.iter().map(spell).collect()
}

/// As text, if the grammar has a lexer.
fn as_typed<'db>(db: &'db dyn Database, language: &Language<'db>, word: &[String]) -> String {
    let text = language.downcast::<GrammarDef>().and_then(|def| lexer::sample(db, def, word));
    text.unwrap_or_else(|| spelt_word(db, language, word).join(" "))
}
