//! What the editor shows under the pointer, in Markdown. It never waits for an example. Its one
//! search, for a lost sentence, is short and is remembered.

use std::collections::{BTreeMap, BTreeSet};

use grammar_analysis::classes::leading_and_trailing;

use grammar_analysis::lr::{Outcome, Resolution};
use grammar_analysis::{
    Associativity, END, NonterminalId, ParserClass, Production, ProductionId, Symbol, TerminalId,
    TokenSet, Words,
};
use grammar_syntax::{TextRange, TextSize};
use model::grammar::operators::OperatorKind;
use model::grammar::source_map::{Origin, PartKind};
use model::limits;
use model::wording::{count, list, markdown_code, sentence};
use salsa::Database;

use super::conflict_hover;
use super::view::{self, GrammarView};
use crate::db::{self, SourceFile};
use crate::definition::Hover;

const MOST_TOKENS: usize = 20;
const MOST_RESOLUTIONS: usize = 8;

pub(crate) fn hover(view: GrammarView, offset: TextSize) -> Option<Hover> {
    let mut sections = conflict_hover::sections(view, offset);
    sections.extend(description(view, offset));
    let range = sections.last()?.range;
    let texts: Vec<_> = sections.into_iter().map(|section| section.markdown).collect();
    Some(Hover { range, markdown: texts.join("\n\n---\n\n") })
}

/// Of the alternative, `%prec`, operator or symbol at `offset`.
fn description(view: GrammarView, offset: TextSize) -> Option<Hover> {
    if let Some(production) = view.source.alternative_at(offset) {
        let part = |kind| {
            let range = view.source.part(production, kind)?.range;
            range.contains_inclusive(offset).then_some(range)
        };
        let opener =
            Some(view.source.alternatives[production].opener).filter(|it| it.contains(offset));
        if let Some(range) = opener.or(part(PartKind::Empty)) {
            return Some(Hover { range, markdown: alternative(view, production) });
        }
        if let Some(range) = part(PartKind::Prec) {
            let lender = spell(view, view.grammar[production].precedence?);
            let decided = resolutions(view, |it| it.production == production);
            let markdown =
                format!("This alternative takes its precedence from {lender}.\n\n{decided}");
            return Some(Hover { range, markdown });
        }
    }
    let on_name = view.source.symbol_at(offset);
    if let Some((rule, source)) = view.source.operator_at(offset)
        && on_name.is_none_or(|(_, name)| name.end() == offset)
    {
        return Some(Hover { range: source.range, markdown: nonterminal(view, rule) });
    }
    let (symbol, range) = on_name?;
    let markdown = match symbol {
        Symbol::Nonterminal(it) => nonterminal(view, it),
        Symbol::Terminal(it) => token(view, it),
    };
    Some(Hover { range, markdown })
}

fn spell(view: GrammarView, symbol: impl Into<Symbol>) -> String {
    markdown_code(view.spell(symbol))
}

fn set(members: impl Iterator<Item = String>) -> String {
    let mut members = members.map(|it| if it == "ε" { it } else { markdown_code(&it) });
    let shown: Vec<_> = members.by_ref().take(MOST_TOKENS).collect();
    match members.count() {
        _ if shown.is_empty() => "∅".to_owned(),
        0 => shown.join(" "),
        more => format!("{} and {more} more", shown.join(" ")),
    }
}

fn tokens(view: GrammarView, tokens: &TokenSet) -> String {
    set(tokens.iter().map(|it| view.spell(it).to_owned()))
}

/// A list item for FIRSTk of `symbols`, with the k of `%parser`. With `rule`, FOLLOWk of that comes
/// after them, and the end of input is shown.
fn words(
    view: GrammarView,
    title: &str,
    symbols: &[Symbol],
    rule: Option<NonterminalId>,
) -> String {
    let least_k = view.file.settings(view.db).k;
    let k = view.classes().iter().map(|class| class.k()).fold(least_k, usize::max);
    let facts = view.facts();
    if k <= 1 {
        let members = match rule {
            Some(rule) => {
                facts.sets.predict(&Production::new(rule, symbols.to_vec()), facts.usefulness)
            }
            None => facts.sets.first_of(symbols, facts.usefulness),
        };
        let empty =
            (rule.is_none() && facts.usefulness.all_nullable(symbols)).then(|| "ε".to_owned());
        let tokens = members.iter().map(|it| view.spell(it).to_owned());
        return format!("- {title}: {}", set(empty.into_iter().chain(tokens)));
    }
    let members = db::sets_k(view.db, view.def, k).as_ref().ok().and_then(|sets| {
        let tails = rule.map_or(Words::from([Vec::new()]), |rule| sets.follow[rule].clone());
        db::with_budget(view.db, limits::SETS, |budget| sets.first_before(symbols, tails, budget))
            .ok()
    });
    let spell = |word: &Vec<TerminalId>| {
        let end = (rule.is_some() && word.len() < k).then_some(&END);
        sentence(word.iter().chain(end).map(|&it| view.spell(it)), k)
    };
    format!(
        "- {title} (k = {k}): {}",
        members.map_or("too large to compute".to_owned(), |it| set(it.iter().map(spell)))
    )
}

