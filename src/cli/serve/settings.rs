//! The service's settings, each a flag and a `KTCOVER_*` variable.

use std::time::Duration;

use clap::{Args, Parser, ValueEnum, value_parser};
use tracing::level_filters::LevelFilter;

use crate::http::Limits;
use crate::jobs::WorkerSettings;
use crate::jobs::child::machine_memory;
use crate::parallel::cores;

/// Both databases refuse a row of 1 GB.
const MOST_BODY_BYTES: u64 = 900 << 20;
const LEAST_MEMORY_BYTES: u64 = 16 << 20;

#[derive(Debug, Args)]
pub struct DatabaseArgs {
    /// sqlite://PATH, which is created if missing, or postgres://…, with any password in PGPASSWORD
    #[arg(
        long,
        env = "KTCOVER_DATABASE_URL",
        hide_env_values = true,
        default_value = "sqlite://ktcover.db",
        value_name = "URL"
    )]
    pub database_url: String,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Jobs")]
pub struct WorkArgs {
    /// How many jobs run at once; 0 leaves them to `ktcover worker` [default: one for each core, at least 2]
    #[arg(long, env = "KTCOVER_WORKERS", value_name = "N", value_parser = value_parser!(u16).range(..=1024))]
    pub workers: Option<u16>,
    /// The memory cap of each job, as in 4G [default: half of the machine's memory, or of its cgroup's limit]
    #[arg(long, env = "KTCOVER_MEMORY_LIMIT", value_name = "SIZE", value_parser = memory_size)]
    memory_limit: Option<u64>,
    /// How long a silent worker keeps its job
    #[arg(long, env = "KTCOVER_LEASE", default_value = "10s", value_name = "TIME", value_parser = lease_length)]
    lease: Duration,
    /// How often a job's solver or worker may die before the job fails
    #[arg(long, env = "KTCOVER_MAX_ATTEMPTS", default_value_t = 5, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    max_attempts: u32,
    /// Delete jobs this long after they end, as in 90min, 12h or 30d [default: never]
    #[arg(long, env = "KTCOVER_RETENTION", value_name = "TIME", value_parser = retention)]
    retention: Option<Duration>,
}

impl WorkArgs {
    pub fn settings(&self) -> WorkerSettings {
        let workers = self.workers.map_or_else(|| cores().max(2), usize::from);
        WorkerSettings { workers, lease: self.lease, max_attempts: self.max_attempts, retention: self.retention }
    }

    pub fn memory_limit(&self) -> u64 {
        self.memory_limit.unwrap_or_else(|| machine_memory() / 2)
    }
}

#[derive(Debug, Parser)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// The largest request body
    #[arg(long, env = "KTCOVER_MAX_BODY", default_value = "256M", value_name = "SIZE", value_parser = body_size)]
    max_body: u64,
    /// The most that a compressed body may expand to
    #[arg(long, env = "KTCOVER_MAX_EXPANDED", default_value = "256M", value_name = "SIZE", value_parser = size)]
    max_expanded: u64,
    /// The largest time_limit
    #[arg(long, env = "KTCOVER_MAX_TIME_LIMIT", default_value = "1h", value_name = "TIME", value_parser = duration)]
    max_time_limit: Duration,
    /// The most jobs that may wait
    #[arg(long, env = "KTCOVER_MAX_QUEUE", default_value_t = 10_000, value_name = "N")]
    max_queue: u32,
    /// The longest that reading, verifying, analysing or exporting a graph may take
    #[arg(long, env = "KTCOVER_REQUEST_TIMEOUT", default_value = "2m", value_name = "TIME", value_parser = duration)]
    request_timeout: Duration,
    /// The longest wait for a client to send or read
    #[arg(long, env = "KTCOVER_CLIENT_TIMEOUT", default_value = "30s", value_name = "TIME", value_parser = duration)]
    client_timeout: Duration,
    /// The most connections that are open at once
    #[arg(long, env = "KTCOVER_MAX_CONNECTIONS", default_value_t = 4096, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    max_connections: u32,
}

