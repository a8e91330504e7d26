//! The bisimulation game, between the user and the tool.
//!
//! The input `moves` holds the game so far: for each turn of either player, the number of the move
//! among the legal ones. So only the tool's latest move is ever searched for.

use automata::process as theory;
use automata::process::{Attack, Move, Side, best_attack, best_reply};
use grammar_analysis::GaveUp;
use model::wording::{code, count};
use salsa::Database;

use super::board::{self, Half};
use super::pair::Pair;
use crate::ReportError;
use crate::kinds::process::Process;
use crate::kinds::process::bisimilarity::with_allowance;
use crate::language::report::gave_up;
use crate::page::{Cell, Tone, View};
use crate::sheet::{Filled, Sheet};

const MOST_BUTTONS: usize = 200;

/// `left: a → q`
pub(super) fn spell(side: Side, step: &Move) -> String {
    format!("{}: {} → {}", side.first(["left", "right"])[0], step.action, step.target)
}

struct Game<'db> {
    db: &'db dyn Database,
    position: [theory::Process<'db>; 2],
    /// The attack that awaits its reply.
    attack: Option<Attack<'db>>,
    /// For each turn so far, the number of its move among the legal ones.
    history: Vec<usize>,
    /// A table row for each round.
    rounds: Vec<Vec<Cell>>,
    /// The positions in which the finished rounds began.
    earlier: Vec<[theory::Process<'db>; 2]>,
}

impl<'db> Game<'db> {
    fn new(db: &'db dyn Database, position: [theory::Process<'db>; 2]) -> Self {
        Game {
            db,
            position,
            attack: None,
            history: Vec::new(),
            rounds: Vec::new(),
            earlier: Vec::new(),
        }
    }

    /// For whoever is to move, each with its side.
    fn legal_moves(&self) -> Result<Vec<Attack<'db>>, GaveUp> {
        with_allowance(self.db, &self.position, |allowance| {
            let mut legal = Vec::new();
            for (side, process) in [Side::Left, Side::Right].into_iter().zip(&self.position) {
                let answers = |step: &Move| {
                    self.attack
                        .as_ref()
                        .is_none_or(|it| it.side != side && it.step.action == step.action)
                };
                let moves = process.moves(&mut allowance())?.into_iter().filter(answers);
                legal.extend(moves.map(|step| Attack { side, step }));
            }
            Ok(legal)
        })
    }

    fn best_move(&self, legal: &[Attack<'db>]) -> Result<Option<usize>, GaveUp> {
        with_allowance(self.db, &self.position, |allowance| match &self.attack {
            None => best_attack(&self.position, allowance)
                .map(|best| legal.iter().position(|it| Some(it) == best.as_ref())),
            Some(attack) => {
                let [_, defending] = attack.side.first(self.position.each_ref());
                let best = best_reply(&attack.step, defending, allowance)?;
                Ok(legal.iter().position(|it| Some(&it.step.target) == best.as_ref()))
            }
        })
    }

    fn play(&mut self, number: usize, chosen: Attack<'db>) {
        self.history.push(number);
        let text = Cell::from(spell(chosen.side, &chosen.step));
        let Some(attack) = self.attack.take() else {
            let [left, right] = self.position.each_ref().map(|it| Cell::from(it.to_string()));
            self.rounds.push(vec![
                (self.rounds.len() + 1).to_string().into(),
                left,
                right,
                text,
                "".into(),
            ]);
            self.attack = Some(chosen);
            return;
        };
        if let Some(reply) = self.rounds.last_mut().and_then(|row| row.last_mut()) {
            *reply = text;
        }
        let next = attack.side.first([attack.step.target, chosen.step.target]);
        self.earlier.push(std::mem::replace(&mut self.position, next));
    }

    /// Plays `history` as far as it is legal, and then the tool's turns. Returns the legal moves,
    /// and whether all of `history` was played.
    fn resume(
        &mut self,
        history: &str,
        user_attacks: bool,
    ) -> Result<(Vec<Attack<'db>>, bool), GaveUp> {
        let mut legal = self.legal_moves()?;
        let mut is_valid = true;
        let mut recorded = history.split('.').filter(|it| !it.is_empty());
        loop {
            let next = match recorded.next().filter(|_| is_valid) {
                Some(number) => match number.parse().ok().filter(|&it: &usize| it < legal.len()) {
                    None => {
                        is_valid = false;
                        continue;
                    }
                    known => known,
                },
                None if self.attack.is_some() == user_attacks => self.best_move(&legal)?,
                None => None,
            };
            let Some(number) = next else { return Ok((legal, is_valid)) };
            self.play(number, legal.swap_remove(number));
            legal = self.legal_moves()?;
        }
    }

    fn state_of_play(&self, is_stuck: bool, user_attacks: bool) -> (Tone, String) {
        let ending = |attacker_wins: bool, why: String| match attacker_wins == user_attacks {
            true => (Tone::Good, format!("You win: {why}.")),
            false => (Tone::Plain, format!("You lose: {why}.")),
        };
        let [left, right] = self.position.each_ref().map(|it| code(&it.to_string()));
        match &self.attack {
            Some(Attack { side, step }) => {
                let [attacked, defending] = side.first([left, right]);
                let action = code(step.action);
                let target = code(&step.target.to_string());
                match is_stuck {
                    true => ending(true, format!("{defending} cannot answer {action}")),
                    false => (
                        Tone::Accent,
                        format!(
                            "The tool moves from {attacked} to {target} by {action}. Answer from {defending}."
                        ),
                    ),
                }
            }
            None if is_stuck => ending(false, format!("neither {left} nor {right} can move")),
            None => (
                Tone::Accent,
                format!("Attack from {left} on the left or from {right} on the right."),
            ),
        }
    }
}

