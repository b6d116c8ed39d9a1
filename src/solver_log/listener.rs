//! Listening to the solver's log.

use std::fmt::Debug;

use tracing::field::{Field, Visit};
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::filter::filter_fn;
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use super::TARGET;

/// Runs `solve`, and gives each line that it logs to `take`, on whichever thread logged it.
pub fn listen<R>(take: impl Fn(String) + Send + Sync + 'static, solve: impl FnOnce() -> R) -> R {
    let only_the_solver = filter_fn(|event| event.target() == TARGET && *event.level() <= Level::INFO);
    tracing::subscriber::with_default(tracing_subscriber::registry().with(Lines(take)).with(only_the_solver), solve)
}

struct Lines<F>(F);

impl<S: Subscriber, F: Fn(String) + 'static> Layer<S> for Lines<F> {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        event.record(&mut &*self);
    }
}

impl<F: Fn(String)> Visit for &Lines<F> {
    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        if field.name() == "message" {
            self.0(format!("{value:?}"));
        }
    }

    fn record_str(&mut self, field: &Field, value: &str) {
        self.record_debug(field, &format_args!("{value}"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_solvers_lines_are_taken_and_as_they_are() {
        let (take, taken) = std::sync::mpsc::channel();
        let solve = || {
            tracing::info!(target: TARGET, rows = 3, "  0.1 s  \"{}\"", "greedy");
            tracing::info!(target: TARGET, message = "plain");
            tracing::debug!(target: TARGET, "too fine");
            tracing::info!("not the solver's");
        };
        listen(move |line| take.send(line).unwrap(), solve);
        assert_eq!(taken.try_iter().collect::<Vec<_>>(), ["  0.1 s  \"greedy\"", "plain"]);
    }
}
