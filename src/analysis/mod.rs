//! What kind of graph this is, and what the known bounds say of it.
