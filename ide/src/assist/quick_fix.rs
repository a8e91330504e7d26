//! Assists that mend one diagnostic by editing the text directly.

use model::diagnostic::{Diagnostic, Fix};
use salsa::Database;

use super::{Assist, Context, Cost, Offer, Purpose};
use crate::db::SourceFile;

pub(crate) struct QuickFix {
    pub name: &'static str,
    pub is_command: bool,
    /// The ways to mend the diagnostic, if it is one of its own.
    pub fixes: fn(&dyn Database, SourceFile, &Diagnostic) -> Vec<Fix>,
}

impl Assist for QuickFix {
    fn name(&self) -> &'static str {
        self.name
    }

    fn is_command(&self) -> bool {
        self.is_command
    }

    fn is_fix(&self) -> bool {
        true
    }

    fn offers<'a>(&'a self, context: &'a Context) -> Vec<Offer<'a>> {
        offers(context, |diagnostic| (self.fixes)(context.db, context.file, diagnostic))
    }
}

pub(crate) fn offers<'a>(
    context: &Context,
    fixes: impl Fn(&Diagnostic) -> Vec<Fix>,
) -> Vec<Offer<'a>> {
    let mut offers = Vec::new();
    for (place, diagnostic) in context.diagnostics.iter().enumerate() {
        offers.extend(fixes(diagnostic).into_iter().map(|fix| offer(fix, place)));
    }
    offers
}

/// `place` is that of its diagnostic.
pub(crate) fn offer<'a>(Fix { title, edits }: Fix, place: usize) -> Offer<'a> {
    Offer::new(title.clone(), title, Purpose::Fix(place), Cost::Low, move || edits.clone().into())
}
