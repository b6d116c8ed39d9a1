//! This process's counters, for Prometheus.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use prometheus::core::Collector;
use prometheus::{
    Gauge, Histogram, IntCounter, IntCounterVec, IntGauge, IntGaugeVec, Registry, TextEncoder, histogram_opts, opts,
};

use super::JobState;

/// The histograms' upper ends, in seconds: from a quick request to the default of the longest time limit.
const BUCKETS: [f64; 12] = [0.001, 0.005, 0.015, 0.05, 0.25, 1.0, 5.0, 15.0, 60.0, 300.0, 900.0, 3600.0];

pub static METRICS: LazyLock<Metrics> = LazyLock::new(|| Metrics::new().expect("the names are valid and distinct"));

#[derive(Debug)]
pub struct Metrics {
    registry: Registry,
    accepted: IntCounter,
    ended: IntCounterVec,
    solver_deaths: IntCounter,
    trials: IntCounter,
    workers: IntGauge,
    busy_workers: IntGauge,
    attempt_seconds: Histogram,
    requests: IntCounterVec,
    request_seconds: Histogram,
}

/// The number of stored jobs in each state, and how long the oldest queued one has waited.
type Census = ([i64; JobState::ALL.len()], Duration);

/// Counts a worker as busy until it is dropped.
#[derive(Debug)]
pub struct BusyWorker(Instant);

impl Drop for BusyWorker {
    fn drop(&mut self) {
        METRICS.busy_workers.dec();
        METRICS.attempt_seconds.observe(self.0.elapsed().as_secs_f64());
    }
}

impl Metrics {
    fn new() -> prometheus::Result<Self> {
        let registry = registry()?;
        let counter = |name, help| add(&registry, IntCounter::new(name, help)?);
        let counters = |name, help, labels| add(&registry, IntCounterVec::new(opts!(name, help), labels)?);
        let gauge = |name, help| add(&registry, IntGauge::new(name, help)?);
        let times = |name, help| add(&registry, Histogram::with_opts(histogram_opts!(name, help, BUCKETS.to_vec()))?);
        let metrics = Self {
            accepted: counter("jobs_accepted_total", "Jobs that this process stored.")?,
            ended: counters("jobs_ended_total", "Jobs that this process ended.", &["state"])?,
            solver_deaths: counter("solver_deaths_total", "Solver processes that died during a job.")?,
            trials: counter("trials_total", "Short tries at waiting jobs while every worker was busy.")?,
            workers: gauge("workers", "How many jobs this process can run at once.")?,
            busy_workers: gauge("workers_busy", "How many jobs this process is running.")?,
            attempt_seconds: times("attempt_seconds", "The time of an attempt at a job.")?,
            requests: counters("http_requests_total", "Requests answered.", &["route", "status"])?,
            request_seconds: times("http_request_seconds", "The time to a response.")?,
            registry,
        };
        for state in JobState::ALL.into_iter().filter(|state| state.has_ended()) {
            metrics.ended.with_label_values(&[state.name()]).reset();
        }
        Ok(metrics)
    }

    pub(super) fn job_accepted(&self) {
        self.accepted.inc();
    }

    pub(super) fn job_ended(&self, state: JobState) {
        self.ended.with_label_values(&[state.name()]).inc();
    }

    pub(super) fn solver_died(&self) {
        self.solver_deaths.inc();
    }

    pub(super) fn trial_ended(&self) {
        self.trials.inc();
    }

    pub(super) fn set_workers(&self, workers: usize) {
        self.workers.set(workers as i64);
    }

    pub(super) fn busy_worker(&self) -> BusyWorker {
        self.busy_workers.inc();
        BusyWorker(Instant::now())
    }

    /// `route` is a route's pattern, never a client's text.
    pub fn request_answered(&self, route: &str, status: u16, took: Duration) {
        self.requests.with_label_values(&[route, &status.to_string()]).inc();
        self.request_seconds.observe(took.as_secs_f64());
    }

    /// The counters as text, with the database's census if it could be taken.
    pub fn render(&self, census: Option<Census>) -> prometheus::Result<String> {
        let database = registry()?;
        add(&database, IntGauge::new("database_up", "Whether the database answered.")?)?.set(census.is_some().into());
        if let Some((counts, longest_wait)) = census {
            let jobs = add(&database, IntGaugeVec::new(opts!("jobs", "Stored jobs."), &["state"])?)?;
            for (state, count) in JobState::ALL.into_iter().zip(counts) {
                jobs.with_label_values(&[state.name()]).set(count);
            }
            let wait = add(&database, Gauge::new("queue_wait_seconds", "The age of the oldest queued job.")?)?;
            wait.set(longest_wait.as_secs_f64());
        }
        TextEncoder::new().encode_to_string(&[database.gather(), self.registry.gather()].concat())
    }
}

fn registry() -> prometheus::Result<Registry> {
    Registry::new_custom(Some("ktcover".to_owned()), None)
}

fn add<Metric: Collector + Clone + 'static>(registry: &Registry, metric: Metric) -> prometheus::Result<Metric> {
    registry.register(Box::new(metric.clone()))?;
    Ok(metric)
}
