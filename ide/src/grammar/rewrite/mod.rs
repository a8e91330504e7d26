//! Turns a transformed [`Draft`] into small edits in the file's own dialect and layout.
//!
//! The draft says where each alternative came from. [`print`] writes it from the original text,
//! [`semantics`] and [`hazards`] check that a generated parser behaves as before or say why not,
//! and [`splice`] puts the result among the rules and comments that stay.

pub(super) mod declarations;
mod delay;
pub(super) mod export;
mod extract;
mod factor;
mod hazards;
mod inline;
pub(super) mod layout;

pub(super) mod mid_rule;
mod operators;
pub(crate) mod print;
pub mod references;
mod semantics;
pub(super) mod separator;
mod splice;
mod states;
mod tails;

use grammar_analysis::transform::Draft;
use model::edit::{self, TextEdit};

use self::operators::arrange;
use self::print::Printer;
use self::semantics::Semantics;
use super::view::GrammarView;

/// Why the meaning of the file cannot be kept, as a sentence.
pub(crate) type Reason = String;

pub(crate) struct Rewritten {
    pub edits: Vec<TextEdit>,
    /// How many actions go with the alternatives that are removed.
    pub removed_actions: usize,
}

/// What a change asks of the way in which it is written.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// Removing alternatives is its purpose, so their actions may go too.
    pub may_remove_code: bool,
    /// The result is a normal form, so it is written without the operators of EBNF.
    pub is_plain: bool,
    /// The new rules express what precedence did, so the declarations that stay must not shut
    /// any of them out.
    pub replaces_precedence: bool,
    /// Its purpose is to let the parser decide later, so inlined actions may run later too.
    pub delays_actions: bool,
}

impl Terms {
    pub const STRICT: Terms = Terms {
        may_remove_code: false,
        is_plain: false,
        replaces_precedence: false,
        delays_actions: false,
    };
}

pub(super) fn rewrite(
    view: GrammarView,
    draft: &mut Draft,
    terms: Terms,
) -> Result<Rewritten, Reason> {
    let placements =
        view.operators().map(|_| arrange::arrange(view, draft, terms.is_plain)).transpose()?;
    splice::keep_first_rule_first(view, draft);
    let semantics = Semantics::new(view);
    let removed_actions = semantics.account_for(draft, terms.may_remove_code)?;
    let printer = Printer::new(view, draft, &semantics, placements, terms.delays_actions);
    let mut edits = splice::rules(&printer)?;
    edits.extend(declarations::update(&printer));
    let mut edits = edit::normalize(edits);
    if let Some(start) = view.operators().and(draft.entries[0].symbol.nonterminal()) {
        let chosen = view.file.settings(view.db).notation;
        let keep_reading = view.file.dialect(view.db).keep_reading;
        edits.splice(..0, keep_reading(*view, chosen, &edits, &printer.names[start]));
    }
    Ok(Rewritten { edits, removed_actions })
}
