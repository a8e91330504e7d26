//! Reads labels and acceptance conditions with a stack of operators, so they may nest to any depth.

use super::lexer::Kind;
use super::reader::{Reader, Result};
use super::{Formula, Item};

impl Reader<'_> {
    pub(super) fn label(&mut self) -> Result<Formula> {
        self.formula(true, Self::label_atom)
    }

    pub(super) fn condition(&mut self) -> Result<Formula> {
        self.formula(false, Self::condition_atom)
    }

    fn formula(
        &mut self,
        has_negation: bool,
        atom: fn(&mut Self) -> Result<Item>,
    ) -> Result<Formula> {
        let mut items = Vec::new();
        // `None` is an open parenthesis.
        let mut pending = Vec::<Option<Item>>::new();
        loop {
            if self.eat("(") {
                pending.push(None);
                continue;
            } else if has_negation && self.eat("!") {
                pending.push(Some(Item::Not));
                continue;
            }
            let constant = ["f", "t"].into_iter().position(|it| self.eat(it));
            items.push(constant.map_or_else(|| atom(self), |at| Ok(Item::Constant(at == 1)))?);
            loop {
                let next = self.connective();
                while let Some(&Some(earlier)) = pending.last()
                    && (earlier, next) != (Item::Or, Some(Item::And))
                {
                    items.extend(pending.pop().flatten());
                }
                if next.is_some() {
                    pending.push(next);
                    break;
                } else if pending.pop().is_none() {
                    return Ok(items);
                }
                self.expect(")")?;
            }
        }
    }

    fn connective(&mut self) -> Option<Item> {
        if self.eat("&") { Some(Item::And) } else { self.eat("|").then_some(Item::Or) }
    }

    fn label_atom(&mut self) -> Result<Item> {
        match self.take(Kind::Alias) {
            Some(name) => self.mention_alias(name).map(Item::Alias),
            None => self
                .number("the number of a proposition, an alias, `t` or `f`")
                .map(Item::Proposition),
        }
    }

    fn condition_atom(&mut self) -> Result<Item> {
        let is_infinite = self.eat("Inf");
        if !is_infinite && !self.eat("Fin") {
            return Err(self.expected("`Inf`, `Fin`, `t` or `f`"));
        }
        self.expect("(")?;
        let is_outside = self.eat("!");
        let mark = self.number("the number of an acceptance set")?;
        self.expect(")")?;
        Ok(Item::Recurrence { is_infinite, is_outside, mark })
    }
}
