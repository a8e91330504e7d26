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
    ($($variant:ident $name:literal $severity:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Code { $($variant,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }

            pub(crate) fn default_severity(self) -> Severity {
                match self { $(Code::$variant => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    SyntaxError "syntax-error" Error,
    InvalidDeclaration "invalid-declaration" Error,
    LooksCompact "looks-compact" Warning,
    UndefinedSymbol "undefined-symbol" Error,
    InvalidReference "invalid-reference" Error,
    UnproductiveSymbol "unproductive-symbol" Warning,
    UnreachableSymbol "unreachable-symbol" Warning,
    UnusedToken "unused-token" Hint,
    DuplicateAlternative "duplicate-alternative" Warning,
    Cycle "cycle" Warning,
    LeftRecursion "left-recursion" Warning,
    LlConflict "ll-conflict" Warning,
    ShiftReduceConflict "shift-reduce-conflict" Warning,
    ReduceReduceConflict "reduce-reduce-conflict" Warning,
    PrecedenceConflict "precedence-conflict" Error,
    ExpectMismatch "expect-mismatch" Error,
    NeverReduced "never-reduced" Warning,
    UselessPrecedence "useless-precedence" Hint,
    MissingStart "missing-start" Error,
    UnreachableState "unreachable-state" Warning,
    DeadState "dead-state" Warning,
    NondeterministicTransition "nondeterministic-transition" Error,
    EquivalentStates "equivalent-states" Hint,
    MissingTransition "missing-transition" Hint,
    AmbiguousPlus "ambiguous-plus" Warning,
    UnmatchableToken "unmatchable-token" Warning,
    EmptyToken "empty-token" Warning,
    CompetingTransitions "competing-transitions" Hint,
    UselessTransition "useless-transition" Warning,
    SuspiciousLabel "suspicious-label" Warning,
    UnsupportedFeature "unsupported-feature" Error,
    CountMismatch "count-mismatch" Warning,
    AcyclicFinalState "acyclic-final-state" Warning,
    FreeVariable "free-variable" Error,
    UnusedVariable "unused-variable" Warning,
    WrongSort "wrong-sort" Error,
    UnsatisfiableSentence "unsatisfiable-sentence" Warning,
    ValidSentence "valid-sentence" Warning,
    UnnormedVariable "unnormed-variable" Info,
    UnguardedVariable "unguarded-variable" Warning,
    ApproximatedRule "approximated-rule" Info,
    PastedText "pasted-text" Warning,
    ImportFailed "import-failed" Error,
    AssertionFailed "assertion-failed" Error,
    AssertionUndecided "assertion-undecided" Info,
    NotChecked "not-checked" Info,
    LimitExceeded "limit-exceeded" Warning,
}
