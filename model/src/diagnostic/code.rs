//! The registry of diagnostics. Each code has a page in `help`, with an example that runs as a
//! test. `docs/diagnostics.md` and the rules in SARIF are made from both.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info => "info",
            Severity::Hint => "hint",
        }
    }
}

/// A chapter of the reference. They stand in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Reading,
    Symbols,
    Conflicts,
    Actions,
    Lexers,
    Automata,
    Logic,
    Processes,
    Assertions,
    Limits,
}

impl Topic {
    pub fn title(self) -> &'static str {
        match self {
            Topic::Reading => "Reading a file",
            Topic::Symbols => "Symbols and rules",
            Topic::Conflicts => "Conflicts",
            Topic::Actions => "Actions and Bison's rules",
            Topic::Lexers => "Regular expressions and lexers",
            Topic::Automata => "Automata",
            Topic::Logic => "Logic",
            Topic::Processes => "Processes",
            Topic::Assertions => "Assertions and imports",
            Topic::Limits => "What was not checked",
        }
    }
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $topic:ident $summary:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Code { $($variant,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }

            pub fn default_severity(self) -> Severity {
                match self { $(Code::$variant => Severity::$severity,)* }
            }

            /// One sentence of plain text, for tools that list the codes.
            pub fn summary(self) -> &'static str {
                match self { $(Code::$variant => $summary,)* }
            }

            pub fn topic(self) -> Topic {
                match self { $(Code::$variant => Topic::$topic,)* }
            }

            /// Markdown, whose links start from the folder `docs`.
            pub fn help(self) -> &'static str {
                match self { $(Code::$variant => include_str!(concat!("help/", $name, ".md")),)* }
            }
        }
    };
}

codes! {
    SyntaxError "syntax-error" Error Reading
        "The text cannot be read.",
    InvalidDeclaration "invalid-declaration" Error Reading
        "A declaration is wrong, or contradicts another one or the rules.",
    LooksCompact "looks-compact" Warning Reading
        "Symbols seem to be written without blanks between them.",
    UndefinedSymbol "undefined-symbol" Error Reading
        "A name is used, but not defined.",
    InvalidReference "invalid-reference" Error Actions
        "An action refers to a value that is missing, ambiguous or has no type.",
    TypeClash "type-clash" Warning Actions
        "An alternative without an action hands on a value of another type.",
    UnsetValue "unset-value" Warning Actions
        "An alternative leaves a value unset that has a type or a destructor.",
    UnusedValue "unused-value" Warning Actions
        "No action uses a value that has a destructor, so it may leak.",
    DeprecatedSyntax "deprecated-syntax" Warning Actions
        "Bison has replaced this directive or spelling.",
    MissingEmpty "missing-empty" Warning Actions
        "An empty alternative lacks the %empty that the file has elsewhere.",
    UnproductiveSymbol "unproductive-symbol" Warning Symbols
        "A nonterminal derives no word.",
    UnreachableSymbol "unreachable-symbol" Warning Symbols
        "The start symbol does not reach a nonterminal.",
    UnusedToken "unused-token" Hint Symbols
        "No rule uses a declared token.",
    DuplicateAlternative "duplicate-alternative" Warning Symbols
        "A rule has the same alternative twice.",
    Cycle "cycle" Warning Symbols
        "A nonterminal derives itself.",
    LeftRecursion "left-recursion" Warning Conflicts
        "A rule is left-recursive, so a top-down parser would never finish.",
    LlConflict "ll-conflict" Warning Conflicts
        "An LL parser cannot choose between two alternatives.",
    ShiftReduceConflict "shift-reduce-conflict" Warning Conflicts
        "An LR parser can both finish an alternative and read on.",
    ReduceReduceConflict "reduce-reduce-conflict" Warning Conflicts
        "An LR parser can finish two alternatives on the same token.",
    PrecedenceConflict "precedence-conflict" Error Conflicts
        "The grammar is not an operator-precedence grammar.",
    ExpectMismatch "expect-mismatch" Error Conflicts
        "The number after %expect or %expect-rr is wrong.",
    NeverReduced "never-reduced" Warning Conflicts
        "Precedence always decides against an alternative.",
    UselessPrecedence "useless-precedence" Hint Conflicts
        "A precedence resolves no conflict.",
    MissingStart "missing-start" Error Automata
        "The start state or start symbol is missing or doubtful.",
    UnreachableState "unreachable-state" Warning Automata
        "No word leads to a state.",
    DeadState "dead-state" Warning Automata
        "No final state can be reached from a state.",
    NondeterministicTransition "nondeterministic-transition" Error Automata
        "An automaton that is declared deterministic has a choice.",
    EquivalentStates "equivalent-states" Hint Automata
        "Two states accept the same words.",
    MissingTransition "missing-transition" Hint Automata
        "A state of a DFA has no transition on some letter.",
    AmbiguousPlus "ambiguous-plus" Warning Lexers
        "A plus in a regular expression may mean either union or repetition.",
    UnmatchableToken "unmatchable-token" Warning Lexers
        "Literals and earlier patterns take all that a token's pattern matches.",
    EmptyToken "empty-token" Warning Lexers
        "A token's pattern matches the empty text.",
    CompetingTransitions "competing-transitions" Hint Automata
        "Two transitions apply to the same state, input and stack.",
    UselessTransition "useless-transition" Warning Automata
        "No accepting run takes a transition.",
    SuspiciousLabel "suspicious-label" Warning Reading
        "A label is not read as it seems to be meant.",
    UnsupportedFeature "unsupported-feature" Error Reading
        "The file has a format or a feature that Sentential does not read.",
    CountMismatch "count-mismatch" Warning Reading
        "A count in the header disagrees with the rest of the file.",
    AcyclicFinalState "acyclic-final-state" Warning Automata
        "A final state lies on no cycle, so no infinite run repeats it.",
    FreeVariable "free-variable" Error Logic
        "No quantifier binds a variable of a sentence.",
    UnusedVariable "unused-variable" Warning Logic
        "A quantifier binds a variable that is never used.",
    WrongSort "wrong-sort" Error Logic
        "A set stands where a position must, or the other way round.",
    UnsatisfiableSentence "unsatisfiable-sentence" Warning Logic
        "No word satisfies a sentence.",
    ValidSentence "valid-sentence" Warning Logic
        "Every word satisfies a sentence.",
    UnnormedVariable "unnormed-variable" Info Processes
        "A process variable can never terminate.",
    UnguardedVariable "unguarded-variable" Warning Processes
        "A process variable can move before any action has happened.",
    ApproximatedRule "approximated-rule" Info Reading
        "A rule is analysed as an approximation of what it says.",
    PastedText "pasted-text" Warning Reading
        "Text from a slide or a PDF can be read in two ways.",
    ImportFailed "import-failed" Error Assertions
        "An imported file is missing, has an error, or imports this one.",
    AssertionFailed "assertion-failed" Error Assertions
        "An assertion is false.",
    AssertionUndecided "assertion-undecided" Info Assertions
        "An assertion could be neither proved nor refuted.",
    NotChecked "not-checked" Info Limits
        "A definition is read, but not analysed.",
    LimitExceeded "limit-exceeded" Warning Limits
        "An analysis reached a limit, so its findings are missing or cut short.",
    LostSentence "lost-sentence" Warning Conflicts
        "The parser rejects a sentence because of how a conflict was resolved.",
}

impl Code {
    /// Otherwise it is reported only if a setting gives it a severity.
    pub fn is_on_by_default(self) -> bool {
        self != Code::LostSentence
    }
}
