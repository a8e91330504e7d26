//! Operators: the precedence that they usually have, and rewriting them as levels.

use grammar_analysis::lr::{self, Outcome};
use grammar_analysis::transform::{Draft, Operator};
use grammar_analysis::{Associativity, Precedence, ProductionId, TerminalId};

use super::catalog::rules;
use super::offer::{Offer, Target};
use crate::Code;
use crate::view::GrammarView;

/// From loosest to tightest, as in C and in arithmetic.
const USUAL: &[(Associativity, &str)] = &[
    (Associativity::Left, ", ; comma"),
    (Associativity::Right, "= := += -= *= /= assign"),
    (Associativity::Right, "? : -> => → ⇒ implies"),
    (Associativity::Left, "|| ∨ or"),
    (Associativity::Left, "&& ∧ and"),
    (Associativity::Right, "¬ not"),
    (Associativity::Left, "| ∪"),
    (Associativity::Left, "& ∩"),
    (Associativity::Left, "== != <> eq ne neq"),
    (Associativity::Left, "< > <= >= lt gt le ge"),
    (Associativity::Left, "<< >>"),
    (Associativity::Left, "+ - − plus minus add sub"),
    (Associativity::Left, "* / % × ÷ · times mul mult star div divide slash mod"),
    (Associativity::Right, "^ ** pow power"),
    (Associativity::Right, "! ~ neg uminus"),
    (Associativity::Left, ". ( [ ++ --"),
];

/// The level of `+` and `-` in that list, from 1.
pub(super) const SUMS: u32 = 12;

/// Operators that nobody knows bind tightest, each on a level of its own.
pub(super) fn usual_precedence(view: GrammarView, token: TerminalId) -> Precedence {
    let names = [Some(view.grammar.name(token)), view.source.symbol(token).alias.as_deref()];
    let names: Vec<_> =
        names.into_iter().flatten().map(|it| it.trim_matches(['\'', '"']).to_lowercase()).collect();
    let is_named =
        |sign: &str| names.iter().any(|name| name == sign || name.rsplit('_').next() == Some(sign));
    match USUAL.iter().position(|(_, signs)| signs.split(' ').any(is_named)) {
        Some(at) => Precedence { level: at as u32 + 1, associativity: USUAL[at].0 },
        None => Precedence {
            level: (USUAL.len() + token.index()) as u32,
            associativity: Associativity::Left,
        },
    }
}

/// Follows the declarations if they decide everything, and the usual order if there are none.
pub(super) fn levels<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let draft = Draft::new(view.grammar);
    let offer = |rule| {
        let operators = draft.operators(rule)?;
        let lender =
            |it: &Operator| it.has_right_operand.then(|| view.grammar[it.production].precedence);
        let tokens = operators
            .iter()
            .flat_map(|it| it.token.map(Some).into_iter().chain(lender(it)))
            .collect::<Option<Vec<_>>>()?;
        let is_declared = tokens.iter().any(|&it| view.grammar.terminals[it].precedence.is_some());
        let precedence = move |it: TerminalId| {
            if is_declared {
                view.grammar.terminals[it].precedence
            } else {
                Some(usual_precedence(view, it))
            }
        };
        let decide = move |production: ProductionId, token: TerminalId| {
            let mut own = precedence(view.grammar[production].precedence?)?;
            let other = precedence(token)?;
            let is_prefix = view.grammar[production].rhs[0].terminal().is_some();
            // By custom a sign binds tighter than the products, whatever its infix twin does.
            if !is_declared && is_prefix && own.level == SUMS {
                own.level += 1;
            }
            lr::resolve(own, other)
        };
        let pairs = || {
            operators.iter().filter(|it| it.has_right_operand).flat_map(|left| {
                operators.iter().filter_map(|right| Some((left.production, right.token?)))
            })
        };
        pairs().try_for_each(|(production, token)| decide(production, token).map(drop))?;
        let order = if is_declared { "its declared precedences" } else { "the usual precedences" };
        let title = format!("Rewrite {} as levels, by {order}", view.quoted(rule));
        let mut offer = Offer::new(title, &[Code::ShiftReduceConflict], move |draft, budget| {
            draft.introduce_levels(
                rule,
                &operators,
                |production, token| decide(production, token).unwrap_or(Outcome::Shift),
                budget,
            )
        });
        offer.terms.replaces_precedence = true;
        Some(offer)
    };
    rules(view, target).into_iter().filter_map(offer).collect()
}
