//! What the editor shows under the pointer, in Markdown. It never waits for a search.

use std::collections::{BTreeMap, BTreeSet};

use grammar_analysis::lr::{Outcome, Resolution};
use grammar_analysis::{Associativity, NonterminalId, ProductionId, Symbol, TerminalId, TokenSet};
use grammar_syntax::{TextRange, TextSize};
use salsa::Database;

use crate::Example;
use crate::db::{self, SourceFile};
use crate::diagnostics::lr;
use crate::lower::{Origin, PartKind};
use crate::view::{self, AutomatonView, GrammarView};
use crate::wording::{count, list, markdown_block, markdown_code};

const MOST_TOKENS: usize = 20;
const MOST_RESOLUTIONS: usize = 8;
const MOST_EXAMPLES: usize = 3;

#[derive(Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
}

pub(crate) fn hover(db: &dyn Database, file: SourceFile, offset: TextSize) -> Option<Hover> {
    let in_grammar = view::grammars(db, file).into_iter().find_map(|view| grammar(view, offset));
    in_grammar.or_else(|| view::automata(db, file).into_iter().find_map(|view| state(view, offset)))
}

fn grammar(view: GrammarView, offset: TextSize) -> Option<Hover> {
    let mut sections = examples(view, offset);
    sections.extend(subject(view, offset));
    let range = sections.last()?.0;
    Some(Hover {
        range,
        markdown: sections.into_iter().map(|it| it.1).collect::<Vec<_>>().join("\n\n---\n\n"),
    })
}

fn subject(view: GrammarView, offset: TextSize) -> Option<(TextRange, String)> {
    if let Some(production) = view.source.alternative_at(offset) {
        let part = |kind| {
            view.source
                .part(production, kind)
                .map(|it| it.range)
                .filter(|it| it.contains_inclusive(offset))
        };
        let opener =
            Some(view.source.alternatives[production].opener).filter(|it| it.contains(offset));
        if let Some(range) = opener.or(part(PartKind::Empty)) {
            return Some((range, alternative(view, production)));
        }
        if let Some(range) = part(PartKind::Prec) {
            let lender = view.grammar[production].precedence?;
            let decided = resolutions(view, |it| it.production == production);
            return Some((
                range,
                format!(
                    "This alternative takes its precedence from {}.\n\n{decided}",
                    spell(view, lender)
                ),
            ));
        }
    }
    let (symbol, range) = view.source.symbol_at(offset)?;
    Some(match symbol {
        Symbol::Nonterminal(it) => (range, nonterminal(view, it)),
        Symbol::Terminal(it) => (range, token(view, it)),
    })
}

/// The trees of the conflicts that are underlined at `offset`, if they have been found.
fn examples(view: GrammarView, offset: TextSize) -> Vec<(TextRange, String)> {
    let is_in_rule = view.source.rule_at(offset).is_some();
    let Some(parser) = (is_in_rule && lr::is_wanted(view)).then(|| view.parser()).flatten() else {
        return Vec::new();
    };
    let sections = parser.conflicts.iter().filter_map(|conflict| {
        let range = Some(view.source.focus(conflict.finding.at_fault))
            .filter(|it| it.contains_inclusive(offset))?;
        let example = Example::new(view, &parser.table, conflict.example.get()?.as_ref().ok()?);
        let title = match example.kind {
            "ambiguity" => "One input, two trees",
            "merge" => "Two contexts that LALR(1) merges",
            _ => "Two inputs that look alike at the dot",
        };
        let extent = lr::extent(&parser.table, &conflict.finding);
        Some((range, format!("**{title}** · {extent}\n\n{}", markdown_block(&example.drawing))))
    });
    sections.take(MOST_EXAMPLES).collect()
}

fn spell(view: GrammarView, symbol: impl Into<Symbol>) -> String {
    markdown_code(view.spell(symbol))
}

fn set(view: GrammarView, tokens: &TokenSet, has_empty: bool) -> String {
    let mut shown: Vec<_> =
        tokens.iter().take(MOST_TOKENS).map(|token| spell(view, token)).collect();
    shown.extend(has_empty.then(|| "ε".to_owned()));
    match tokens.iter().count().saturating_sub(MOST_TOKENS) {
        _ if shown.is_empty() => "∅".to_owned(),
        0 => shown.join(" "),
        more => format!("{} and {more} more", shown.join(" ")),
    }
}

fn type_tag(view: GrammarView, symbol: Symbol) -> String {
    view.source
        .symbol(symbol)
        .tag
        .map(|tag| format!(" of type {}", markdown_code(&view.text[tag])))
        .unwrap_or_default()
}

