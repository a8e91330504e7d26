//! Reads grammars, context-free or not.

use roxmltree::Node;

use super::labels::{self, Alphabet, abridged};
use super::{Fix, Grammar, Problem, ProblemKind, Production, Symbol, Version, xml};
use crate::{TextRange, span};

pub(super) fn read(
    body: Node,
    version: Version,
    heading: TextRange,
    problems: &mut Vec<Problem>,
) -> Result<Grammar, Problem> {
    let reader = ProductionReader {
        version,
        symbols: Alphabet::new(body, version, &["variable_alph", "terminal_alph"]),
        variables: Alphabet::new(body, version, &["variable_alph"]),
    };
    let mut productions = Vec::new();
    let mut elements = Vec::new();
    for element in xml::children(body, "production").chain(xml::members(body, "production_set")) {
        match reader.production(element, problems) {
            Ok(production) => {
                productions.push(production);
                elements.push(element);
            }
            Err(problem) => problems.push(problem),
        }
    }
    if let Some(start) = xml::members(body, "start_var").map(xml::text).find(|it| !it.is_empty()) {
        if !productions.iter().any(|it| is_for(it, &start)) {
            let message = format!("The start variable `{}` has no production.", abridged(&start));
            return Err(Problem::malformed(heading, message));
        }
        return Ok(Grammar { start, productions });
    }
    let first = productions
        .first()
        .ok_or_else(|| Problem::malformed(heading, "The grammar has no production."))?;
    let [Symbol { name: start, .. }] = &first.left[..] else {
        let message =
            "The first production gives the start symbol, so its left side must be one variable.";
        return Err(Problem::malformed(first.left_range, message));
    };
    let is_for_s = |it: &Production| is_for(it, "S");
    // A new start symbol above `S` is a common step towards a normal form.
    let uses_s =
        || productions.iter().any(|it| !is_for_s(it) && it.right.iter().any(|it| it.name == "S"));
    if let Some(place) = productions.iter().position(is_for_s).filter(|&it| it > 0 && !uses_s()) {
        let message = format!(
            "JFLAP starts at `{start}`, the left side of the first production, and not at `S`."
        );
        let fix = Some(swap(elements[0], elements[place]));
        problems
            .push(Problem { fix, ..Problem::new(ProblemKind::Start, first.left_range, message) });
    }
    Ok(Grammar { start: start.clone(), productions })
}

fn is_for(production: &Production, variable: &str) -> bool {
    matches!(&production.left[..], [only] if only.name == variable)
}

fn swap(first: Node, later: Node) -> Fix {
    let source = first.document().input_text();
    let first = first.range();
    let later = later.range();
    Fix {
        title: "Put a production of `S` first".to_owned(),
        range: span(first.start, later.end),
        text: [&source[later.clone()], &source[first.end..later.start], &source[first]].concat(),
    }
}

struct ProductionReader {
    version: Version,
    symbols: Alphabet,
    variables: Alphabet,
}

impl ProductionReader {
    fn production(
        &self,
        element: Node,
        problems: &mut Vec<Problem>,
    ) -> Result<Production, Problem> {
        let tags = if self.version == Version::Eight { ["lhs", "rhs"] } else { ["left", "right"] };
        let sides = [xml::required(element, tags[0])?, xml::required(element, tags[1])?];
        let [left, right] = sides.map(|side| {
            let text = xml::text(side);
            let names = self.symbols.split(&text);
            let bar = (side == sides[1] && names.len() > 1 && text.contains('|')).then(|| {
                let message = "JFLAP reads `|` as a terminal. Each alternative needs a production of its own.";
                let fix = labels::one_for_each(side, text.split('|'));
                Problem { fix, ..Problem::misleading(xml::range(side), message) }
            });
            problems.extend(bar.or_else(|| labels::stray_symbol(side, &names)));
            names.into_iter().map(|name| self.symbol(name)).collect::<Vec<_>>()
        });
        let [left_range, right_range] = sides.map(xml::range);
        if !left.iter().any(|it| it.is_variable) {
            let message = format!(
                "The left side `{}` has no variable, which is a capital letter.",
                abridged(&xml::text(sides[0]))
            );
            return Err(Problem::malformed(left_range, message));
        }
        Ok(Production { left, right, left_range, right_range })
    }

    fn symbol(&self, name: String) -> Symbol {
        let is_variable = match self.symbols.contains(&name) {
            true => self.variables.contains(&name),
            false => name.starts_with(char::is_uppercase),
        };
        Symbol { name, is_variable }
    }
}
