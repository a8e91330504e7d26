//! What each repair says of itself, against the parsers that Bison builds before and after it.

use std::collections::BTreeMap;

use ide::{Dialect, Host, Repair, RepairEffect};

use crate::bison_parser::BisonParser;
use crate::harness::*;

const TOKENS: [&str; 4] = ["'a'", "'b'", "'c'", "'+'"];
const LONGEST_WORD: usize = 6;

/// Small, with optional parts, lists, operators and mid-rule actions.
fn random_grammar(random: &mut fastrand::Rng) -> String {
    let names = &["s", "x", "y"][..random.usize(1..=3)];
    let symbols = [names, &TOKENS, &TOKENS[..2], &["{ f(); }"][..random.usize(..2)]].concat();
    let mut text = ["", "", "%left '+'\n", "%nonassoc '+'\n", "%left 'c'\n%right '+'\n"]
        [random.usize(..5)]
    .to_owned()
        + "%%\n";
    for name in names {
        let alternatives = (0..random.usize(2..=3)).map(|_| {
            let words: Vec<_> =
                (0..random.usize(..=4)).map(|_| *random.choice(&symbols).unwrap()).collect();
            words.join(" ")
        });
        text += &format!("{name}: {} ;\n", alternatives.collect::<Vec<_>>().join(" | "));
    }
    text
}

/// `None` unless all the conflicts of `text` have one cause, and nothing else is wrong with it.
fn repairs(text: &str) -> Option<Vec<Repair>> {
    let mut host = Host::default();
    let file = host.open(Dialect::from_extension("y").unwrap(), text.to_owned());
    let analysis = host.analysis();
    let is_sound = |it: &ide::Diagnostic| it.cause.is_some() || it.severity == ide::Severity::Hint;
    analysis.diagnostics(file).unwrap().iter().all(is_sound).then_some(())?;
    let [conflict] = &analysis.conflicts_to_repair(file).unwrap().ok()?[..] else { return None };
    Some(analysis.repairs(file, conflict).unwrap().found.clone())
}

/// Each with its number of parses, up to two, if the parser may choose freely.
fn sentences(parser: &BisonParser) -> Vec<(Vec<&'static str>, usize)> {
    let mut words = vec![Vec::new()];
    for at in 0.. {
        let Some(word) = words.get(at).filter(|it| it.len() < LONGEST_WORD).cloned() else { break };
        words.extend(TOKENS.map(|token| [&word[..], &[token]].concat()));
    }
    let counted = words.into_iter().map(|word| (parser.parses(&word, true), word));
    counted.filter(|&(parses, _)| parses > 0).map(|(parses, word)| (word, parses)).collect()
}

/// `SEEDS=0..3000` tries more.
#[test]
fn every_label_holds_for_the_parsers_of_bison() {
    if !has_program("bison") {
        return;
    }
    let mut confirmed = BTreeMap::<_, usize>::new();
    for seed in seeds(0..40) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let grammars = std::iter::repeat_with(|| random_grammar(random));
        let (text, found) =
            grammars.filter_map(|text| repairs(&text).map(|found| (text, found))).next().unwrap();
        let before = BisonParser::new(&text).unwrap();
        let sentences = if found.is_empty() { Vec::new() } else { sentences(&before) };
        assert!(found.is_sorted_by_key(Repair::loses_input), "seed {seed}");
        for repair in
            found.iter().filter(|it| !it.caveats.iter().any(|it| it.starts_with("leaves")))
        {
            let repaired = ide::apply(&text, &repair.edits);
            let context =
                format!("seed {seed}: {} {:?}\n{text}\n{repaired}", repair.title, repair.effect);
            let after = BisonParser::new(&repaired).expect(&context);
            assert!(after.conflicts == 0 || repair.title.starts_with("Set `%expect`"), "{context}");
            assert!(after.unused_rules <= before.unused_rules, "{context}");
            let lost = sentences.iter().find(|(word, _)| !after.accepts(word));
            let label = match &repair.effect {
                RepairEffect::Rejects { tokens, .. } => {
                    let word: Vec<_> = tokens.iter().map(String::as_str).collect();
                    assert!(before.parses(&word, true) > 0 && !after.accepts(&word), "{context}");
                    "rejects"
                }
                RepairEffect::Picks { .. } => {
                    assert_eq!(lost, None, "{context}");
                    // The shortest sentence with two trees may be longer than those that are tried.
                    if sentences.iter().any(|&(_, parses)| parses > 1) {
                        "picks"
                    } else {
                        "picks, unconfirmed"
                    }
                }
                RepairEffect::Keeps => {
                    assert_eq!(lost, None, "{context}");
                    assert_eq!(
                        sentences.iter().find(|&&(_, parses)| parses > 1),
                        None,
                        "{context}"
                    );
                    "keeps"
                }
            };
            *confirmed.entry(label).or_default() += 1;
        }
    }
    println!("{confirmed:?}");
    assert!(
        ["keeps", "picks", "rejects"].iter().all(|label| confirmed.get(label) > Some(&3)),
        "{confirmed:?}"
    );
}