/// The FIRST set of the selected symbols, if there are at least two.
pub(crate) fn selection(
    db: &dyn Database,
    file: SourceFile,
    selection: TextRange,
) -> Option<Hover> {
    view::grammars(db, file).into_iter().find_map(|view| {
        let parts = view.source.symbols(view.source.alternatives_around(selection).last()?);
        let parts: Vec<_> = parts
            .filter(|it| it.kind != PartKind::Implied)
            .filter(|it| it.range.intersect(selection).is_some_and(|it| !it.is_empty()))
            .collect();
        let symbols: Vec<_> = parts.iter().filter_map(|it| it.symbol).collect();
        let [first, .., last] = parts[..] else { return None };
        let markdown = format!(
            "**Symbols** {}\n\n{}",
            markdown_code(&view.form(&symbols)),
            words(view, "FIRST", &symbols, None)
        );
        Some(Hover { range: first.range.cover(last.range), markdown })
    })
}

fn type_tag(view: GrammarView, symbol: Symbol) -> String {
    view.tag(symbol).map(|tag| format!(" of type {}", markdown_code(tag))).unwrap_or_default()
}

fn nonterminal(view: GrammarView, rule: NonterminalId) -> String {
    let facts = view.facts();
    let alone = [rule.into()];
    let word = match facts.shortest.length(&alone) {
        Some(_) => markdown_code(&view.shortest_word(&alone)),
        None => "none, since it derives no word".to_owned(),
    };
    let mut lines =
        vec![words(view, "FIRST", &alone, None), words(view, "FOLLOW", &[], Some(rule))];
    if view.classes().contains(&ParserClass::OperatorPrecedence) {
        let sets = ["LEADING", "TRAILING"].into_iter().zip(leading_and_trailing(view.grammar));
        lines.extend(sets.map(|(title, sets)| format!("- {title}: {}", tokens(view, &sets[rule]))));
    }
    let nullable = if facts.usefulness.is_nullable(rule) { "nullable" } else { "not nullable" };
    let title = match view.model.operator(rule).map(|it| it.kind) {
        None => "Nonterminal",
        Some(OperatorKind::Group) => "Group",
        Some(OperatorKind::Optional) => "Option",
        Some(OperatorKind::Class) => "Characters",
        Some(OperatorKind::Exception) => "Exception",
        Some(_) => "Repetition",
    };
    format!(
        "**{title}** {}{}, {nullable}\n\n{}\n- Shortest word: {word}",
        spell(view, rule),
        type_tag(view, rule.into()),
        lines.join("\n")
    )
}

fn alternative(view: GrammarView, production: ProductionId) -> String {
    let Production { lhs, rhs, .. } = &view.grammar[production];
    let first = words(view, "FIRST", rhs, None);
    let predict = words(view, "Predict", rhs, Some(*lhs));
    format!("**Alternative** {}\n\n{first}\n{predict}", markdown_code(&view.production(production)))
}

fn token(view: GrammarView, token: TerminalId) -> String {
    let source = view.source.symbol(token);
    if source.origin == Origin::Undefined {
        return format!("**Undefined symbol** {}", spell(view, token));
    }
    let name = markdown_code(view.grammar.name(token));
    let mut text = format!("**Token** {name}{}", type_tag(view, token.into()));
    if let Some(alias) = &source.alias {
        text += &format!(", alias {}", markdown_code(alias));
    }
    let Some(precedence) = view.grammar.terminals[token].precedence else {
        return text + if view.profile().has_precedence { "\n\nIt has no precedence." } else { "" };
    };
    let associativity = match precedence.associativity {
        Associativity::Left => "left-associative",
        Associativity::Right => "right-associative",
        Associativity::Nonassoc => "non-associative",
        Associativity::Undeclared => "without associativity",
    };
    let levels = view.source.declarations.iter().filter(|it| it.gives_precedence()).count();
    let decided = resolutions(view, |resolution| {
        resolution.token == token || view.grammar[resolution.production].precedence == Some(token)
    });
    format!(
        "{text}\n\nPrecedence {} of {levels}, {associativity}. Higher binds tighter.\n\n{decided}",
        precedence.level
    )
}