impl Default for LimitArgs {
    fn default() -> Self {
        Self::parse_from(["ktcover"])
    }
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        Limits {
            max_body_bytes: self.max_body,
            max_expanded_bytes: self.max_expanded,
            max_time_limit: self.max_time_limit,
            max_queued: self.max_queue,
            request_timeout: self.request_timeout,
            client_timeout: self.client_timeout,
            max_connections: self.max_connections,
        }
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Logs")]
pub struct LogArgs {
    /// off, error, warn, info, or debug, which adds every request and the solver's log
    #[arg(long, env = "KTCOVER_LOG_LEVEL", default_value = "info", value_name = "LEVEL")]
    pub log_level: LevelFilter,
    /// [default: text on a terminal, otherwise json]
    #[arg(long, env = "KTCOVER_LOG_FORMAT", value_name = "FORMAT")]
    pub log_format: Option<LogFormat>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum LogFormat {
    Text,
    Json,
}

/// A positive number, times the unit that follows it.
fn quantity(text: &str, unit: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let (number, suffix) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len()));
    let amount = number.trim().parse::<f64>().ok()? * unit(&suffix.to_ascii_lowercase())?;
    (amount > 0.0).then_some(amount)
}

fn size(text: &str) -> Result<u64, String> {
    let unit = |suffix: &str| {
        let prefix = suffix.strip_suffix("ib").or_else(|| suffix.strip_suffix('b')).unwrap_or(suffix);
        ["", "k", "m", "g", "t"]
            .iter()
            .zip(0..)
            .find(|(known, _)| **known == prefix)
            .map(|(_, power)| 1024_f64.powi(power))
    };
    quantity(text, unit)
        .map(|bytes| bytes as u64)
        .ok_or_else(|| "give a size such as 65536, 512K, 256M or 4G".to_owned())
}

fn body_size(text: &str) -> Result<u64, String> {
    Some(size(text)?).filter(|&bytes| bytes <= MOST_BODY_BYTES).ok_or_else(|| "the most is 900M".to_owned())
}

fn memory_size(text: &str) -> Result<u64, String> {
    Some(size(text)?).filter(|&bytes| bytes >= LEAST_MEMORY_BYTES).ok_or_else(|| "the least is 16M".to_owned())
}

fn duration(text: &str) -> Result<Duration, String> {
    let unit = |suffix: &str| match suffix {
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        "d" => Some(86_400.0),
        _ => None,
    };
    let seconds = quantity(text, unit).filter(|&seconds| seconds <= 36_500.0 * 86_400.0);
    seconds.map(Duration::from_secs_f64).ok_or_else(|| "give a time such as 30, 30s, 5m, 2h or 7d".to_owned())
}

/// A bare number could be meant as days, and `m` as months. Jobs would then be deleted far too soon.
fn retention(text: &str) -> Result<Duration, String> {
    let has_clear_unit = text.ends_with(|last: char| last.is_ascii_alphabetic() && !last.eq_ignore_ascii_case(&'m'));
    match duration(text) {
        Ok(time) if has_clear_unit => Ok(time),
        _ => Err("give a time with the unit s, min, h or d, such as 90min, or 180d for six months".to_owned()),
    }
}

fn lease_length(text: &str) -> Result<Duration, String> {
    Some(duration(text)?).filter(|length| length.as_secs() >= 1).ok_or_else(|| "the least is 1s".to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_times_take_units() {
        assert_eq!(["100", "2k", "1.5 MiB", "4GB"].map(size), [100, 2048, 3 << 19, 4 << 30].map(Ok));
        assert_eq!(
            ["30", "2s", "5m", "1.5h", "7d"].map(duration),
            [30, 2, 300, 5400, 604_800].map(Duration::from_secs).map(Ok)
        );
        for text in ["", "0", "-1", "M", "1x", "1e99", "inf", "nan"] {
            assert!(size(text).is_err() && duration(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_retention_needs_a_unit_that_has_one_meaning() {
        assert_eq!(
            ["30s", "6min", "12h", "30 D"].map(retention),
            [30, 360, 43_200, 2_592_000].map(Duration::from_secs).map(Ok)
        );
        for text in ["30", "0.5", "6m", "6M", "6 m", "6mo", "6ms", "1y", "0d", "d", ""] {
            assert!(retention(text).is_err(), "{text}");
        }
    }
}
