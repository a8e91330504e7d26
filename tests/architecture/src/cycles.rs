//! Among the modules that share a folder, imports point one way.
//!
//! A folder counts with all that is in it. Its `mod.rs` may both list its children and hold what they
//! share, so it takes no part. The root of a crate does, or it could hide any cycle.

use std::collections::BTreeMap;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

use crate::source::{Crate, Names};

/// One step from a module to its sibling, with an import that causes it.
type Steps = BTreeMap<(Names, Names), String>;

fn steps(source: &Crate) -> Steps {
    let mut steps = Steps::new();
    for (from, module) in &source.modules {
        // A lone name is a local, or comes from a `use`, which is a longer path.
        for path in module.paths.iter().filter(|path| path.len() > 1) {
            let Some(to) = source.home(from, path) else { continue };
            let shared = from.iter().zip(&to).take_while(|(one, other)| one == other).count();
            let sibling = |names: &Names| names[..names.len().min(shared + 1)].to_vec();
            let are_siblings = from.len() > shared && to.len() > shared;
            if are_siblings || shared == 0 && *from != to {
                let cause = format!("{} uses {}", source.label(from), path.join("::"));
                steps.entry((sibling(from), sibling(&to))).or_insert(cause);
            }
        }
    }
    steps
}

/// For each cycle, the imports that make it.
fn cycles(source: &Crate) -> Vec<String> {
    let steps = steps(source);
    let graph = DiGraphMap::<_, ()>::from_edges(steps.keys().map(|(from, to)| (from, to)));
    let describe = |members: Vec<&Names>| {
        let inside =
            steps.iter().filter(|((from, to), _)| members.contains(&from) && members.contains(&to));
        inside.map(|(_, cause)| format!("{cause}\n")).collect()
    };
    tarjan_scc(&graph).into_iter().filter(|members| members.len() > 1).map(describe).collect()
}

#[test]
fn no_crate_has_a_cycle() {
    let folders = [
        "grammar-syntax",
        "grammar-analysis",
        "automata",
        "model",
        "ide",
        "server/session",
        "server",
        "xtask",
    ];
    let found: Vec<_> = folders.iter().flat_map(|folder| cycles(&Crate::read(folder))).collect();
    assert!(found.is_empty(), "these imports make cycles:\n\n{}", found.join("\n"));
}

#[test]
fn a_cycle_is_found_however_it_is_written() {
    let count = |text: &str| cycles(&Crate::sample("sample", text)).len();
    let ways_back = [
        "use crate::a::A;",
        "use super::a::*;",
        "use crate::{a::{self}}; fn f() { a::f() }",
        "use crate::Exported;",
        "fn f() { vec![crate::a::A]; }",
        "mod deep { use crate::a::A; }",
    ];
    for back in ways_back {
        let text =
            format!("pub use a::A as Exported; mod a {{ use crate::b::B; }} mod b {{ {back} }}");
        assert_eq!(count(&text), 1, "{back}");
    }
    assert_eq!(count("mod f { mod a { use super::b::B; } mod b { use super::a::A; } }"), 1);
    assert_eq!(count("fn shared() { a::f() } mod a { use crate::shared; }"), 1);
    assert_eq!(count("mod a { use crate::b::B; } mod b { #[cfg(test)] use crate::a::A; }"), 0);
}
