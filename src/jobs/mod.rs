//! Stored jobs, their queue and their workers.
