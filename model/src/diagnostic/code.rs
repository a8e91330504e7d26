//! The registry of diagnostics. `docs/diagnostics.md` has a tested example of each.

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

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $summary:literal,)*) => {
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
        }
    };
}

codes! {
    SyntaxError "syntax-error" Error
        "The text cannot be read.",
    InvalidDeclaration "invalid-declaration" Error
        "A declaration is wrong, or contradicts another one or the rules.",
    LooksCompact "looks-compact" Warning
        "Symbols seem to be written without blanks between them.",
    UndefinedSymbol "undefined-symbol" Error
        "A name is used, but not defined.",
    InvalidReference "invalid-reference" Error
        "An action refers to a value that is missing, ambiguous or has no type.",
    TypeClash "type-clash" Warning
        "An alternative without an action hands on a value of another type.",
    UnsetValue "unset-value" Warning
        "An alternative leaves a value unset that has a type or a destructor.",
    UnusedValue "unused-value" Warning
        "No action uses a value that has a destructor, so it may leak.",
    DeprecatedSyntax "deprecated-syntax" Warning
        "Bison has replaced this directive or spelling.",
    MissingEmpty "missing-empty" Warning
        "An empty alternative lacks the %empty that the file has elsewhere.",
    UnproductiveSymbol "unproductive-symbol" Warning
        "A nonterminal derives no word.",
    UnreachableSymbol "unreachable-symbol" Warning
        "The start symbol does not reach a nonterminal.",
    UnusedToken "unused-token" Hint
        "No rule uses a declared token.",
    DuplicateAlternative "duplicate-alternative" Warning
        "A rule has the same alternative twice.",
    Cycle "cycle" Warning
        "A nonterminal derives itself.",
    LeftRecursion "left-recursion" Warning
        "A rule is left-recursive, so a top-down parser would never finish.",
    LlConflict "ll-conflict" Warning
        "An LL parser cannot choose between two alternatives.",
    ShiftReduceConflict "shift-reduce-conflict" Warning
        "An LR parser can both finish an alternative and read on.",
    ReduceReduceConflict "reduce-reduce-conflict" Warning
        "An LR parser can finish two alternatives on the same token.",
    PrecedenceConflict "precedence-conflict" Error
        "The grammar is not an operator-precedence grammar.",
    ExpectMismatch "expect-mismatch" Error
        "The number after %expect or %expect-rr is wrong.",
    NeverReduced "never-reduced" Warning
        "Precedence always decides against an alternative.",
    UselessPrecedence "useless-precedence" Hint
        "A precedence resolves no conflict.",
    MissingStart "missing-start" Error
        "The start state or start symbol is missing or doubtful.",
    UnreachableState "unreachable-state" Warning
        "No word leads to a state.",
    DeadState "dead-state" Warning
        "No final state can be reached from a state.",
    NondeterministicTransition "nondeterministic-transition" Error
        "An automaton that is declared deterministic has a choice.",
    EquivalentStates "equivalent-states" Hint
        "Two states accept the same words.",
    MissingTransition "missing-transition" Hint
        "A state of a DFA has no transition on some letter.",
    AmbiguousPlus "ambiguous-plus" Warning
        "A plus in a regular expression may mean either union or repetition.",
    UnmatchableToken "unmatchable-token" Warning
        "Literals and earlier patterns take all that a token's pattern matches.",
    EmptyToken "empty-token" Warning
        "A token's pattern matches the empty text.",
    CompetingTransitions "competing-transitions" Hint
        "Two transitions apply to the same state, input and stack.",
    UselessTransition "useless-transition" Warning
        "No accepting run takes a transition.",
    SuspiciousLabel "suspicious-label" Warning
        "A label is not read as it seems to be meant.",
    UnsupportedFeature "unsupported-feature" Error
        "The file has a format or a feature that Sentential does not read.",
    CountMismatch "count-mismatch" Warning
        "A count in the header disagrees with the rest of the file.",
    AcyclicFinalState "acyclic-final-state" Warning
        "A final state lies on no cycle, so no infinite run repeats it.",
    FreeVariable "free-variable" Error
        "No quantifier binds a variable of a sentence.",
    UnusedVariable "unused-variable" Warning
        "A quantifier binds a variable that is never used.",
    WrongSort "wrong-sort" Error
        "A set stands where a position must, or the other way round.",
    UnsatisfiableSentence "unsatisfiable-sentence" Warning
        "No word satisfies a sentence.",
    ValidSentence "valid-sentence" Warning
        "Every word satisfies a sentence.",
    UnnormedVariable "unnormed-variable" Info
        "A process variable can never terminate.",
    UnguardedVariable "unguarded-variable" Warning
        "A process variable can move before any action has happened.",
    ApproximatedRule "approximated-rule" Info
        "A rule is analysed as an approximation of what it says.",
    PastedText "pasted-text" Warning
        "Text from a slide or a PDF can be read in two ways.",
    ImportFailed "import-failed" Error
        "An imported file is missing, has an error, or imports this one.",
    AssertionFailed "assertion-failed" Error
        "An assertion is false.",
    AssertionUndecided "assertion-undecided" Info
        "An assertion could be neither proved nor refuted.",
    NotChecked "not-checked" Info
        "A definition is read, but not analysed.",
    LimitExceeded "limit-exceeded" Warning
        "An analysis reached a limit, so its findings are missing or cut short.",
}
