//! Adds the BPA of a grammar whose alternatives all begin with a terminal.
//!
//! ```text
//! $0S -> a S S | b
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a S S | b
//!
//! bpa GProcess {
//!   S = a S S + b
//! }
//! ```

use automata::process::{Equations, VariableId};
use model::kinds::process::print;
use model::limits::too_large;
use model::wording::code;
use model::words::plain_name;
use rustc_hash::FxHashSet;

use crate::assist::conversion::{Edits, Site};
use crate::assist::{Conversion, Submenu};
use crate::db::GrammarDef;

pub(crate) const ASSIST: Conversion =
    Conversion { name: "to-bpa", submenu: Some(Submenu::OtherForm), title, perform, cures: &[] };

/// It is offered despite an empty alternative, so that the refusal can explain what to do.
fn title(site: &Site) -> Option<String> {
    let def = site.language.downcast::<GrammarDef>()?;
    let productions = def.model(site.db).grammar.productions();
    let fits = productions.iter().all(|it| it.rhs.first().is_none_or(|it| it.terminal().is_some()));
    (fits && !productions.is_empty()).then(|| "Write as a BPA".to_owned())
}

fn perform(site: &Site) -> Edits {
    let def = site.language.context_free(site.db).map_err(|_| too_large())?;
    let grammar = &def.model(site.db).grammar;
    let mut equations = Equations::from_grammar(grammar).map_err(|production| {
        format!(
            "{} has an empty alternative, but a process ends only by an action. `greibach` removes it, unless the language has the empty word.",
            code(grammar.name(grammar[production].lhs))
        )
    })?;
    for action in &mut equations.actions {
        *action = plain_name(action).into();
    }
    make_writable(&mut equations);
    let start: Vec<_> =
        grammar.start_symbols().take(1).map(|it| VariableId::new(it.index())).collect();
    site.add_text("Process", |name| Ok(print::equations(&equations, &start, name)))
}

/// A nonterminal may be any word, such as `<two words>`, and a variable may not.
fn make_writable(equations: &mut Equations) {
    let written = equations.variables.iter().filter(|it| !it.is_auxiliary);
    let mut taken: FxHashSet<_> = written.map(|it| it.name.to_string()).collect();
    for variable in
        equations.variables.iter_mut().filter(|it| !it.is_auxiliary && !print::is_plain(&it.name))
    {
        let words: Vec<_> = variable
            .name
            .split(|it: char| !it.is_alphanumeric())
            .filter(|it| !it.is_empty())
            .collect();
        let mut name =
            Some(words.join("_")).filter(|it| print::is_plain(it)).unwrap_or("X".to_owned());
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        variable.name = name.into();
    }
    for variable in equations.variables.indices() {
        if equations.variables[variable].is_auxiliary {
            let name = print::sum(equations, &equations.variables[variable].summands, &|it| {
                taken.contains(it)
            });
            equations.variables[variable].name = name.into();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_leading_nonterminal_rules_it_out() {
        check_not_offered_by(&ASSIST, "$0S -> S a | b");
    }
}
