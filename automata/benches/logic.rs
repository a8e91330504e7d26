//! Compiles "the 16th symbol from the end is `a`" beside MONA, with its quantifiers in front and
//! nested. It fails if a ratio misses the target.

mod timing;

use std::process::{Command, ExitCode};

use automata::LetterId;
use automata::logic::{Atom, Item, Sentence, Sort, Variable, VariableId};
use grammar_analysis::Budget;
use timing::fastest;

const PLACE: usize = 16;
const TARGET: f64 = 2.0;

/// Each variable with what is said of it: `x0` holds an `a`, and the others follow it to the end.
fn sentence(is_nested: bool) -> Sentence {
    let places = || (0..PLACE).map(VariableId::new);
    let mut items = vec![Item::Atom(Atom::Letter(LetterId::new(0), VariableId::new(0)))];
    items.extend(places().skip(1).map(|it| Item::Atom(Atom::Successor(it - 1, it))));
    items.push(Item::Atom(Atom::Last(VariableId::new(PLACE - 1))));
    if is_nested {
        items.extend(places().rev().flat_map(|place| [Item::And, Item::Exists(place)]));
    } else {
        items.extend(places().map(|_| Item::And).chain(places().rev().map(Item::Exists)));
    }
    let variable = |at| Variable { name: format!("x{at}").into(), sort: Sort::Position };
    let letters = ["a", "b"].into_iter().map(Into::into).collect();
    Sentence { letters, variables: (0..PLACE).map(variable).collect(), items }
}

fn for_mona(is_nested: bool) -> String {
    let mut prefix = "ex1 x0: ".to_owned();
    let mut body = "x0 in A".to_owned();
    for place in 1..PLACE {
        let quantifier = format!("ex1 x{place}: ");
        let (early, late) = if is_nested { ("", &*quantifier) } else { (&*quantifier, "") };
        prefix += early;
        body += &format!(" & {late}x{place} = x{} + 1", place - 1);
    }
    format!("m2l-str;\nvar2 A;\n{prefix}{body} & x{} = max $;\n", PLACE - 1)
}

fn main() -> ExitCode {
    let mut is_met = true;
    for (form, is_nested) in [("quantifiers in front", false), ("nested quantifiers", true)] {
        let sentence = sentence(is_nested);
        let ours = fastest(5, || {
            let automaton = sentence.compile(&mut Budget::steps(usize::MAX)).unwrap();
            assert_eq!(automaton.states.len(), 1 << PLACE);
        });
        println!("{form:<24}Sentential {:>8.1} ms", ours * 1e3);
        if oracles::has_program("mona") {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, for_mona(is_nested)).unwrap();
            let theirs = fastest(3, || {
                let output = Command::new("mona").arg("-q").arg(file.path()).output().unwrap();
                let printed = String::from_utf8_lossy(&output.stdout);
                assert!(printed.contains(&format!("satisfying example of least length ({PLACE})")));
            });
            let ratio = theirs / ours;
            println!(
                "{:<24}MONA       {:>8.1} ms, {ratio:.1} times ours, target {TARGET}",
                "",
                theirs * 1e3
            );
            is_met &= ratio >= TARGET;
        }
    }
    if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
