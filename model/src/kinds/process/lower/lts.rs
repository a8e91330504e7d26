//! Lowers `lts` blocks.

use automata::process::{Lts, Step};
use grammar_syntax::{SyntaxKind, Token};

use super::Names;
use crate::kinds::process::{Rules, SystemModel, SystemSource};
use crate::machines::Lowered;
use crate::outline::{Heading, NameKind, Outline};

pub(crate) fn lower(lines: &[Vec<Token>], heading: Heading) -> Lowered<SystemModel, SystemSource> {
    let mut states = Names::default();
    let mut actions = Names::default();
    let mut mentions = Vec::new();
    let mut source = SystemSource::default();
    let mut start = None;
    for line in lines {
        let words: Vec<_> =
            line.iter().copied().filter(|it| it.kind != SyntaxKind::Comma).collect();
        let first = mentions.len();
        let Some(arrow) = words.iter().position(|it| it.kind == SyntaxKind::Arrow) else {
            for &word in &words[1..] {
                let state = states.mention(NameKind::State, word, &mut mentions);
                start = if words[0].text == "start" { Some(state) } else { start };
            }
            continue;
        };
        states.mention(NameKind::State, words[0], &mut mentions);
        words[1..arrow]
            .iter()
            .for_each(|&it| _ = actions.mention(NameKind::Token, it, &mut mentions));
        words[arrow + 1..]
            .iter()
            .for_each(|&it| _ = states.mention(NameKind::State, it, &mut mentions));
        mentions[first].defines = true;
        let (before, targets) = mentions[first..].split_at(arrow);
        for action in &before[1..] {
            source.steps.extend(targets.iter().map(|target| {
                let source = before[0].number.into();
                let range = action.range.cover(target.range);
                (Step { source, action: action.number.into(), target: target.number.into() }, range)
            }));
        }
    }
    let start = start.or(source.steps.first().map(|it| it.0.source.index()));
    let start = Vec::from_iter(start.or((!states.0.is_empty()).then_some(0)));
    let steps = source.steps.iter().map(|it| it.0).collect();
    let lts = Lts::new(states.0.into_iter().collect(), actions.0.into_iter().collect(), steps);
    let model = SystemModel { rules: Rules::Finite { lts, unlisted: 0 }, start };
    Lowered {
        model: model.into(),
        outline: Outline { heading, mentions, keywords: "start states" },
        source,
    }
}
