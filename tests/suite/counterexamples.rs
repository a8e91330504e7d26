//! Checks examples against the rules as Bison reads them, with none of our own code.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::bison::report;
use crate::harness::*;

struct Rules {
    productions: BTreeSet<Vec<String>>,
    text: String,
}

impl Rules {
    fn new(folder: &Folder, path: &str) -> Self {
        let report = report(folder, path, &[]);
        let listing =
            report.split_once("Grammar\n").unwrap().1.split_once("\nTerminals").unwrap().0;
        let mut productions = BTreeSet::new();
        let mut lhs = "";
        for words in listing
            .lines()
            .map(|line| line.split_whitespace().collect::<Vec<_>>())
            .filter(|it| !it.is_empty())
        {
            lhs = words[1].strip_suffix(':').unwrap_or(lhs);
            let rhs = words[2..].iter().filter(|it| !["ε", "%empty"].contains(it));
            productions.insert([&lhs].into_iter().chain(rhs).map(|it| it.to_string()).collect());
        }
        Rules { productions, text: read(folder.path(path)) }
    }

    /// Bison's report prints a token's alias, where it has one.
    fn name(&self, node: &Value) -> String {
        let name = node["symbol"].as_str().unwrap();
        let alias = self
            .text
            .lines()
            .filter(|it| it.starts_with("%token"))
            .find_map(|line| line.split_once(&format!(" {name} \"")));
        alias
            .map_or(name.to_owned(), |(_, rest)| format!("\"{}\"", rest.split('"').next().unwrap()))
    }

    /// The leaves of `tree`, each of whose nodes must be a production.
    fn leaves(&self, tree: &Value) -> Vec<String> {
        let Some(children) = tree["children"].as_array() else { return vec![self.name(tree)] };
        let production: Vec<_> = [tree]
            .into_iter()
            .chain(children)
            .map(|it| self.name(it))
            .filter(|it| it != "•")
            .collect();
        assert!(
            self.productions.contains(&production),
            "{production:?} is no production of\n{:.2000}",
            self.text
        );
        children.iter().flat_map(|child| self.leaves(child)).collect()
    }
}

fn without_dot(tree: &Value) -> String {
    let children =
        tree["children"].as_array().into_iter().flatten().filter(|it| it["symbol"] != "•");
    format!(
        "{}#{}({})",
        tree["symbol"],
        tree["rule"],
        children.map(without_dot).collect::<String>()
    )
}

fn check_file(folder: &Folder, path: &str, kinds: &mut BTreeMap<String, usize>) {
    let diagnostics = folder.json(&["check", path]);
    let conflicts: Vec<_> = diagnostics
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["code"].as_str().unwrap().ends_with("-conflict"))
        .collect();
    let Some(rules) = conflicts.first().map(|_| Rules::new(folder, path)) else { return };
    for conflict in conflicts {
        let example = &conflict["counterexample"];
        let context = format!("{conflict}\n{:.2000}", rules.text);
        let kind = example["kind"].as_str().expect(&context);
        let trees = &example["derivations"];
        let [first, second] = [0, 1].map(|side| rules.leaves(&trees[side]));
        let dot = |leaves: &[String]| leaves.iter().position(|it| it == "•").expect(&context);
        match kind {
            "ambiguity" => {
                assert_eq!(
                    (&first, &trees[0]["symbol"]),
                    (&second, &trees[1]["symbol"]),
                    "{context}"
                );
                assert_ne!(without_dot(&trees[0]), without_dot(&trees[1]), "{context}");
            }
            "lookahead" => {
                assert_eq!(
                    (&first[..dot(&first)], first.get(dot(&first) + 1)),
                    (&second[..dot(&second)], second.get(dot(&second) + 1)),
                    "{context}"
                );
            }
            "merge" => assert_ne!(first[..dot(&first)], second[..dot(&second)], "{context}"),
            other => panic!("{other}"),
        }
        *kinds.entry(kind.to_owned()).or_default() += 1;
    }
}

#[test]
fn every_tree_is_a_derivation() {
    if !has_program("bison") {
        return;
    }
    let mut kinds = BTreeMap::new();
    for path in corpus().into_iter().chain(grammars_in(&project("tests/cases/yacc"))) {
        check_file(&Folder::new(), &path, &mut kinds);
    }
    for seed in 0..150 {
        check_file(&Folder::with("random.y", random_yacc(seed)), "random.y", &mut kinds);
    }
    assert!(kinds["ambiguity"] > 200 && kinds["lookahead"] > 10 && kinds["merge"] > 0, "{kinds:?}");
}

#[test]
fn the_cases_get_their_kinds() {
    let cases = [
        ("declaration-or-product", "ambiguity"),
        ("lost-lookahead", "lookahead"),
        ("merged-states", "merge"),
        ("palindromes", "lookahead"),
    ];
    for (name, kind) in cases {
        let diagnostics =
            Folder::new().json(&["check", &project(&format!("tests/cases/yacc/{name}.y"))]);
        assert_eq!(diagnostics[0]["counterexample"]["kind"], kind, "{name}");
    }
}
