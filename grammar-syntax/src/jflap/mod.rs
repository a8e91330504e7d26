//! JFLAP's XML files.
