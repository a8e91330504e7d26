//! BNF and the dialects of EBNF.
