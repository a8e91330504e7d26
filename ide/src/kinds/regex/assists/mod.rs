//! The assists on regular languages that change their form, a file each.

mod simplify_regex;
mod to_automaton;
mod to_grammar;
mod to_regex;

use grammar_analysis::general::ChomskyType;
use model::limits::too_large;

use crate::assist::Assist;
use crate::assist::conversion::Site;
use crate::db::GrammarDef;
use crate::kinds::finite::assists::regular;
use crate::kinds::regex;
use crate::language::Language;

/// In the order in which they are offered.
pub(crate) const ALL: &[&dyn Assist] =
    &[&to_automaton::ASSIST, &to_regex::ASSIST, &to_grammar::ASSIST, &simplify_regex::ASSIST];

fn is_right_linear(site: &Site) -> bool {
    let grammar = site.language.downcast::<GrammarDef>().map(|def| &def.model(site.db).grammar);
    grammar.is_some_and(|it| it.chomsky_type() == ChomskyType::RightLinear)
}

fn expression<'db>(site: &Site<'db>) -> Result<Language<'db>, String> {
    regex::of(site.db, &site.language, regular(site)?).map(Language::new).ok_or_else(too_large)
}