const PROGRAM: &str = r#"%{
#include <stdio.h>
static const char *input;
static int yylex(void);
static void yyerror(const char *message) { printf("%s ", message); }
static int note(int value) { printf("[%d]", value); return value; }
%}
%union { int n; double d; const char *s; }
%token <n> DIGIT
%type <n> top list
%type <d> scale
%type <s> name
%%
all: top { printf("= %d", $1); } ;
RULES
%%
static int yylex(void) {
  if (*input >= '0' && *input <= '9') { yylval.n = *input++ - '0'; return DIGIT; }
  return *input ? *input++ : 0;
}
int main(int count, char **words) {
  for (int at = 1; at < count; at++) { input = words[at]; yyparse(); puts(""); }
}
"#;

/// The output is that of the actions as they are written, if the parser always chose right.
#[test]
fn repaired_parsers_compute_what_the_actions_say() {
    if !has_program("bison") || !has_program("gcc") {
        return;
    }
    let rest = "list: DIGIT { $$ = $1; } | DIGIT ',' list { $$ = $1 + 10 * $3; } ;\n\
        scale: %empty { $$ = 1; } | '*' DIGIT { note($2); $$ = $2; } ;\n\
        name: %empty { $$ = \"none\"; } | 'w' { $$ = \"with\"; } ;\n";
    let cases = [
        (
            "'d' DIGIT { $$ = $2; } | 'd' scale DIGIT '!' { $$ = $2 / 2 * $3; } | 'l' list { $$ = $2; } | 'n' name { $$ = *$2; }",
            "d4 d4! d*34!",
            "= 4\n= 2\n[3]= 6\n",
        ),
        (
            "'d' 'x' { $$ = 0; } | 'd' name[which] 'x' DIGIT { $$ = $which[1] + $DIGIT; } | 'l' list scale { $$ = $2 * $3; }",
            "dx dx1 dwx1",
            "= 0\n= 112\n= 106\n",
        ),
        (
            "list ',' 'e' DIGIT { $$ = $1 + $4; } | 'n' name scale { $$ = *$2 * $3; }",
            "1,2,e5 3,e0",
            "= 26\n= 3\n",
        ),
        (
            "'m' DIGIT { $$ = $2; } | 'm' { $<n>$ = note(7); } DIGIT '+' list { $$ = $<n>2 * $3 + $5; } | 'n' name scale { $$ = *$2 * $3; }",
            "m2 m2+1,1",
            "= 2\n[7]= 25\n",
        ),
    ];
    let folder = Folder::new();
    for (alternatives, words, expected) in cases {
        let text = PROGRAM.replace("RULES", &format!("top: {alternatives} ;\n{rest}"));
        let lossless: Vec<_> = repairs(&text)
            .expect(alternatives)
            .into_iter()
            .filter(|it| !it.loses_input())
            .collect();
        assert!(!lossless.is_empty(), "{alternatives}");
        for repair in lossless {
            let repaired = ide::apply(&text, &repair.edits);
            folder.write("p.y", &repaired);
            for (program, arguments) in
                [("bison", ["-o", "p.c", "p.y"]), ("gcc", ["-o", "p", "p.c"])]
            {
                assert_eq!(folder.program(program, &arguments).stderr, "", "{repaired}");
            }
            let run = folder.program(folder.path("p"), &Vec::from_iter(words.split(' ')));
            assert_eq!(run.stdout, expected, "{repaired}");
        }
    }
}
