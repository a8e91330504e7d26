//! Regular expressions and lexers.
