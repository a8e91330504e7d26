//! Reads automata one after another. After a syntax error it resumes with the next automaton.

use std::collections::{HashMap, HashSet};

use super::lexer::{HoaToken, Kind, token_at, unquote};
use super::{
    AliasMention, Automaton, Edge, File, Formula, Item, Number, Problem, ProblemKind, State,
};
use crate::native::Word;
use crate::{ErrorKind, SyntaxError, TextRange, TextSize};

/// Of one automaton. A wrong count would otherwise give one on every line.
const MOST_PROBLEMS: usize = 20;

pub(super) type Result<T> = std::result::Result<T, Problem>;

fn problem(kind: ProblemKind, range: TextRange, message: impl Into<String>) -> Problem {
    Problem { kind, error: SyntaxError::new(range, message) }
}

fn syntax(range: TextRange, message: impl Into<String>) -> Problem {
    problem(ProblemKind::Syntax, range, message)
}

fn warning(Problem { kind, error }: Problem) -> Problem {
    Problem { kind, error: error.with_kind(ErrorKind::Warning) }
}

pub(super) struct Reader<'a> {
    text: &'a str,
    next: HoaToken<'a>,
    previous: TextRange,
    aliases: HashMap<&'a str, usize>,
    state_count: Option<Number>,
    automaton: Automaton,
    problems: Vec<Problem>,
}

pub fn read(text: &str) -> File {
    let mut file = File::default();
    let mut next = token_at(text, 0);
    if next.kind == Kind::End {
        let message = "This file holds no automaton. One begins with `HOA: v1`.";
        file.problems.push(warning(syntax(TextRange::default(), message)));
    }
    while next.kind != Kind::End {
        let anchor = next.range;
        let mut reader = Reader {
            text,
            next,
            previous: anchor,
            aliases: HashMap::new(),
            state_count: None,
            automaton: Automaton { anchor, ..Automaton::default() },
            problems: Vec::new(),
        };
        let outcome = reader.headers().and_then(|()| reader.body());
        while outcome.is_err()
            && reader.next.kind != Kind::End
            && !["HOA:", "--ABORT--"].contains(&reader.next.text)
        {
            reader.advance();
        }
        if outcome.is_ok() || !reader.eat("--ABORT--") {
            reader.problems.sort_by_key(|it| it.error.is_warning());
            file.problems
                .extend(reader.problems.into_iter().take(MOST_PROBLEMS).chain(outcome.err()));
            let automaton = Automaton { range: anchor.cover(reader.previous), ..reader.automaton };
            file.automata.extend((next.text == "HOA:").then_some(automaton));
        }
        next = reader.next;
    }
    file
}

