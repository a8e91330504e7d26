//! The assists on grammars, a file each.

mod absorb_terminal;
mod add_compact;
mod aim_for_lr;
mod branch_left;
mod cnf;
mod cnf_step;
mod correct_spelling;
mod create_rule;
mod declare_precedence;
mod declare_token;
mod expand_operator;
mod extract;
mod extract_right_context;
mod fold_list;
mod greibach;
mod inline;
mod insert_blanks;
mod left_factor;
mod left_recursive_list;
mod ll1;
mod match_else;
mod merge_identical;
mod merge_rules;
mod precedence_levels;

mod remove_duplicates;
mod remove_epsilon;
mod remove_left_recursion;
mod remove_units;
mod remove_useless;
pub(crate) mod repair_conflict;
mod set_expect;
mod substitute_corner;

use crate::assist::Assist;

/// In the order in which they are offered.
pub(crate) const ALL: &[&dyn Assist] = &[
    &left_factor::ASSIST,
    &remove_left_recursion::ASSIST,
    &substitute_corner::ASSIST,
    &absorb_terminal::ASSIST,
    &extract_right_context::ASSIST,
    &precedence_levels::ASSIST,
    &branch_left::ASSIST,
    &match_else::ASSIST,
    &inline::ASSIST,
    &extract::ASSIST,
    &merge_rules::ASSIST,
    &merge_identical::ASSIST,
    &left_recursive_list::ASSIST,
    &remove_duplicates::ASSIST,
    &remove_useless::ASSIST,
    &expand_operator::ASSIST,
    &fold_list::ASSIST,
    &ll1::ASSIST,
    &remove_epsilon::ASSIST,
    &remove_units::ASSIST,
    &cnf::ASSIST,
    &cnf_step::ASSIST,
    &greibach::ASSIST,
    &correct_spelling::ASSIST,
    &create_rule::ASSIST,
    &declare_token::ASSIST,
    &declare_precedence::ASSIST,
    &aim_for_lr::ASSIST,
    &repair_conflict::ASSIST,
    &set_expect::ASSIST,
    &add_compact::ASSIST,
    &insert_blanks::ASSIST,
];
