//! What `table --format latex` prints is compiled with pdflatex.

use crate::harness::*;

const PREAMBLES: [&str; 2] = ["", r"\usepackage[T1]{fontenc}\usepackage{amsmath,amssymb}"];

fn table(grammar: &str, parser: &str) -> Run {
    let arguments = ["table", "a.gram", "--parser", parser, "--format", "latex"];
    let run = Folder::with("a.gram", grammar).sentential(&arguments);
    assert_eq!(run.code, 0, "{}", run.stderr);
    run
}

/// A grammar that has each of `terminals` as a column.
fn choice(terminals: impl IntoIterator<Item = String>) -> String {
    let quoted = terminals
        .into_iter()
        .map(|name| format!("'{}'", name.replace('\\', r"\\").replace('\'', r"\'")));
    format!("S -> {}\n", quoted.collect::<Vec<_>>().join(" | "))
}

#[track_caller]
pub fn assert_compiles(preamble: &str, body: &str) {
    if !has_program("pdflatex") {
        return;
    }
    let document = format!(
        "\\documentclass{{article}}{preamble}\\begin{{document}}\n{body}\\end{{document}}\n"
    );
    let folder = Folder::with("a.tex", document);
    // A draft needs only the measures of the fonts, so none has to be drawn first.
    let options = ["-draftmode", "-halt-on-error", "-interaction=batchmode", "a.tex"];
    let run = folder.program("pdflatex", &options);
    let log = String::from_utf8_lossy(&std::fs::read(folder.path("a.log")).unwrap()).into_owned();
    let is_trouble = |line: &&str| line.starts_with('!') || line.contains("Missing character");
    let trouble: Vec<_> = log.lines().filter(is_trouble).collect();
    assert!(run.code == 0 && trouble.is_empty(), "{trouble:?}");
}

#[test]
fn the_tables_of_a_course_compile_without_a_package() {
    let tables = [
        table("S -> α S β | γ", "ll(1)"),
        table("F -> F ∧ A | F ∨ A | A\nA -> ¬ A | p", "lalr(1)"),
        table("S -> a S₁ | S′\nS₁ -> b\nS′ -> ε", "ll(2)"),
        table("список -> слово список | é", "slr(1)"),
        table("E -> E + T | T\nT -> [ E ] | * | id", "operator-precedence"),
    ];
    assert!(tables.iter().all(|run| run.stderr.is_empty()));
    let body = tables.map(|run| run.stdout).join("\n");
    PREAMBLES.iter().for_each(|preamble| assert_compiles(preamble, &body));
}

#[test]
fn every_character_compiles() {
    let blocks = [
        '\u{1}'..='\u{52f}',
        '\u{1d00}'..='\u{2bff}',
        '\u{3000}'..='\u{3050}',
        '\u{fb00}'..='\u{fb06}',
        '\u{1d400}'..='\u{1d7ff}',
        '\u{1f600}'..='\u{1f60f}',
    ];
    let characters: Vec<_> =
        blocks.into_iter().flatten().filter(|it| !matches!(it, '\n' | '\r')).collect();
    let mut names: Vec<String> = characters.chunks(16).map(String::from_iter).collect();
    for base in ["a", "i", "α", "Ж", "→", "⋖", "%", "[", " ", "中", "é", "₁"] {
        let marks = ('\u{300}'..='\u{338}').chain(['\u{20d7}']);
        names.push(marks.map(|mark| format!("{base}{mark}")).collect());
    }
    names.push(format!("a{}", "\u{301}".repeat(300)));
    let tables = names.chunks(20).map(|names| table(&choice(names.to_vec()), "ll(1)").stdout);
    let body = tables.collect::<Vec<_>>().join("\n");
    assert!(body.is_ascii());
    PREAMBLES.iter().for_each(|preamble| assert_compiles(preamble, &body));
}

#[test]
fn a_symbol_gets_its_glyph_or_a_stand_in_that_is_announced() {
    let names =
        ["α", "x₁", "a⁺", "é", "ǘ", "ᾱ", "≢", "ℕ", "□", "я", "--", "\"", "a  b", "中", "😀"];
    let run = table(&choice(names.map(String::from)), "ll(1)");
    expect_test::expect![[r#"
        \providecommand{\codepoint}[1]{{\fboxsep=1pt\fbox{\scriptsize U+#1}}}%
        \providecommand{\fromfont}[2]{\mbox{\font\onefont=#1 at\csname f@size\endcsname pt\onefont\char#2}}%
        \providecommand{\square}{\fromfont{msam10}{3}}%
        \begin{tabular}{l|ccccccccccccccc}

        $\alpha$
        x\textsubscript{1}
        a\textsuperscript{+}
        \'{e}
        $\acute{\mbox{\"{u}}}$
        $\bar{\mbox{$\alpha$}}$
        $\not\mathrel{\mbox{$\equiv$}}$
        \fromfont{msbm10}{78}
        $\square$
        \fromfont{wncyr10}{31}
        {-}{-}
        \texttt{\char34}
        a \ b
        \codepoint{4E2D}
        \codepoint{1F600} \\ \hline
        T0
        1
        2
        3
        4
        5
        6
        7
        8
        9
        10
        11
        12
        13
        14
        15 \\
        \end{tabular}
        note: LaTeX has no glyph for `中` (U+4E2D), `😀` (U+1F600), so a box with the code point stands in.
    "#]].assert_eq(&(run.stdout.replace(" & ", "\n") + &run.stderr));
}

#[test]
fn a_table_too_large_for_the_memory_of_tex_is_cut_up() {
    let run = table(&choice((0..400).map(|number| format!("t{number}"))), "lalr(1)");
    assert!(run.stderr.contains("cut into several"));
    let cells = run.stdout.split([' ', '\n']);
    let is_shift = |cell: &&str| cell.strip_prefix('s').is_some_and(|it| it.parse::<u32>().is_ok());
    assert_eq!(cells.filter(is_shift).count(), 400);
    assert_compiles("", &run.stdout);
}
