//! A comparison for programs.

use ide::{Diagnostic, DiffReport, GrammarDiff};
use serde_json::{Value, json};

use crate::cli::render::Source;

pub(super) fn report(report: &DiffReport, sources: &[Source; 2]) -> Value {
    json!({
        "old": sources[0].input.name,
        "new": sources[1].input.name,
        "grammars": Value::from_iter(report.grammars.iter().map(|it| grammar(it, sources))),
        "only_old": report.only_old,
        "only_new": report.only_new,
        "conflicts_of_new": Value::from_iter(report.gained_with_new.iter().map(|it| sources[1].summary(it))),
    })
}

fn grammar(diff: &GrammarDiff, [old, new]: &[Source; 2]) -> Value {
    let counts = diff.counts.map(|counts| {
        counts
            .map(|it| json!({ "shift_reduce": it.shift_reduce, "reduce_reduce": it.reduce_reduce }))
    });
    let [before, after] = counts.unwrap_or_default();
    let conflicts = |source: &Source, all: &[Diagnostic]| {
        Value::from_iter(all.iter().map(|it| source.summary(it)))
    };
    let reparsed = diff
        .reparsed
        .iter()
        .map(|it| json!({ "sentence": it.sentence, "old": it.trees[0], "new": it.trees[1] }));
    json!({
        "name": diff.name,
        "conflicts": { "old": before, "new": after, "gained": conflicts(new, &diff.gained), "lost": conflicts(old, &diff.lost) },
        "accepted": diff.accepted,
        "rejected": diff.rejected,
        "reparsed": Value::from_iter(reparsed),
        "searched": {
            "exhaustive_length": diff.exhaustive_length,
            "aimed_sentences": diff.aimed_sentences,
            "trees": diff.compares_trees,
            "undecided": diff.has_doubts,
        },
    })
}
