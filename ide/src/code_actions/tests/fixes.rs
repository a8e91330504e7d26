use crate::testing::check_not_offered;

#[test]
fn a_fix_that_would_kill_an_alternative_is_not_offered() {
    check_not_offered("Add `%prec`", "%%\ns: a 'x' 'y' | 'a' 'x' 'z' ;\na: $0'a' ;");
    check_not_offered("Set `%expect`", "%%\ns: a | b ;\na: 'x' ;\nb: $0'x' ;");
}
