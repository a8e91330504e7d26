//! Lowers `lts` blocks.

use automata::process::{Lts, Step};
use automata::{LetterId, StateId};
use grammar_syntax::{Node, Token, ast};

use super::name;
use crate::kinds::process::{Rules, SystemModel, SystemSource, WrittenStep};
use crate::machines::Lowered;
use crate::numbering::Numbering;
use crate::outline::{Heading, Mention, NameKind, Outline};

#[derive(Default)]
struct Lowering {
    states: Numbering,
    actions: Numbering,
    mentions: Vec<Mention>,
    source: SystemSource,
    declared_start: Option<StateId>,
}

pub(crate) fn lower(block: Node, heading: Heading) -> Lowered<SystemModel, SystemSource> {
    let mut lowering = Lowering::default();
    for item in block.items() {
        match item {
            ast::Item::Declaration(line) => lowering.declaration(line),
            ast::Item::Transition(line) => lowering.transition(&line),
            _ => {}
        }
    }
    let Lowering { states, actions, mentions, source, declared_start } = lowering;
    let steps: Vec<_> = source.steps.iter().map(|written| written.step).collect();
    let first_source = steps.first().map(|step| step.source);
    let first_state = (!states.is_empty()).then_some(StateId::new(0));
    let start = Vec::from_iter(declared_start.or(first_source).or(first_state).map(StateId::index));
    let lts = Lts::new(states.into_names().collect(), actions.into_names().collect(), steps);
    let model = SystemModel { rules: Rules::Finite { lts, unlisted: 0 }, start };
    let outline = Outline { heading, mentions, keywords: "start states" };
    Lowered { model: model.into(), outline, source }
}

impl Lowering {
    fn declaration(&mut self, line: ast::Declaration) {
        for token in line.arguments() {
            let state = self.state(token, false);
            if line.keyword.text == "start" {
                self.declared_start = Some(state);
            }
        }
    }

    fn transition(&mut self, line: &ast::Transition) {
        let source = self.state(line.source, true);
        let actions: Vec<_> = line.inputs.iter().map(|&it| self.action(it)).collect();
        let targets: Vec<_> = line.targets.iter().map(|&it| self.state(it, false)).collect();
        for (&action, written_action) in actions.iter().zip(&line.inputs) {
            for (&target, written_target) in targets.iter().zip(&line.targets) {
                let range = written_action.range.cover(written_target.range);
                self.source
                    .steps
                    .push(WrittenStep { step: Step { source, action, target }, range });
            }
        }
    }

    fn state(&mut self, token: Token, defines: bool) -> StateId {
        let mention = self.states.mention(NameKind::State, name(token), token.range, defines);
        let state = StateId::new(mention.number);
        self.mentions.push(mention);
        state
    }

    fn action(&mut self, token: Token) -> LetterId {
        let mention = self.actions.mention(NameKind::Token, name(token), token.range, false);
        let action = LetterId::new(mention.number);
        self.mentions.push(mention);
        action
    }
}