impl<'a> Reader<'a> {
    fn advance(&mut self) -> HoaToken<'a> {
        self.previous = self.next.range;
        let after = token_at(self.text, self.previous.end().into());
        std::mem::replace(&mut self.next, after)
    }

    pub fn take(&mut self, kind: Kind) -> Option<HoaToken<'a>> {
        (self.next.kind == kind).then(|| self.advance())
    }

    pub fn eat(&mut self, text: &str) -> bool {
        (self.next.text == text).then(|| self.advance()).is_some()
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expected(&self, what: &str) -> Problem {
        let opener = TextRange::at(self.next.range.start(), TextSize::new(1));
        match self.next.kind {
            Kind::Unclosed if self.next.text.starts_with('"') => {
                syntax(opener, "This string is not closed.")
            }
            Kind::Unclosed => syntax(opener, "This comment is not closed."),
            _ if self.next.kind == Kind::End || self.next.text == "HOA:" => {
                syntax(self.previous, format!("Expected {what} after this."))
            }
            _ => syntax(self.next.range, format!("Expected {what}.")),
        }
    }

    pub fn number(&mut self, what: &str) -> Result<Number> {
        let HoaToken { text, range, .. } =
            self.take(Kind::Number).ok_or_else(|| self.expected(what))?;
        let value = text.parse().map_err(|_| syntax(range, "This number is too large."))?;
        Ok(Number { value, range })
    }

    fn string(&mut self) -> Option<Word> {
        self.take(Kind::String).map(|it| Word { text: unquote(it.text), range: it.range })
    }

    fn headers(&mut self) -> Result<()> {
        self.expect("HOA:")?;
        let version = self.take(Kind::Name).ok_or_else(|| self.expected("`v1`"))?;
        if version.text != "v1" && !version.text.starts_with("v1.") {
            let message = format!("This is HOA `{}`. Only `v1` is read.", version.text);
            return Err(problem(ProblemKind::Unsupported, version.range, message));
        }
        let mut seen = HashSet::new();
        while !["HOA:", "State:"].contains(&self.next.text)
            && let Some(header) = self.take(Kind::Header)
        {
            if ["States:", "AP:", "Acceptance:"].contains(&header.text) && !seen.insert(header.text)
            {
                return Err(syntax(
                    header.range,
                    format!("`{}` may be given only once.", header.text),
                ));
            }
            self.header(header)?;
        }
        if !self.eat("--BODY--") {
            return Err(self.expected("a header or `--BODY--`"));
        }
        if !seen.contains("Acceptance:") {
            let message =
                "This automaton has no `Acceptance:` header, such as `Acceptance: 1 Inf(0)`.";
            return Err(syntax(self.automaton.anchor, message));
        }
        Ok(())
    }

    fn header(&mut self, header: HoaToken<'a>) -> Result<()> {
        match header.text {
            "States:" => self.state_count = Some(self.number("the number of states")?),
            "Start:" => {
                let start = self.destination()?;
                self.automaton.starts.push(start);
            }
            "AP:" => self.propositions()?,
            "Alias:" => {
                let name =
                    self.take(Kind::Alias).ok_or_else(|| self.expected("a name such as `@a`"))?;
                let label = self.label()?;
                if self.aliases.insert(name.text, self.automaton.aliases.len()).is_some() {
                    return Err(syntax(name.range, format!("`{}` is already defined.", name.text)));
                }
                self.automaton.aliases.push(label);
                self.mention_alias(name)?;
            }
            "Acceptance:" => {
                self.automaton.mark_count = self.number("the number of acceptance sets")?.value;
                self.automaton.acceptance = self.condition()?;
            }
            _ => self.other_header(header),
        }
        Ok(())
    }

    /// Skips its arguments, of which only the property `deterministic` matters.
    fn other_header(&mut self, header: HoaToken) {
        let name = header.text;
        if name.starts_with(char::is_uppercase) {
            let message =
                format!("`{name}` is unknown and is skipped, but it may change the meaning.");
            self.problems.push(warning(problem(ProblemKind::Unsupported, header.range, message)));
        }
        // Version 1.1 denies a property with `!`.
        let is_argument = |token: HoaToken| {
            matches!(token.kind, Kind::Name | Kind::Number | Kind::String | Kind::Alias)
                || token.text == "!"
        };
        while is_argument(self.next) {
            let is_denied = &self.text[self.previous] == "!";
            let HoaToken { text, range, .. } = self.advance();
            if name == "properties:" && text == "deterministic" && !is_denied {
                self.automaton.claims_determinism = Some(range);
            }
        }
    }

    pub fn mention_alias(&mut self, HoaToken { text, range, .. }: HoaToken) -> Result<usize> {
        let unknown = || syntax(range, format!("No `Alias:` before this defines `{text}`."));
        let place = *self.aliases.get(text).ok_or_else(unknown)?;
        let name = Word { text: text.to_owned(), range };
        self.automaton.alias_mentions.push(AliasMention { alias: place, name });
        Ok(place)
    }

    fn propositions(&mut self) -> Result<()> {
        let count = self.number("the number of propositions")?;
        let mut seen = HashSet::new();
        while let Some(name) = self.string() {
            if !seen.insert(name.text.clone()) {
                return Err(syntax(name.range, "An earlier proposition has this name."));
            }
            self.automaton.propositions.push(name);
        }
        let is_misquoted =
            matches!(self.next.kind, Kind::Name | Kind::Sign) && !self.next.text.starts_with("--");
        if seen.len() < count.value as usize && is_misquoted {
            return Err(self.expected("the name of a proposition, in straight double quotes"));
        }
        if seen.len() != count.value as usize && self.next.kind != Kind::Unclosed {
            let message = format!("`AP:` declares {}, but names {}.", count.value, seen.len());
            return Err(problem(ProblemKind::Count, count.range, message));
        }
        Ok(())
    }

    fn destination(&mut self) -> Result<Number> {
        let state = self.number("the number of a state")?;
        if self.eat("&") {
            let range = state.range.cover(self.number("the number of a state")?.range);
            let message = "A conjunction of states is alternation, which is not supported.";
            return Err(problem(ProblemKind::Unsupported, range, message));
        }
        Ok(state)
    }

    fn bracketed_label(&mut self) -> Result<Option<Formula>> {
        let label = self.eat("[").then(|| self.label()).transpose()?;
        label.map(|label| self.expect("]").map(|()| label)).transpose()
    }

    fn marks(&mut self) -> Result<Vec<Number>> {
        let mut marks = Vec::new();
        let has_marks = self.eat("{");
        while has_marks && !self.eat("}") {
            marks.push(self.number("the number of an acceptance set, or `}`")?);
        }
        Ok(marks)
    }

    fn body(&mut self) -> Result<()> {
        let mut described = HashSet::new();
        while self.eat("State:") {
            let label = self.bracketed_label()?;
            let number = self.number("the number of a state")?;
            if !described.insert(number.value) {
                return Err(syntax(
                    number.range,
                    format!("State {} is already described.", number.value),
                ));
            }
            let name = self.string().map(|it| it.text);
            let mut state = State { number, name, label, marks: self.marks()?, edges: Vec::new() };
            while self.next.text == "[" || self.next.kind == Kind::Number {
                let first = self.next.range;
                let label = self.bracketed_label()?;
                let target = self.destination()?;
                let marks = self.marks()?;
                state.edges.push(Edge { label, target, marks, range: first.cover(self.previous) });
            }
            self.check_labelling(&state);
            self.automaton.states.push(state);
        }
        if !self.eat("--END--") {
            return Err(self.expected("an edge, `State:` or `--END--`"));
        }
        self.check_counts();
        Ok(())
    }

    fn check_labelling(&mut self, state: &State) {
        let is_labelled = |edge: &&Edge| edge.label.is_some();
        let propositions = self.automaton.propositions.len();
        let labelled = state.edges.iter().find(is_labelled);
        let unlabelled = state.edges.iter().find(|it| !is_labelled(it));
        let fault = match (&state.label, labelled, unlabelled) {
            (Some(_), Some(edge), _) => {
                syntax(edge.range, "The state has a label, so its edges cannot.")
            }
            (None, Some(_), Some(edge)) => {
                syntax(edge.range, "This edge needs a label, since another has one.")
            }
            (None, None, Some(_))
                if 1usize.checked_shl(propositions as u32) != Some(state.edges.len()) =>
            {
                let message = format!(
                    "Without labels, a state needs an edge for each of the 2^{propositions} letters. This one has {}.",
                    state.edges.len()
                );
                problem(ProblemKind::Count, state.number.range, message)
            }
            _ => return,
        };
        self.problems.push(fault);
    }

    fn check_counts(&mut self) {
        let automaton = &self.automaton;
        let edges = || automaton.states.iter().flat_map(|state| &state.edges);
        let propositions = &mut automaton.labels().flatten().filter_map(Item::proposition);
        let marks = automaton.acceptance.iter().filter_map(|it| {
            if let Item::Recurrence { mark, .. } = it { Some(mark) } else { None }
        });
        let marks = marks.chain(automaton.states.iter().flat_map(|it| &it.marks));
        let states = automaton.starts.iter().chain(automaton.states.iter().map(|it| &it.number));
        let mut check = |noun, header, count: usize, numbers: &mut dyn Iterator<Item = &Number>| {
            let mut seen = HashSet::new();
            for number in numbers.filter(|it| it.value as usize >= count && seen.insert(it.value)) {
                let message = format!(
                    "There is no {noun} {}: `{header}` declares {count}, numbered from 0.",
                    number.value
                );
                self.problems.push(problem(ProblemKind::Count, number.range, message));
            }
        };
        check("proposition", "AP:", automaton.propositions.len(), propositions);
        let marks = &mut marks.chain(edges().flat_map(|it| &it.marks));
        check("acceptance set", "Acceptance:", automaton.mark_count as usize, marks);
        let Some(count) = self.state_count else { return };
        check(
            "state",
            "States:",
            count.value as usize,
            &mut states.chain(edges().map(|it| &it.target)),
        );
        if automaton.states.len() < count.value as usize {
            let message = format!(
                "`States:` declares {}, but the body describes {}.",
                count.value,
                automaton.states.len()
            );
            self.problems.push(warning(problem(ProblemKind::Count, count.range, message)));
        }
    }
}
