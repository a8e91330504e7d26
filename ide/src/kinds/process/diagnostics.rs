//! Findings about `bpa` and `bpp` blocks.

use automata::process::VariableId;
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
    let diagnostics = equations.variables.iter_enumerated().filter_map(|(variable, it)| {
        let home = (*homes.get(variable.index())?)?;
        if system.norms.0[variable].is_some() || it.summands.is_empty() {
            return None;
        }
        let is_unnormed = |it: &&VariableId| system.norms.0[**it].is_none();
        let culprits = it.summands.iter().filter_map(|it| it.product.iter().find(is_unnormed));
        let culprits: indexmap::IndexSet<_> = culprits.collect();
        let message = format!(
            "{} is unnormed: no word leads it to ε, since every summand holds {}{}.",
            code(&it.name),
            if culprits.len() > 1 { "one of " } else { "" },
            list(culprits.iter().map(|&&it| code(&system.names[it])), 4),
        );
        Some(Diagnostic::new(Code::UnnormedVariable, home, message))
    });
    report(diagnostics.collect(), found);
}
