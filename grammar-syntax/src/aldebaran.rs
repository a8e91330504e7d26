//! Aldebaran's format for transition systems.