fn nonterminal(view: GrammarView, it: NonterminalId) -> String {
    let facts = view.facts();
    let is_nullable = facts.usefulness.is_nullable(it);
    let word = match facts.shortest.length(&[it.into()]) {
        Some(_) => markdown_code(&view.shortest_word(&[it.into()])),
        None => "none, since it derives no word".to_owned(),
    };
    format!(
        "**Nonterminal** {}{}, {}\n\n- FIRST: {}\n- FOLLOW: {}\n- Shortest word: {word}",
        spell(view, it),
        type_tag(view, it.into()),
        if is_nullable { "nullable" } else { "not nullable" },
        set(view, facts.sets.first(it), is_nullable),
        set(view, facts.sets.follow(it), false),
    )
}

fn alternative(view: GrammarView, production: ProductionId) -> String {
    let (facts, it) = (view.facts(), &view.grammar[production]);
    format!(
        "**Alternative** {}\n\n- FIRST: {}\n- Predict: {}",
        markdown_code(&view.production(production)),
        set(
            view,
            &facts.sets.first_of(&it.rhs, facts.usefulness),
            facts.usefulness.all_nullable(&it.rhs)
        ),
        set(view, &facts.sets.predict(it, facts.usefulness), false),
    )
}

fn token(view: GrammarView, it: TerminalId) -> String {
    let source = view.source.symbol(it);
    if source.origin == Origin::Undefined {
        return format!("**Undefined symbol** {}", spell(view, it));
    }
    let mut text =
        format!("**Token** {}{}", markdown_code(view.grammar.name(it)), type_tag(view, it.into()));
    text.extend(source.alias.as_ref().map(|alias| format!(", alias {}", markdown_code(alias))));
    let Some(precedence) = view.grammar.terminals[it].precedence else {
        return text + "\n\nIt has no precedence.";
    };
    let associativity = match precedence.associativity {
        Associativity::Left => "left-associative",
        Associativity::Right => "right-associative",
        Associativity::Nonassoc => "non-associative",
        Associativity::Undeclared => "without associativity",
    };
    let levels = view.source.declarations.iter().filter(|it| it.gives_precedence()).count();
    let decided = resolutions(view, |resolution| {
        resolution.token == it || view.grammar[resolution.production].precedence == Some(it)
    });
    format!(
        "{text}\n\nPrecedence {} of {levels}, {associativity}. Higher binds tighter.\n\n{decided}",
        precedence.level
    )
}

/// The conflicts that precedence settled, by alternative and outcome.
fn resolutions(view: GrammarView, is_relevant: impl Fn(&&Resolution) -> bool) -> String {
    let Some(parser) = view.parser() else {
        return "The LALR(1) automaton is too large to tell what it resolves.".to_owned();
    };
    let (mut grouped, mut total) = (BTreeMap::<_, BTreeSet<_>>::new(), 0);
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
    let more = grouped
        .len()
        .checked_sub(MOST_RESOLUTIONS)
        .filter(|&it| it > 0)
        .map(|it| format!("\n- and {it} more"));
    format!("It resolves {}:\n{}", count(total, "conflict"), lines.chain(more).collect::<String>())
}

fn state(view: AutomatonView, offset: TextSize) -> Option<Hover> {
    let mention = view.source.mentions.iter().find(|it| it.range.contains_inclusive(offset))?;
    let (automaton, state) = (view.automaton, mention.state);
    let roles = [(&automaton.starts, ", start"), (&automaton.finals, ", final")];
    let roles: String = roles.iter().filter(|it| it.0.contains(&state)).map(|it| it.1).collect();
    let show = |word: Option<Vec<_>>| {
        word.map_or("none".to_owned(), |word| markdown_code(&view.word(&word)))
    };
    let onwards =
        db::live_states(view.db, view.def).word(state).map(|word| word.into_iter().rev().collect());
    let markdown = format!(
        "**State** {}{roles}\n\n- Shortest word that reaches it: {}\n- Shortest word accepted from it: {}",
        markdown_code(&automaton.states[state]),
        show(db::reachable_states(view.db, view.def).word(state)),
        show(onwards),
    );
    Some(Hover { range: mention.range, markdown })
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

            - FIRST: `a` ε
            - FOLLOW: `$` `b`
            - Shortest word: `ε`"#]],
        );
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
    fn state() {
        check(
            "nfa N {\n start p\n final r\n p a -> p, x\n x ε -> y\n y b -> $0q\n q c -> z\n z d -> r\n}",
            expect![[r#"
                **State** `q`

                - Shortest word that reaches it: `a b`
                - Shortest word accepted from it: `c d`"#]],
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
