use expect_test::{Expect, expect};
use model::edit;

use crate::testing::Fixture;

fn formatted(text: &str) -> String {
    let fixture = Fixture::plain(text);
    edit::apply(text, &fixture.analysis().format(fixture.file).unwrap().unwrap())
}

/// Each `@` in `rule` stands for its name.
fn among_neighbours(rule: &str, middle: &str) -> String {
    let rules = |names: [&str; 2]| names.map(|name| rule.replace('@', name)).concat();
    format!("%%\n{}{middle}{}", rules(["a", "block"]), rules(["condition", "do"]))
}

/// `untidy` becomes as its neighbours are, and they stay so.
#[track_caller]
fn check_restored(rule: &str, untidy: &str) {
    let tidy = among_neighbours(rule, &rule.replace('@', "item"));
    assert_eq!(formatted(&tidy), tidy);
    assert_eq!(formatted(&among_neighbours(rule, untidy)), tidy);
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    let once = formatted(text);
    expected.assert_eq(&once);
    assert_eq!(formatted(&once), once);
}

#[test]
fn a_rule_alone_keeps_its_tabs_and_tables() {
    let text = "%token PLUS        \"+\"\n%token SHIFT_LEFT  \"<<\"\n%%\n\
                sum:\n\t  \"+\"\n\t\t{ one(); }\n\t| sum \"<<\"\n\t\t{ two(); }\n\t;\n";
    assert_eq!(formatted(text), text);
    let table = "%left  '+' '-'\n%right '^'\n%%\ne: e   '+' e\n | NUM '^' e\n ;\n";
    assert_eq!(formatted(table), table);
}

#[test]
fn a_file_without_a_style_gets_a_plain_one() {
    check(
        "\n%token   A\n%%\n   list  :   A    A|A   \n           | list A\n\n\n\n     ;",
        expect![[r#"
            %token A
            %%
            list: A A | A
                | list A

                ;
        "#]],
    );
}

#[test]
fn a_rule_that_departs_follows_its_neighbours() {
    check_restored("@: x y\n  | z\n  ;\n", "item  :   x    y\n       |z\n;\n");
    check_restored("@\n\t: x y\n\t| z\n\t;\n", " item\n    : x y\n      |   z\n    ;\n");
    check_restored("@:\n\t  x\n\t| z\n\t;\n", "item :\n  x\n| z\n;\n");
    check_restored("@ : x | y z ;\n", "item: x|y   z;\n");
}

#[test]
fn bars_go_under_the_colon_where_the_others_stand_so() {
    check(
        "%%\na: x\n | y ;\nblock: x\n     | y ;\nitem: x\n | y ;\ncondition: x\n         | y ;\n",
        expect![[r#"
            %%
            a: x
             | y ;
            block: x
                 | y ;
            item: x
                | y ;
            condition: x
                     | y ;
        "#]],
    );
}

#[test]
fn actions_move_with_their_bar() {
    check_restored(
        "@\n\t: x\n\t\t{\n\t\t\tf();\n\t\t}\n\t| y\n\t\t{ g(); }\n\t;\n",
        "item\n    : x\n        {\n        \tf();\n        }\n    | y\n        { g(); }\n    ;\n",
    );
    check_restored(
        "@:\n  x {\n    f();\n  }\n| y {\n    g();\n  }\n;\n",
        "item:\n  x {\n    f();\n  }\n     | y {\n         g();\n       }\n;\n",
    );
}

#[test]
fn actions_that_are_in_place_stay_when_their_bar_moves() {
    check_restored(
        "@\n  : x\n      { f(); }\n  | y\n      { g(); }\n  ;\n",
        "item\n  : x\n      { f(); }\n     | y\n      { g(); }\n  ;\n",
    );
    check_restored(
        "@\n  : x y       { f(); }\n  | z         { g(); }\n  ;\n",
        "item\n  : x y       { f(); }\n     | z      { g(); }\n  ;\n",
    );
}

#[test]
fn blanks_that_are_part_of_the_program_stay() {
    let action = "{ s = \"a\\\n        b\"; t = R\"(\n        )\"; }";
    let text =
        among_neighbours("@: x\n  | y\n  ;\n", &format!("item: x\n       | y {action}\n  ;\n"));
    assert!(formatted(&text).contains(&format!("\n  | y {action}")));
}

#[test]
fn a_shifted_rule_comes_back_whole() {
    check_restored(
        "@:\n  x       { f(); }\n/* Why. */\n| y z     { g(); }\n;\n",
        "   item:\n     x       { f(); }\n   /* Why. */\n   | y z     { g(); }\n   ;\n",
    );
    check_restored("@\n\t: x\n\t| y\n\t;\n", "   item\n   \t: x\n   \t| y\n   \t;\n");
    check_restored(
        "@\n  : x       { f(); }\n  | y       { g(); }\n  ;\n",
        "item\n  : x { f(); }\n  | y { g(); }\n  ;\n",
    );
}

#[test]
fn a_first_alternative_stays_in_line_with_the_others() {
    let text = among_neighbours("@:\n  x\n  ;\n", "item:\n      x\n    | y\n  ;\n");
    assert_eq!(formatted(&text), text);
}

#[test]
fn the_actions_of_a_rule_stay_at_one_depth() {
    let rule =
        "item:   x {\n          f();\n        }\n      | y {\n          g();\n        }\n  ;\n";
    let tidy = "item: x {\n      f();\n    }\n  | y {\n      g();\n    }\n  ;\n";
    let neighbour = "@: x\n  | y\n  ;\n";
    assert_eq!(formatted(&among_neighbours(neighbour, rule)), among_neighbours(neighbour, tidy));
}
