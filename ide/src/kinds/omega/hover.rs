//! Hovers on an ω-automaton's name, states and propositions.

use automata::StateId;
use automata::omega::OmegaAutomaton;
use grammar_analysis::GaveUp;
use grammar_syntax::TextSize;
use model::kinds::omega::{Condition, spelling};
use model::wording::{LONGEST_FORM, count, list, markdown_code, sentence};

use super::{OmegaDef, OmegaView, operations, properties};
use crate::{Hover, NameKind};

pub(crate) fn hover(view: OmegaView, offset: TextSize) -> Option<Hover> {
    let automaton = view.def.model(view.db);
    let anchor = view.outline.heading.anchor;
    if automaton.states.is_empty() {
        return None;
    }
    if anchor.contains_inclusive(offset) {
        let kind = spelling::kind(automaton);
        let states = count(automaton.states.len(), "state");
        let markdown = format!(
            "**{kind}** with {states}\n\n{}\n\n- A word that it accepts: {}",
            spelling::acceptance(automaton, markdown_code),
            example(view, view.def)
        );
        return Some(Hover { range: anchor, markdown });
    }
    let mention = view.outline.mention_at(offset)?;
    let markdown = match mention.kind {
        NameKind::State => state(view, automaton, StateId::new(mention.number)),
        NameKind::Token if view.source.condition == Condition::Marks => {
            format!("**Proposition** {} {}", mention.number, markdown_code(&mention.name))
        }
        _ => return None,
    };
    Some(Hover { range: mention.range, markdown })
}

fn example<'db>(view: OmegaView<'db>, def: OmegaDef<'db>) -> String {
    let automaton = def.model(view.db);
    match properties::example(view.db, def) {
        Ok(Some((word, _))) => markdown_code(&spelling::word(&automaton.alphabet, word)),
        Ok(None) => "none".to_owned(),
        Err(GaveUp) => "the search ran out of budget".to_owned(),
    }
}

fn state(view: OmegaView, automaton: &OmegaAutomaton, state: StateId) -> String {
    let marks = &automaton.states[state].marks;
    let mut roles = String::from(if automaton.starts.contains(&state) { ", start" } else { "" });
    if automaton.is_buchi() {
        roles.extend(marks.iter().map(|_| ", final"));
    } else if view.source.condition == Condition::Marks {
        roles.extend(marks.first().map(|_| format!(", marked {}", spelling::marks(marks))));
    } else {
        let holding =
            view.source.sets.iter().filter(|set| set.iter().any(|&(member, _)| member == state));
        let spelt = holding.map(|set| {
            let members = set.iter().map(|&(member, _)| member);
            markdown_code(&spelling::states(automaton, members))
        });
        let sets = list(spelt, 4);
        if !sets.is_empty() {
            roles += &format!(", in {sets}");
        }
    }
    let reaching = automaton.word_reaching(state).map_or("none".to_owned(), |word| {
        let names: Vec<_> = word.iter().map(|letter| automaton.alphabet.name(letter)).collect();
        markdown_code(&sentence(names.iter().map(String::as_str), LONGEST_FORM))
    });
    format!(
        "**State** {}{roles}\n\n- Shortest word that reaches it: {reaching}\n- A word accepted from it: {}",
        markdown_code(&automaton.states[state].name),
        example(view, operations::started_at(view.db, view.def, state)),
    )
}