/// The conflicts that precedence settled, by alternative and outcome.
fn resolutions(view: GrammarView, is_relevant: impl Fn(&&Resolution) -> bool) -> String {
    let Some(parser) = view.parser() else {
        return "The LR automaton is too large to tell what it resolves.".to_owned();
    };
    let mut grouped = BTreeMap::<_, BTreeSet<_>>::new();
    let mut total = 0;
    for resolution in parser.table.resolutions().iter().filter(is_relevant) {
        grouped
            .entry((resolution.production, resolution.outcome))
            .or_default()
            .insert(resolution.token);
        total += 1;
    }
    if total == 0 {
        return "It resolves no conflict.".to_owned();
    }
    let lines = grouped.iter().take(MOST_RESOLUTIONS).map(|(&(production, outcome), tokens)| {
        let verdict = match outcome {
            Outcome::Shift => "shift",
            Outcome::Reduce => "reduce",
            Outcome::Error => "syntax error",
        };
        let tokens = list(tokens.iter().map(|&it| spell(view, it)), 6);
        format!("\n- {} before {tokens}: {verdict}", markdown_code(&view.production(production)))
    });
    let omitted = grouped.len().saturating_sub(MOST_RESOLUTIONS);
    let more = (omitted > 0).then(|| format!("\n- and {omitted} more"));
    format!("It resolves {}:\n{}", count(total, "conflict"), lines.chain(more).collect::<String>())
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::testing::Fixture;

    fn check(text: &str, expected: Expect) {
        let fixture = Fixture::new(text);
        fixture.analysis().find_examples(fixture.file, &mut || ()).unwrap();
        let hover = fixture.analysis().hover(fixture.file, fixture.selection.start()).unwrap();
        expected.assert_eq(&hover.unwrap().markdown);
    }

    #[test]
    fn nonterminal() {
        check(
            "S -> $0A b | A\nA -> a A | ε",
            expect![[r#"
                **Nonterminal** `A`, nullable

                - FIRST: ε `a`
                - FOLLOW: `$` `b`
                - Shortest word: `ε`"#]],
        );
    }

    #[test]
    fn sets_follow_the_classes_of_the_grammar() {
        check(
            "%parser LL(2) operator-precedence\nS -> $0A b\nA -> a A | c",
            expect![[r#"
            **Nonterminal** `A`, not nullable

            - FIRST (k = 2): `a a` `a c` `c`
            - FOLLOW (k = 2): `b $`
            - LEADING: `a` `c`
            - TRAILING: `a` `c`
            - Shortest word: `c`"#]],
        );
    }

    #[test]
    fn a_selection_has_a_first_set() {
        let fixture = Fixture::new("%parser LL(2)\nS -> c $0A b$0 c\nA -> a A | ε");
        let hover =
            fixture.analysis().hover_selection(fixture.file, fixture.selection).unwrap().unwrap();
        assert_eq!(hover.markdown, "**Symbols** `A b`\n\n- FIRST (k = 2): `b` `a b` `a a`");
    }

    #[test]
    fn bar() {
        check(
            "%parser LL(1)\nS -> A b\nA -> a $0| ε",
            expect![[r#"
            **Alternative** `A -> ε`

            - FIRST: ε
            - Predict: `b`"#]],
        );
    }

    #[test]
    fn operator_with_what_it_resolves() {
        check(
            "%token <op> PLUS \"+\"\n%left $0PLUS\n%nonassoc '<'\n%%\ne: e \"+\" e | e '<' e | 'n';",
            expect![[r#"
                **Token** `PLUS` of type `<op>`, alias `"+"`

                Precedence 1 of 2, left-associative. Higher binds tighter.

                It resolves 3 conflicts:

                - `e: e "+" e` before `'<'`: shift
                - `e: e "+" e` before `"+"`: reduce
                - `e: e '<' e` before `"+"`: reduce"#]],
        );
    }

    #[test]
    fn prec() {
        check(
            "%left -\n%precedence NEG\nE -> E - E | - E %p$0rec NEG | n",
            expect![[r#"
            This alternative takes its precedence from `NEG`.

            It resolves 1 conflict:

            - `E -> - E` before `-`: reduce"#]],
        );
    }

    #[test]
    fn conflict() {
        check(
            "S -> $0if C S | if C S else S | go\nC -> ( id )",
            expect![[r#"
                **One input, two trees** · 1 conflict in state 7

                ```text
                        ┌─────── S ────────┐
                Shift        ┌───── S ─────┐
                        if C if C S • else S
                Reduce       └─ S ──┘
                        └─────── S ────────┘
                Tokens  if ( id ) if ( id ) go • else go
                ```

                ---

                **Token** `if`

                It has no precedence."#]],
        );
    }

    #[test]
    fn long_sets_are_cut_and_symbols_stay_text() {
        let tokens: Vec<_> = (0..30).map(|n| format!("t{n}")).collect();
        check(
            &format!("$0S -> '`<b>' | {}", tokens.join(" | ")),
            expect![[r#"
            **Nonterminal** `S`, not nullable

            - FIRST: `` '`<b>' `` `t0` `t1` `t2` `t3` `t4` `t5` `t6` `t7` `t8` `t9` `t10` `t11` `t12` `t13` `t14` `t15` `t16` `t17` `t18` and 11 more
            - FOLLOW: `$`
            - Shortest word: `` '`<b>' ``"#]],
        );
    }
}
