//! Turns a transformed [`Draft`] into small edits in the file's own dialect and layout.
//!
//! The draft says where each alternative came from. [`print`] writes it from the original text,
//! [`semantics`] keeps a Yacc file's actions working or says why it cannot, and [`splice`] puts
//! the result among the rules and comments that stay.

pub(crate) mod actions;
pub(crate) mod convert;
pub(crate) mod declarations;
pub(crate) mod ebnf;
mod export;
mod inline;
pub(crate) mod layout;
pub(crate) mod names;
mod print;
mod semantics;
mod splice;

use grammar_analysis::transform::Draft;

pub(crate) use self::export::to_native;
use self::print::Printer;
use self::semantics::Semantics;
use crate::edit::{self, TextEdit};
use crate::view::GrammarView;

/// Why the meaning of the file cannot be kept, as a sentence.
pub(crate) type Reason = String;

pub(crate) struct Rewrite {
    pub edits: Vec<TextEdit>,
    /// How many actions go with the alternatives that are removed.
    pub removed_actions: usize,
}

/// Alternatives with code may vanish only if `may_remove_code`.
pub(crate) fn rewrite(
    view: GrammarView,
    draft: &mut Draft,
    may_remove_code: bool,
) -> Result<Rewrite, Reason> {
    splice::keep_first_rule_first(view, draft);
    let semantics = Semantics::new(view);
    let removed_actions = semantics.account_for(draft, may_remove_code)?;
    let printer = Printer {
        view,
        draft,
        names: names::invent(view, draft),
        semantics: &semantics,
        layouts: layout::Layouts::new(view),
    };
    let mut edits = splice::rules(&printer)?;
    edits.extend(declarations::update(&printer));
    Ok(Rewrite { edits: edit::normalize(edits), removed_actions })
}
