//! Findings about `bpa` and `bpp` blocks.

use automata::process::VariableId;
use indexmap::IndexSet;
use model::kinds::process::checks::report;
use model::limits;
use model::wording::{code, list};

use super::SystemView;
use crate::{Code, Diagnostic, NameKind};

pub(super) fn unnormed(view: SystemView, found: &mut Vec<Diagnostic>) {
    let Some(equations) = view.def.equations(view.db).filter(|_| !view.source.is_partial) else {
        return;
    };
    let Ok(system) = view.def.system(view.db) else {
        let message = format!("Solving these equations ran out of budget. {}", limits::ADVICE);
        return found.push(Diagnostic::new(
            Code::LimitExceeded,
            view.outline.heading.anchor,
            message,
        ));
    };
    let homes = view.outline.homes(NameKind::Rule);
    let is_unnormed = |variable: VariableId| system.norms.get(variable).is_none();
    let diagnostics = equations.variables.iter_enumerated().filter_map(|(id, variable)| {
        let home = (*homes.get(id.index())?)?;
        if !is_unnormed(id) || variable.summands.is_empty() {
            return None;
        }
        let products = variable.summands.iter().map(|summand| &summand.product);
        let culprits: IndexSet<_> =
            products.filter_map(|product| product.iter().find(|&&it| is_unnormed(it))).collect();
        let message = format!(
            "{} is unnormed: no word leads it to ε, since every summand holds {}{}.",
            code(&variable.name),
            if culprits.len() > 1 { "one of " } else { "" },
            list(culprits.iter().map(|&&it| code(&system.names[it])), 4),
        );
        Some(Diagnostic::new(Code::UnnormedVariable, home, message))
    });
    report(diagnostics.collect(), found);
}
