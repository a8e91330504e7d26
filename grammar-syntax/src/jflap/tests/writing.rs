use super::*;
use crate::span;

#[test]
fn a_deep_expression_needs_no_stack() {
    let text = "(a".repeat(100_000) + &")*".repeat(100_000);
    let content = read(&expression(&text)).content.unwrap();
    assert_eq!(read(&write(&content).unwrap()).content, Some(content));
}

#[test]
fn what_jflap_cannot_spell_is_renamed_or_refused() {
    let word = |names: &[&str]| names.iter().map(|it| it.to_string()).collect::<Vec<_>>();
    let machine = |letter: &str| Machine {
        states: vec![State { name: "<\"p\">\0".to_owned(), is_initial: true, ..State::default() }],
        transitions: vec![Transition {
            source: 0,
            target: 0,
            input: Input::Word(word(&[letter])),
            pop: word(&["Z", "⊥"]),
            push: word(&["-->", "A", "bee"]),
            range: span(0, 0),
        }],
        bottom: Some("⊥".to_owned()),
        notes: Vec::new(),
    };
    expect![[r#"
        <?xml version="1.0" encoding="UTF-8" standalone="no"?>
        <structure>
          <type>pda</type>
          <automaton>
            <!-- B stands for Z -->
            <!-- C stands for &#45;&#45;&gt; -->
            <!-- D stands for bee -->
            <!-- Z stands for ⊥ -->
            <state id="0" name="&lt;&quot;p&quot;&gt;�">
              <x>100.0</x>
              <y>100.0</y>
              <initial/>
            </state>
            <transition>
              <from>0</from>
              <to>0</to>
              <read>&amp;</read>
              <pop>BZ</pop>
              <push>CAD</push>
            </transition>
          </automaton>
        </structure>
    "#]]
    .assert_eq(&write(&Content::Pushdown(machine("&"))).unwrap().replace('\t', "  "));
    let symbol = |name: &str, is_variable| vec![Symbol { name: name.to_owned(), is_variable }];
    let grammar = |terminal| {
        let production = Production {
            left: symbol("term", true),
            right: symbol(terminal, false),
            ..Production::default()
        };
        Content::Grammar(Grammar { start: "top".to_owned(), productions: vec![production] })
    };
    let contents = [
        Content::Finite(machine("[")),
        Content::Finite(machine("\n")),
        Content::Finite(machine("id")),
        grammar("a"),
        grammar("A"),
        Content::Regex(vec![RegexPart::Letter("+".to_owned())]),
        Content::Regex(vec![
            RegexPart::Letter("a".to_owned()),
            RegexPart::EmptyWord,
            RegexPart::Concat,
        ]),
    ];
    let outcomes = contents.map(|it| write(&it).map(|text| summary(&read(&text).content.unwrap())));
    expect![[r#"
        Ok("><\"p\">�; 0 '['..='['// 0")
        Ok("><\"p\">�; 0 \n// 0")
        Err("The symbol `id` is not one character to JFLAP. Rename it first, as `map` does.")
        Ok("S; <S> -> <S>; <T> -> a")
        Err("The symbol `A` is a capital, which JFLAP takes for a variable. Rename it first, as `map` does.")
        Err("The symbol `+` is an operator in JFLAP's regular expressions. Rename it first, as `map` does.")
        Ok("a(!)")
    "#]].assert_eq(&outcomes.map(|it| format!("{it:?}\n")).concat());
}

#[test]
fn states_keep_their_distance_and_the_initial_one_is_leftmost() {
    let mut random = fastrand::Rng::with_seed(0);
    for count in 1..40 {
        let states = (0..count).map(|it| State { is_initial: it == count / 2, ..State::default() });
        let transitions = (0..count * 3 / 2).map(|_| Transition {
            source: random.usize(..count),
            target: random.usize(..count),
            input: Input::Word(Vec::new()),
            pop: Vec::new(),
            push: Vec::new(),
            range: span(0, 0),
        });
        let places = layout::positions(&Machine {
            states: states.collect(),
            transitions: transitions.collect(),
            bottom: None,
            notes: Vec::new(),
        });
        for (at, &kurbo::Point { x, y }) in places.iter().enumerate() {
            assert!(x >= places[count / 2].x && y > 50.0);
            assert!(places[..at].iter().all(|other| (other.x - x).hypot(other.y - y) > 150.0));
        }
    }
}

/// Gives variables back the names that the comments list.
fn read_with_its_legend(text: &str) -> Content {
    let mut content = read(text).content.unwrap();
    let Content::Grammar(grammar) = &mut content else { return content };
    let sides = grammar.productions.iter_mut().flat_map(|it| [&mut it.left, &mut it.right]);
    for name in sides.flatten().map(|symbol| &mut symbol.name).chain([&mut grammar.start]) {
        if let Some((_, rest)) = text.split_once(&format!("<!-- {name} stands for ")) {
            let (original, _) = rest.split_once(" -->").unwrap();
            *name = original.to_owned();
        }
    }
    content
}

/// `files.tsv` says what each file holds.
#[test]
fn the_corpus_opens_and_is_written_back_unchanged() {
    let Some(corpus) = oracles::corpus("") else { return };
    let index = std::fs::read_to_string(corpus.join("files.tsv")).unwrap();
    let rows: Vec<Vec<_>> = index
        .lines()
        .filter(|it| it.starts_with("jflap/"))
        .map(|it| it.split('\t').collect())
        .collect();
    assert!(rows.len() >= 60);
    for row in rows {
        let path = row[0];
        let kind = row[3];
        let has = |feature| row[4].split(' ').any(|it| it == feature);
        let text = std::fs::read_to_string(corpus.join(path)).unwrap();
        let reading = read(&text);
        let says = |words: &str| reading.problems.iter().any(|it| it.message.contains(words));
        assert!(reading.problems.iter().all(|it| it.kind != ProblemKind::Malformed), "{path}");
        let Some(content) = &reading.content else {
            assert!(
                ["turing", "turingbb", "mealy"].contains(&kind) && says(&format!("`{kind}`")),
                "{path}"
            );
            continue;
        };
        let (found, count) = match content {
            Content::Finite(it) => ("fa", it.transitions.len()),
            Content::Pushdown(it) => ("pda", it.transitions.len()),
            Content::Grammar(it) => ("grammar", it.productions.len()),
            Content::Regex(_) => ("re", 0),
        };
        let tags =
            ["<transition>", "<fsa_trans>", "<production>"].map(|it| text.matches(it).count());
        assert_eq!((found, count), (kind.trim_end_matches("-jflap8"), tags.iter().sum()), "{path}");
        let warnings = ["not as a choice", "typed `λ`", "No state is initial"].map(says);
        assert_eq!(warnings, ["comma", "literal-eps", "noinit"].map(has), "{path}");
        let again = read_with_its_legend(&write(content).unwrap());
        assert_eq!(summary(&again), summary(content), "{path}");
    }
}