pub(super) fn show<'db>(process: &Process<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let pair = Pair::ask(process, sheet)?;
    let user_attacks = sheet.choice("role", "Play as", &["attacker", "defender"])? == 0;
    let mut game = Game::new(sheet.db, pair.processes.clone());
    let recorded = sheet.input("moves").unwrap_or_default();
    let (legal, is_valid) = game
        .resume(recorded, user_attacks)
        .map_err(|GaveUp| gave_up("There are too many moves."))?;
    if !is_valid && sheet.is_whole() {
        return Err(ReportError::Usage(format!(
            "{} is not a sequence of legal moves.",
            code(recorded)
        )));
    }
    let button = |text: String, history: &[usize]| {
        Cell::from(text)
            .setting("moves", history.iter().map(usize::to_string).collect::<Vec<_>>().join("."))
    };
    let (tone, text) = game.state_of_play(legal.is_empty(), user_attacks);
    sheet.say(tone, text);
    if game.earlier.contains(&game.position) {
        sheet.say(
            Tone::Doubt,
            "This position has come up before. If play goes round for ever, the defender wins.",
        );
    }
    let most = if sheet.is_whole() { legal.len() } else { MOST_BUTTONS };
    let moves = legal.iter().take(most).enumerate();
    let moves = moves.map(|(number, it)| {
        (it, button(spell(it.side, &it.step), &[&game.history[..], &[number]].concat()))
    });
    let moves: Vec<_> = moves.collect();
    if sheet.has_pictures() {
        for (place, (side, title)) in
            [(Side::Left, "Left"), (Side::Right, "Right")].into_iter().enumerate()
        {
            let half = Half { side, origin: &pair.processes[place], token: &game.position[place] };
            sheet
                .add(title, View::Graph(board::draw(sheet.db, half, game.attack.as_ref(), &moves)));
        }
    }
    if !moves.is_empty() {
        sheet.add("Your move", View::Buttons(moves.into_iter().map(|(_, cell)| cell).collect()));
    }
    if legal.len() > most {
        sheet.say(
            Tone::Faint,
            format!("Only the first of {} are offered.", count(legal.len(), "move")),
        );
    }
    if let Some(last) = (usize::from(!user_attacks)..game.history.len()).step_by(2).next_back() {
        let back = [
            button("Take back".to_owned(), &game.history[..last]),
            button("Start again".to_owned(), &[]),
        ];
        sheet.add("", View::Buttons(back.map(|it| it.toned(Tone::Faint)).into()));
    }
    if !game.rounds.is_empty() {
        sheet.table("So far", &["Round", "Left", "Right", "Attack", "Reply"], game.rounds);
    }
    Ok(())
}
