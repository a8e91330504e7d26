//! Lowers Aldebaran files.

use automata::process::{Lts, Step};
use automata::{LetterId, StateId};
use grammar_syntax::aldebaran::{self, Aldebaran, Number};
use grammar_syntax::{SyntaxError, TextRange, TextSize};
use smol_str::ToSmolStr;

use crate::diagnostic::{Code, Diagnostic};
use crate::document::Document;
use crate::kinds::process::{Rules, SystemModel, SystemSource, WrittenStep, limits};
use crate::machines::Lowered;
use crate::numbering::Numbering;
use crate::outline::{Heading, Mention, NameKind, Outline};

pub(crate) fn lower_file(text: &str, document: &mut Document) {
    let file = aldebaran::read(text);
    document.problems.extend(file.errors.iter().map(|it| diagnostic(&file, it)));
    let declared =
        file.header.map_or(0, |it| usize::try_from(it.states.value).unwrap_or(usize::MAX));
    if let Some(header) = file.header.filter(|_| declared > limits::DECLARED_STATES) {
        let message = format!(
            "The header declares more than {} states. Those that no transition names are only counted.",
            limits::DECLARED_STATES
        );
        document.problems.push(Diagnostic::new(Code::LimitExceeded, header.states.range, message));
    }
    // States below `dense` keep their numbers. The bound keeps memory linear in the text, and is
    // high enough to include a state without transitions if the file has one.
    let dense = declared.min(2 * file.transitions.len() + 2);
    let mut sparse = Numbering::<u64>::default();
    let mut state = |Number { value, .. }| match value < dense as u64 {
        true => StateId::new(value as usize),
        false => StateId::new(dense + sparse.number(value)),
    };
    let mut actions = Numbering::<&str>::default();
    let start = file.header.map(|header| (state(header.initial), header.initial.range));
    let steps = file.transitions.iter().map(|transition| Step {
        source: state(transition.source),
        action: LetterId::new(actions.number(&text[transition.label])),
        target: state(transition.target),
    });
    let steps: Vec<_> = steps.collect();
    let navigable =
        if steps.len() <= limits::NAVIGABLE_TRANSITIONS { steps.clone() } else { Vec::new() };
    let states = (0..dense as u64).chain(sparse.into_names()).map(|it| it.to_smolstr()).collect();
    let lts = Lts::new(states, actions.into_names().map(Into::into).collect(), steps);

    let mention = |state: StateId, range, defines| {
        let name = lts.states[state].clone();
        Mention { kind: NameKind::State, number: state.index(), name, range, defines }
    };
    let mut mentions = Vec::from_iter(start.map(|(state, range)| mention(state, range, false)));
    let mut source = SystemSource::default();
    for (step, written) in navigable.into_iter().zip(&file.transitions) {
        let number = step.action.index();
        let name = lts.actions[step.action].clone();
        mentions.extend([
            mention(step.source, written.source.range, true),
            Mention { kind: NameKind::Token, number, name, range: written.label, defines: false },
            mention(step.target, written.target.range, false),
        ]);
        let range = written.source.range.cover(written.target.range);
        source.steps.push(WrittenStep { step, range });
    }
    let anchor = file.header.map(|it| it.range).unwrap_or_default();
    let heading = Heading { name: None, anchor, range: TextRange::up_to(TextSize::of(text)) };
    let rules = Rules::Finite { unlisted: declared.saturating_sub(lts.states.len()), lts };
    let start = Vec::from_iter(start.map(|(state, _)| state.index()));
    let model = SystemModel { rules, start }.into();
    let outline = Outline { heading, mentions, keywords: "" };
    document.machines.push(Lowered { model, outline, source });
}

fn diagnostic(file: &Aldebaran, error: &SyntaxError) -> Diagnostic {
    let is_count = file
        .header
        .is_some_and(|it| [it.transitions.range, it.states.range].contains(&error.range));
    let diagnostic = Diagnostic::from(error);
    if is_count { Diagnostic { code: Code::CountMismatch, ..diagnostic } } else { diagnostic }
}
