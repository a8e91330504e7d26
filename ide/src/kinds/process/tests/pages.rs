use expect_test::expect;

use super::CHOICE;
use crate::sheet::PageRequest;
use crate::testing::{Fixture, dialect};

fn page(text: &str, name: &str, title: &str, inputs: &[(&str, &str)]) -> String {
    crate::testing::page(dialect("gram"), text, name, title, inputs)
}

#[test]
fn the_tool_wins_in_either_role_if_it_can() {
    let play = |role, right, moves| {
        page(CHOICE, "L", "Game", &[("role", role), ("right", right), ("moves", moves)])
    };
    let games = [
        play("defender", "early", ""),
        play("defender", "early", "1.0"),
        play("attacker", "early", "1.0.1"),
        play("attacker", "late", "0.0.0"),
        play("attacker", "early", "9"),
    ];
    expect![[r#"
        The tool moves from `early` to `e1` by `a`. Answer from `late`.

        Your move
        left: a → l  [moves=1.0]

        So far
        Round  Left  Right  Attack         Reply
        1      late  early  right: a → e1
        --
        You lose: `e1` cannot answer `c`.

        Take back  [moves=1]
        Start again  [moves=]

        So far
        Round  Left  Right  Attack          Reply
        1      late  early  right: a → e1   left: a → l
        2      l     e1     left: c → stop
        --
        You win: `e1` cannot answer `c`.

        Take back  [moves=1.0]
        Start again  [moves=]

        So far
        Round  Left  Right  Attack          Reply
        1      late  early  right: a → e1   left: a → l
        2      l     e1     left: c → stop
        --
        You lose: neither `stop` nor `stop` can move.

        Take back  [moves=0.0]
        Start again  [moves=]

        So far
        Round  Left  Right  Attack          Reply
        1      late  late   left: a → l     right: a → l
        2      l     l      left: b → stop  right: b → stop
        --
        Usage("`9` is not a sequence of legal moves.")
    "#]]
    .assert_eq(&games.join("--\n"));
}

#[test]
fn the_tool_defends_an_infinite_system_by_deciding() {
    let text =
        "bpa P {\n X = a X X + b\n Y = a Y Z + a Y Y + b\n Z = a Z + b\n V = a V V + a V Z + b\n}";
    let game = page(text, "P[Y]", "Game", &[("right", "V"), ("moves", "0")]);
    assert!(game.contains("left: a → Y Z  right: a → V Z"), "{game}");
}

#[test]
fn the_cursor_on_an_assertion_picks_both_sides() {
    let fixture = Fixture::new(&format!(
        "{CHOICE}bpa P {{\n X = a (b + c)\n}}\nassert L[early] $0!~2 P[X] // note"
    ));
    let cursor = Some(fixture.selection.start());
    let page = Some("Bisimilarity".to_owned());
    let request = PageRequest { cursor, page, ..PageRequest::default() };
    let page = fixture.analysis().page(fixture.file, &request).unwrap().page;
    expect![[r#"
        `early !~ X`. The attacker wins in 2 rounds: `~1` relates the two, and `~2` does not.

        Formula
        `⟨a⟩[c]ff` is true on the left and false on the right.

        The attacker's strategy
        early !~2 X   (left: a → e1)
          e1 !~1 (b + c)   (right: c → ε)
            no reply
    "#]]
    .assert_eq(&page.to_string());
    assert!(format!("{page:?}").contains("assert L[early] !~ P[X]\""));
}

#[test]
fn a_word_is_run_through_each_kind() {
    let text = format!("{CHOICE}bpp P {{\n X = a (X | B) + c\n B = b\n}}");
    let runs = [("L[early]", "a a"), ("P", "a b c")]
        .map(|(name, word)| page(&text, name, "Playground", &[("word", word)]));
    expect![[r#"
        No run can go on with `a` after 1 action.

        late
            a → l
        l
            b, c → stop
        stop
        → early
            a → e1
            a → e2
        e1
            b → stop
        e2
            c → end
        end

        Runs
        Action  Can be in
                early
        a       e1 and e2
        --
        The word is accepted.

        → X
            a → X | B
            c → ε
        X | B
            b → X
        ε *

        Runs
        Action  Can be in
                X
        a       X | B
        b       X
        c       ε
    "#]]
    .assert_eq(&runs.join("--\n"));
}

#[test]
fn a_tableau_that_cannot_be_had_says_why() {
    let doubling: String =
        (0..70).map(|it| format!("X{0} = a X{it} X{it}\nY{0} = a Y{it} Y{it}\n", it + 1)).collect();
    let text = format!("bpa P {{\n X0 = a\n Y0 = a\n{doubling} Loop = a Loop\n}}");
    let pages = ["Y70", "Loop", "Y69", "Nope"]
        .map(|right| page(&text, "P[X70]", "Tableau", &[("right", right)]));
    expect![[r#"
        The tableau is too large to build. The setting `limits.scale`, or `--limits-scale`, raises the limit.
        The two are bisimilar.
        --
        The tableau needs two BPA processes whose variables all have norms.
        The two are not bisimilar, since their norms differ: 2361183241434822606847 and infinite. The attacker needs more than 161016 rounds.
        --
        The tableau fails at `X70 = Y69`: the norms are 2361183241434822606847 and 1180591620717411303423. No other choice at SUM succeeds, so `X70 !~ Y69`.

        X70 = Y69   (the norms are 2361183241434822606847 and 1180591620717411303423)
        --
        Usage("There is no variable `Nope`.")
    "#]].assert_eq(&pages.join("--\n"));
}
